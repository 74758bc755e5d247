// The methods side by side, as a table and as a picture.

import { chart, swatch } from '../../chart.js';
import { h, idOf } from '../../dom.js';
import { amount, compact, percent, signed } from '../../format.js';
import { grid } from '../../grid.js';

/** @typedef {import('./types.js').Sheet} Sheet */
/** @typedef {import('./types.js').Row} Row */
/** @typedef {import('./types.js').Measure} Measure */

/**
 * @typedef {object} Shown
 * @property {Sheet} sheet
 * @property {Measure} measure
 * @property {import('./types.js').Last[] | null} last
 * @property {boolean} isLastStale
 */

/** @type {(measure: Measure) => (value: number | null) => string} */
const formatOf = (measure) => (measure === 'loss_ratio' ? percent : amount);

/** @type {(row: number, column: string) => string} */
export const cellId = (row, column) => idOf('sheet', row, column);

/**
 * The columns of data that mean something in this measure.
 * @param {Shown} shown
 * @returns {{key: string, name: string, of: (row: Row) => number | null}[]}
 */
function dataColumns({ sheet, measure }) {
  const paid = { key: 'paid', name: 'Paid to date', of: (/** @type {Row} */ row) => row.paid[measure] };
  const incurred = { key: 'incurred', name: 'Incurred to date', of: (/** @type {Row} */ row) => row.incurred[measure] };
  const columns = {
    ultimate: [paid, incurred],
    reserve: [{ ...incurred, name: 'Case reserves' }],
    ibnr: [],
    loss_ratio: [paid, incurred],
  };
  return columns[measure].filter(({ of }) => sheet.origins.some((row) => of(row) !== null));
}

/**
 * A cell that the arrow keys reach. The view reads its row and its role from `data-`.
 * @param {number} row
 * @param {string} column
 * @param {import('../../dom.js').Attributes} attributes
 * @param {...import('../../dom.js').Child} children
 */
function cell(row, column, attributes, ...children) {
  const place = { id: cellId(row, column), tabindex: -1, 'data-row': row, 'data-column': column };
  return h(column === 'origin' ? 'th' : 'td', { class: 'number', ...place, ...attributes }, ...children);
}

/**
 * @param {Shown} shown
 * @param {number} row The number of origins, for the total.
 * @param {number} k
 */
function methodCell({ sheet, measure }, row, k) {
  const method = sheet.methods[k];
  const origin = sheet.origins[row];
  const weights = origin ? Object.entries(origin.choice.value) : [];
  const [, weight] = weights.find(([name]) => name === method.name) || ['', 0];
  const advice = `Select ${method.name} for ${origin ? origin.label : 'the whole line'}`;
  const attributes = {
    class: ['number', method.error ? 'muted' : 'estimate', weight > 0 && 'weighted'],
    style: { '--weight': weight },
    'data-method': method.name,
    title: method.error || (weight > 0 ? `${percent(weight)} weight. ${advice}` : advice),
  };
  return cell(row, `method${k}`, attributes, formatOf(measure)((origin || sheet.total).methods[k][measure]));
}

/**
 * @param {Shown} shown
 * @param {number} row
 */
function lastCells({ sheet, measure, last, isLastStale }, row) {
  if (!sheet.has_last) return null;
  const then = last && last[row];
  const revision = then && then.revision;
  const way = revision && /[1-9]/.test(amount(revision)) && (revision > 0 ? 'up' : 'down');
  return [
    cell(row, 'last', { class: 'number muted' }, then ? formatOf(measure)(then[measure]) : ''),
    cell(row, 'revision', { class: ['number', way, isLastStale && 'stale'] }, then ? signed(revision) : ''),
  ];
}

/**
 * A reason is shown once for the origins that share it.
 * @param {Sheet} sheet
 * @param {number} row
 * @param {boolean} isOwn
 */
function basisCell({ origins }, row, isOwn) {
  if (row === origins.length) return cell(row, 'basis', { class: 'basis' });
  const { basis, reason, source } = origins[row];
  const repeats = row > 0 && origins[row - 1].source === source && origins[row - 1].basis === basis;
  const title = [basis, reason, `${isOwn ? 'This line’s own' : 'Inherited'}: ${source}`].filter(Boolean).join('\n');
  return cell(row, 'basis', { class: ['basis', isOwn && 'own', repeats && 'repeats'], title },
    h('span', null, basis), !repeats && reason && h('q', null, reason));
}

/**
 * @param {Shown} shown
 * @param {(row: number) => boolean} isOwn Whether the line has its own choice for an origin.
 */
export function sheetTable(shown, isOwn) {
  const { sheet, measure } = shown;
  const format = formatOf(measure);
  const data = dataColumns(shown);
  const isDense = sheet.methods.length > 5;
  const hasPremiums = measure === 'loss_ratio';
  /** @type {(figures: Row, row: number) => Element} */
  const line = (figures, row) => h('tr', null,
    cell(row, 'origin', { class: 'origin', scope: 'row' }, figures === sheet.total ? 'Total' : figures.label),
    hasPremiums && cell(row, 'premium', { class: 'number muted' }, amount(figures.premium)),
    data.map(({ key, of }) => cell(row, key, { class: 'number muted' }, format(of(figures)))),
    sheet.methods.map((_, k) => methodCell(shown, row, k)),
    cell(row, 'selected', { class: 'number chosen' }, format(figures.selected[measure])),
    lastCells(shown, row),
    basisCell(sheet, row, isOwn(row)));
  /** @type {(name: import('../../dom.js').Child, title?: string) => Element} */
  const head = (name, title) => h('th', { scope: 'col', class: 'number', title }, name);

  return grid(h('table',
    { id: 'sheet', class: ['table sheet', isDense && 'dense'], 'aria-label': 'Methods by origin',
      'aria-multiselectable': true },
    h('thead', null, h('tr', null,
      h('th', { scope: 'col', class: 'origin' }, 'Origin'),
      hasPremiums && head('Premium'),
      data.map(({ name }) => head(name)),
      sheet.methods.map((method, k) => head(h('span', { class: 'method-name' },
        method.error ? h('span', { class: 'badge error' }, 'no fit') : swatch({ kind: 'points', colour: k }),
        h('span', null, method.name)), `${method.name}: ${method.error || `${method.model} on ${method.measure}`}`)),
      h('th', { scope: 'col', class: 'number chosen' }, 'Selected'),
      sheet.has_last && [
        head('Last review', 'Its selection, at today’s exchange rates'),
        head('Revised by', 'The change in the ultimate since the last review, without new exposure'),
      ],
      h('th', { scope: 'col' }, 'Basis and reason'))),
    h('tbody', null, sheet.origins.map(line)),
    h('tfoot', null, line(sheet.total, sheet.origins.length))));
}

/** @param {Shown} shown */
export function sheetChart(shown) {
  const { sheet, measure, last } = shown;
  const { origins } = sheet;
  const zeros = origins.map(() => 0);
  /** @type {import('../../chart.js').Series[]} */
  const series = [];
  for (const { key, name, of } of dataColumns(shown).reverse()) {
    series.push({ name, kind: 'bars', colour: 'muted', hollow: key === 'incurred', values: origins.map(of),
      from: zeros });
  }
  if (last) {
    series.push({ name: 'Last review', colour: 'muted', dashed: true,
      values: origins.map((_, row) => last[row][measure]) });
  }
  series.push({ name: 'Selected', colour: 'ink', values: origins.map((row) => row.selected[measure]) });
  // The methods stand abreast, so that those that agree do not hide each other.
  const apart = Math.min(0.07, 0.7 / sheet.methods.length);
  sheet.methods.forEach(({ name, error }, k) => {
    const at = origins.map((_, row) => row + (apart * (k - ((sheet.methods.length - 1) / 2))));
    const values = origins.map((row) => row.methods[k][measure]);
    if (!error) series.push({ name, kind: 'points', colour: k, values, at });
  });
  return chart({
    label: 'Each method and the selection, by origin',
    series,
    height: 170,
    x: { labels: origins.map((row) => row.label) },
    y: { format: measure === 'loss_ratio' ? (value) => percent(value, 0) : compact, max: ceilingOf(shown) },
  });
}

/**
 * So that one wild method does not flatten the rest. Undefined if there is none.
 * @param {Shown} shown
 */
export function ceilingOf({ sheet, measure }) {
  const known = sheet.origins.flatMap((row) => [row.selected, row.paid, row.incurred]);
  const most = 2.5 * Math.max(...known.map((figures) => figures[measure] || 0));
  const isWild = sheet.origins.some((row) => row.methods.some((figures) => (figures[measure] || 0) > most));
  return isWild && most > 0 ? most : undefined;
}
