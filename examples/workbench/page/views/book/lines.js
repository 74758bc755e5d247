// The book's table: a row for each line and group, and the total.

import { scale, ticks } from '../../chart.js';
import { card, h, idOf } from '../../dom.js';
import { change } from '../../figures.js';
import { amount, counted, percent, signed } from '../../format.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('../book.js').Book} Book */
/** @typedef {import('../book.js').Row} Row */
/** @typedef {import('./findings.js').Finding} Finding */
/** @typedef {import('../../dom.js').Child} Child */

/**
 * @typedef {object} Entry
 * @property {'line' | 'group' | 'total'} kind
 * @property {string} name
 * @property {Row | undefined} quick
 * @property {Row | undefined} whole
 * @property {string[]} [members]
 */

/**
 * @typedef {object} Column
 * @property {Child} head
 * @property {string} [help]
 * @property {(row: Row) => Child | undefined} of Undefined if only the whole review can say.
 * @property {string} [class]
 */

const width = 210;
const margin = 20;

/**
 * The ends of a range as shares above and below its reserve, so that lines of any size share an axis.
 * @param {Row} row
 */
function shares({ range, reserve }) {
  return range && reserve > 0 ? range.map((quantile) => (quantile / reserve) - 1) : null;
}

/**
 * One wild line must not squash the others, so the axis stops at nothing and at twice the reserve.
 * @param {Row[]} rows
 * @returns {Column}
 */
function rangeColumn(rows) {
  const ends = rows.flatMap((row) => shares(row) || []);
  const marks = ticks(Math.max(-1, Math.min(-0.05, ...ends)), Math.min(1, Math.max(0.05, ...ends)), 4);
  const [least, most] = [marks[0], marks[marks.length - 1]];
  const x = scale(least, most, margin, width - margin);
  const labels = marks.map((at) =>
    h('text', { x: x(at), y: 10, 'text-anchor': 'middle' }, signed(at, (share) => percent(share, 0))));

  const of = (/** @type {Row} */ row) => {
    if (!row.range) return undefined;
    const words = `90% between ${amount(row.range[1])} and ${amount(row.range[4])}, and 99% between ${amount(row.range[0])} and ${amount(row.range[5])}`;
    const parts = shares(row);
    if (!parts) return h('span', { class: 'hint', title: words }, `${amount(row.range[1])} to ${amount(row.range[4])}`);
    const at = parts.map((share) => x(Math.max(least, Math.min(most, share))));
    const bars = [[0, 5, 2], [1, 4, 8], [2, 3, 14]].map(([from, to, height]) =>
      h('rect', { class: `span-${from}`, x: at[from], width: at[to] - at[from], y: 12 - (height / 2), height, rx: 1 }));
    return h('svg', { width, height: 24, role: 'img', 'aria-label': words },
      h('title', null, words),
      bars,
      parts[0] < least && h('path', { class: 'beyond', d: `M${at[0] - 6} 12l6-4v8z` }),
      parts[5] > most && h('path', { class: 'beyond', d: `M${at[5] + 6} 12l-6-4v8z` }),
      h('rect', { class: 'centre', x: x(0) - 1, width: 2, y: 3, height: 18 }));
  };
  return {
    head: ['Range about the reserve', ends.length > 0 && h('svg', { width, height: 13, 'aria-hidden': true }, labels)],
    help: 'The middle 50%, 90% and 99% of the outcomes',
    class: 'book-range',
    of,
  };
}

/**
 * @param {Book} book
 * @returns {Column[]}
 */
function columnsOf({ quick, whole }) {
  const hasCase = quick.lines.some((line) => line.case_reserves !== null);
  const hasNet = quick.has_treaties || quick.lines.some((line) => line.net !== null);
  /** @type {(figure: (row: Row) => Child) => Column['of']} */
  const ofWhole = (figure) => (row) => (row.range ? figure(row) : undefined);
  /** @type {(Column | false)[]} */
  const columns = [
    { head: 'Paid', of: (row) => amount(row.paid) },
    hasCase && { head: 'Case', of: (row) => amount(row.case_reserves) },
    hasCase && { head: 'IBNR', of: (row) => amount(row.ibnr) },
    !hasCase && { head: 'Ultimate', of: (row) => amount(row.ultimate) },
    { head: 'Reserve', help: 'Gross of reinsurance', class: 'book-reserve', of: (row) => amount(row.reserve) },
    hasNet && {
      head: 'Net',
      help: 'The reserve net of reinsurance',
      of: (row) => (row.net === null ? undefined : amount(row.net)),
    },
    quick.has_last && {
      head: 'Movement',
      help: 'The reserve less that of the last review',
      of: ofWhole((row) => (row.movement === undefined ? amount(null) : change(row.movement, { title: `From ${amount(row.opening)}` }))),
    },
    rangeColumn(whole ? [...whole.lines, whole.total] : []),
    { head: 'Error', help: 'The standard deviation of the range', of: ofWhole((row) => amount(row.se)) },
    { head: '99.5%', help: 'That quantile of the range', of: (row) => row.range && amount(row.range[5]) },
  ];
  return columns.flatMap((column) => column || []);
}

/**
 * @param {Column} column
 * @param {Entry} entry
 * @param {boolean} stale
 */
function cell(column, { quick, whole }, stale) {
  const now = quick && column.of(quick);
  if (now !== undefined) return h('td', { class: ['number', column.class] }, now);
  const last = whole && column.of(whole);
  return h('td', { class: ['number', column.class, stale && 'stale'] }, last === undefined ? '…' : last);
}

/**
 * @param {App} app
 * @param {Entry} entry
 */
function nameOf(app, { kind, name, members }) {
  const href = app.link({ view: 'selection', line: name });
  if (kind === 'line') return h('a', { id: idOf('book-line', name), class: 'clipped', href, title: name }, name);
  if (!members) return name;
  return [
    h('span', { class: 'clipped', title: name }, name),
    h('span', { class: 'badge', title: members.join(', ') }, 'group'),
  ];
}

/**
 * A button that leads to a line's first warning.
 * @param {Entry} entry
 * @param {Finding[]} findings
 */
function warningsOf({ kind, name }, findings) {
  const open = findings.filter(({ line, remark, acceptance }) =>
    line === name && remark.level === 'warning' && !acceptance);
  if (kind !== 'line' || open.length === 0) return null;
  const onclick = () => {
    const item = document.getElementById(open[0].id);
    if (item) item.focus();
  };
  const id = idOf('book-warnings', name);
  const title = counted(open.length, 'warning');
  return h('button', { id, class: 'badge warning', title, 'aria-label': title, onclick }, `⚠ ${open.length}`);
}

/**
 * @param {App} app
 * @param {Book} book
 * @param {Finding[]} findings
 */
export function linesCard(app, book, findings) {
  const { quick, whole, stale } = book;
  const columns = columnsOf(book);
  /** @type {(part: 'lines' | 'groups', name: string) => Row | undefined} */
  const later = (part, name) => (whole ? whole[part] : []).find((row) => row.name === name);
  const row = (/** @type {Entry} */ entry) => h('tr', { class: entry.kind },
    h('th', { scope: 'row' }, h('div', { class: 'book-name' }, nameOf(app, entry), warningsOf(entry, findings))),
    columns.map((column) => cell(column, entry, stale)));

  const head = h('tr', null,
    h('th', { scope: 'col' }, 'Line'),
    columns.map((one) => h('th', { scope: 'col', class: ['number', one.class], title: one.help }, one.head)));
  const lines = quick.lines.map((line) =>
    row({ kind: 'line', name: line.name, quick: line, whole: later('lines', line.name) }));
  const groups = quick.groups.map(({ name, lines: members }) =>
    row({ kind: 'group', name, members, quick: undefined, whole: later('groups', name) }));
  const total = row({ kind: 'total', name: 'Total', quick: quick.total, whole: whole ? whole.total : undefined });

  const hint = quick.left_out.length > 0 && `Left out: ${quick.left_out.join(', ')}`;
  const tools = stale && h('span', { id: 'book-stale', class: 'hint' },
    whole ? 'Figures in italics are stale, until the whole review has run' : 'Waiting for the whole review…');
  return card({ title: 'Reserves', hint, tools }, h('div', { id: 'book-scroll', class: 'scroll' },
    h('table', { id: 'book-lines', class: 'table', 'aria-label': 'Reserves by line' },
      h('thead', null, head),
      h('tbody', null, lines, groups),
      lines.length > 1 && h('tfoot', null, total))));
}
