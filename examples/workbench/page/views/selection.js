// Selection: a line's methods side by side, and the choice for each origin.

import { card, h, idOf, remarkList, segmented, whenShown } from '../dom.js';
import { wordsOf } from '../server.js';
import { choose, fillEditor } from './selection/editor.js';
import { covers, entryAt } from './selection/entries.js';
import { lineCard } from './selection/line.js';
import { methodsCard } from './selection/methods.js';
import { replayCard } from './selection/replay.js';
import { ceilingOf, cellId, sheetChart, sheetTable } from './selection/sheet.js';
import { weightId } from './selection/weights.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('../types.js').Edit} Edit */
/** @typedef {import('./selection/types.js').Measure} Measure */
/** @typedef {import('./selection/types.js').Sheet} Sheet */

export const styles = 'views/selection.css';

/** @type {[string, string][]} */
export const keys = [
  ['Enter', 'On a method’s figure, select it for the marked origins'],
  ['Shift ↑ ↓', 'Mark a run of origins'],
  ['Ctrl A', 'Mark the whole line'],
  ['0 to 9', 'Type a method’s weight, or the selected figure'],
  ['Delete', 'Go back to the inherited choice'],
];

/** @type {Record<string, Measure>} */
const measures = { Ultimate: 'ultimate', Reserve: 'reserve', IBNR: 'ibnr', 'Loss ratio': 'loss_ratio' };
let showing = 'Ultimate';
let showsPicture = true;

/** The marked origins reach from `anchor` to `end`, at this place. */
const marks = { place: '', anchor: 0, end: 0, wereSeen: false };

/** @type {Map<string, string>} Their weights as far as they are typed, which outlast a new drawing. */
const typed = new Map();

/** Changes take turns, as each is worked out from the entries that the last one left. */
let turn = Promise.resolve();

/** The id of the cell from which a box was entered by typing, for the focus to return to. */
let typedFrom = '';

/** The table and its editor, which share the marked origins. */
class Selector {
  /**
   * @param {App} app
   * @param {import('./selection/sheet.js').Shown} shown
   * @param {Map<string, import('../types.js').Option[]>} priors
   */
  constructor(app, shown, priors) {
    const { sheet, measure } = shown;
    const labels = sheet.origins.map((row) => row.label);
    const line = { name: app.place.line, labels, entries: sheet.entries, inheritsEntries: sheet.inherits_entries };
    this.context = { app, sheet, line, measure, priors, typed, mark: this.mark.bind(this), edit: this.edit.bind(this) };
    this.latest = line.labels.length - 1;
    this.table = sheetTable(shown, (row) => entryAt(line, row) !== undefined);
    this.table.addEventListener('click', (event) => this.click(event));
    this.table.addEventListener('keydown', (event) => this.press(event));
    this.editor = h('div', { class: 'selection-editor', role: 'group', 'aria-label': 'The marked origins' });
    this.editor.addEventListener('keydown', (event) => event.key === 'Escape' && this.abandonTyping());
    // Whoever types must see the table's headings.
    this.editor.addEventListener('input', () => this.table.parentElement?.scrollIntoView({ block: 'nearest' }));

    const place = idOf(line.name, app.place.origin);
    const named = line.labels.indexOf(app.place.origin);
    const start = named < 0 ? this.latest : named;
    if (marks.place !== place) {
      typed.clear();
      Object.assign(marks, { place, anchor: start, end: start, wereSeen: false });
    }
    this.mark(Math.min(marks.anchor, this.latest), Math.min(marks.end, this.latest));
  }

  /** The table's frame, which opens at the marked origins. */
  frame() {
    const frame = h('div', { id: 'sheet-scroll', class: 'scroll' }, this.table);
    if (!document.getElementById(frame.id)) marks.wereSeen = false;
    whenShown(frame, () => {
      if (!marks.wereSeen) frame.scrollTop = this.table.tBodies[0].rows[marks.end].offsetTop - (frame.clientHeight / 2);
      marks.wereSeen = true;
    });
    return frame;
  }

  marked() {
    return { ...this.context,
      run: { first: Math.min(marks.anchor, marks.end), last: Math.max(marks.anchor, marks.end) } };
  }

  /**
   * @param {number} anchor
   * @param {number} end
   */
  mark(anchor, end) {
    if (anchor !== marks.anchor || end !== marks.end) typed.clear();
    Object.assign(marks, { anchor, end });
    const marked = this.marked();
    [...this.table.tBodies[0].rows].forEach((row, k) =>
      row.setAttribute('aria-selected', String(covers(marked.run, k))));
    const focused = this.editor.querySelector(':focus');
    fillEditor(this.editor, marked);
    if (focused) document.getElementById(focused.id)?.focus();
  }

  /**
   * The total stands for every origin.
   * @param {number} row
   * @param {boolean} extending
   */
  markRow(row, extending) {
    if (extending) this.mark(marks.anchor, Math.min(row, this.latest));
    else if (row > this.latest) this.mark(0, this.latest);
    else this.mark(row, row);
  }

  /**
   * Marks the neighbours that have their choice from the same place.
   * @param {number} row
   */
  markAlike(row) {
    const sources = this.context.sheet.origins.map((origin) => origin.source);
    let [first, last] = [row, row];
    while (sources[first - 1] === sources[row]) first -= 1;
    while (sources[last + 1] === sources[row]) last += 1;
    this.mark(first, last);
  }

  /**
   * @param {Edit[] | ((sheet: Sheet) => Edit[])} wanted
   * @param {Element} control
   */
  edit(wanted, control) {
    const { app, line } = this.context;
    const change = async () => {
      const edits = Array.isArray(wanted) ? wanted : wanted(await app.view('selection', { line: line.name }));
      if (edits.length > 0 && !await app.edit(edits, control)) return;
      typed.clear();
      if (typedFrom) this.leaveEditor();
      if (edits.length === 0) app.redraw();
    };
    turn = turn.then(change).catch((error) => app.refuse(control, wordsOf(error)));
  }

  leaveEditor() {
    document.getElementById(typedFrom || cellId(marks.end, 'selected'))?.focus();
    typedFrom = '';
  }

  abandonTyping() {
    typed.clear();
    this.leaveEditor();
    this.mark(marks.anchor, marks.end);
  }

  /** @param {MouseEvent} event */
  click(event) {
    const cell = /** @type {Element} */ (event.target).closest('[data-row]');
    if (!(cell instanceof HTMLElement)) return;
    const { column, method } = cell.dataset;
    const row = Number(cell.dataset.row);
    typedFrom = '';
    if (column === 'basis' && row <= this.latest && !event.shiftKey) return this.markAlike(row);
    if (!method || event.shiftKey || !covers(this.marked().run, row)) this.markRow(row, event.shiftKey);
    if (!method) return;
    choose(this.marked(), { key: 'weights', value: { [method]: 1 } }, cell);
    this.markRow(Math.min(row, this.latest), false);
  }

  /**
   * The grid has already moved the focus.
   * @param {KeyboardEvent} event
   */
  press(event) {
    const [from, to] = [event.target, document.activeElement];
    if (!(from instanceof HTMLElement && to instanceof HTMLElement) || !to.dataset.row) return;
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (to.dataset.row !== from.dataset.row) {
      if (event.shiftKey && !covers(this.marked().run, Number(from.dataset.row))) {
        this.markRow(Number(from.dataset.row), false);
      }
      this.markRow(Number(to.dataset.row), event.shiftKey);
    } else if (event.key === 'a' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      this.mark(0, this.latest);
    } else if (isPlain && /^(Delete|Backspace|[\d.-])$/.test(event.key)) {
      if (!covers(this.marked().run, Number(to.dataset.row))) this.markRow(Number(to.dataset.row), false);
      if (event.key.length > 1) choose(this.marked(), null, to);
      else this.startTyping(to);
    }
  }

  /**
   * The key that was pressed lands in the box that takes the focus.
   * @param {HTMLElement} cell
   */
  startTyping(cell) {
    const { method, column } = cell.dataset;
    if (!method && column !== 'selected') return;
    const id = method ? weightId(method) : idOf('hand', this.context.measure.replace('_', '-'));
    const box = document.getElementById(id);
    if (!(box instanceof HTMLInputElement)) {
      this.context.app.refuse(cell, 'Show the ultimate, the IBNR or the loss ratio, and type that.');
      return;
    }
    typedFrom = cell.id;
    box.focus();
    box.select();
  }
}

/** @param {import('./selection/sheet.js').Shown} shown */
function cautions(shown) {
  const words = [
    shown.sheet.closes_early && 'These figures are at the end of the data, before the projection to the valuation.',
    shown.sheet.holds_ultimates && 'The last review’s ultimates are held, so weights do not move them.',
    showsPicture && ceilingOf(shown) !== undefined && 'Some methods’ figures lie above the picture.',
  ].filter(Boolean);
  return words.length > 0 && h('p', { class: 'hint' }, words.join(' '));
}

/**
 * @param {App} app
 * @param {Sheet} sheet
 */
async function priorsOf(app, sheet) {
  const names = sheet.methods.filter((method) => method.has_prior).map((method) => method.name);
  const answers = await Promise.all(names.map((method) => app.view('options', { line: app.place.line, method })));
  return new Map(names.map((name, k) => [name, answers[k].options]));
}

/**
 * @param {App} app
 * @param {string[]} offered
 * @param {string} chosen
 */
function viewTools(app, offered, chosen) {
  const toggle = () => {
    showsPicture = !showsPicture;
    app.redraw();
  };
  return [
    h('button', { id: 'picture', class: 'quiet small', onclick: toggle }, `${showsPicture ? 'Hide' : 'Show'} picture`),
    segmented('measure', 'Show', offered, chosen, (choice) => {
      showing = choice;
      app.redraw();
    }),
  ];
}

/** @param {App} app */
export async function render(app) {
  const { line } = app.place;
  /** @type {Sheet} */
  const sheet = await app.view('selection', { line });
  const [priors, methods, options] =
    await Promise.all([priorsOf(app, sheet), methodsCard(app, sheet), lineCard(app, sheet)]);
  const last = sheet.has_last ? app.later('last_ultimates', { line }) : { data: null, stale: false };
  const offered =
    Object.keys(measures).filter((name) => sheet.origins.some((row) => row.selected[measures[name]] !== null));
  const chosen = offered.includes(showing) ? showing : 'Ultimate';
  const suits = last.data && last.data.length === sheet.origins.length + 1;
  const shown = { sheet, measure: measures[chosen], last: suits ? last.data : null, isLastStale: last.stale };
  const selector = new Selector(app, shown, priors);
  const hint = 'Click a figure to select its method: with Shift for a run of origins, or its total for all.';
  return h('div', { class: 'stack selection' },
    card({ title: 'Selection', hint, tools: viewTools(app, offered, chosen), class: 'selection-main' },
      showsPicture && sheetChart(shown), cautions(shown), selector.frame(), selector.editor),
    sheet.remarks.length > 0 && card('Remarks', remarkList(sheet.remarks)),
    methods,
    replayCard(app),
    options);
}
