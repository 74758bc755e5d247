// The book: each line's reserve, movement and range, then what deserves a look.

import { choiceInput, optionControls } from '../controls.js';
import { card, h } from '../dom.js';
import { heading } from '../format.js';
import { table } from '../table.js';
import { attentionCard, findingsOf, warningsCard } from './book/findings.js';
import { linesCard } from './book/lines.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('../types.js').Option} Option */

/**
 * A line, a group or the total. The optional figures wait for the whole review.
 * @typedef {object} Row
 * @property {string} name
 * @property {number | null} paid
 * @property {number | null} case_reserves
 * @property {number | null} ibnr
 * @property {number} reserve
 * @property {number | null} ultimate
 * @property {number | null} net
 * @property {number | null} [se]
 * @property {number[]} [range] The quantiles at 0.5%, 5%, 25%, 75%, 95% and 99.5%.
 * @property {number} [opening]
 * @property {number} [movement]
 * @property {import('../types.js').Remark[]} [remarks]
 */

/**
 * @typedef {object} Quick
 * @property {Row[]} lines
 * @property {Row} total
 * @property {{name: string, lines: string[]}[]} groups
 * @property {string[]} left_out
 * @property {boolean} has_last
 * @property {boolean} has_treaties
 * @property {{line: string, code: string, reason: string}[]} accepted
 * @property {import('../types.js').Table} [origins]
 */

/**
 * @typedef {object} Whole
 * @property {Row[]} lines
 * @property {Row[]} groups
 * @property {Row} total
 * @property {(Record<'line'|'origin'|'claim'|'cause'|'measure'|'why', string> & {amount: number})[]} attention
 * @property {import('../types.js').Remark[]} remarks
 * @property {(import('../types.js').Table & {name: string})[]} tables
 */

/**
 * @typedef {object} Book
 * @property {Quick} quick
 * @property {Whole | null} whole
 * @property {boolean} stale Whether `whole` is of an earlier change.
 */

export const styles = 'views/book.css';

let chosenTable = 'movement';

/**
 * Any of the report's tables.
 * @param {App} app
 * @param {Book} book
 */
function tablesCard(app, { whole, stale }) {
  if (!whole) return null;
  const named = (/** @type {string} */ wanted) => whole.tables.find(({ name }) => name === wanted);
  const shown = named(chosenTable) || named('range') || whole.tables[0];
  /** @type {[string, string][]} */
  const choices = whole.tables.map(({ name }) => [name, heading(name)]);
  const tools = choiceInput({ id: 'book-table', 'aria-label': 'Table' }, choices, shown.name, (name) => {
    chosenTable = name;
    app.redraw();
  });
  return card({ title: 'From the report', tools },
    h('div', { class: ['book-table', stale && 'stale'] }, table(shown, { id: `book-${shown.name}`, label: heading(shown.name) })));
}

/**
 * @param {App} app
 * @param {{options: Option[], tables: Record<string, Option[]>}} settings
 */
function settingsCard(app, { options, tables }) {
  const { line } = app.place;
  /** @type {(group: string, list: Option[]) => Option[]} */
  const under = (group, list) => list.map((option) => ({ ...option, group }));
  return h('details', { id: 'book-settings', class: 'card' },
    h('summary', { id: 'book-settings-summary' }, 'Settings'),
    Object.entries(tables).map(([name, list]) =>
      optionControls(app, under(name.replace('-', ' '), list), { table: [name] })),
    optionControls(app, under(app.state.lines.length > 1 ? `Line ${line}` : 'Origins', options), { line }));
}

/** @param {App} app */
export async function render(app) {
  const [quick, settings] = await Promise.all([app.view('book'), app.view('options', { line: app.place.line })]);
  const { data: whole, stale } = app.later('book_whole');
  /** @type {Book} */
  const book = { quick, whole, stale };
  const findings = findingsOf(book);
  const lists = [attentionCard(app, book), warningsCard(app, book, findings)];
  const origins = quick.origins && table(quick.origins, { id: 'book-origins', label: 'By origin' });
  return h('div', { class: 'stack book' },
    linesCard(app, book, findings),
    h('div', { class: 'columns' }, origins
      ? [card({ title: 'By origin', class: 'book-table' }, origins), h('div', { class: 'stack' }, lists)]
      : lists),
    tablesCard(app, book),
    settingsCard(app, settings));
}
