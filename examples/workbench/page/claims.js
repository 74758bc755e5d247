// Claims one by one. Their listing takes a while to read, so the rest of a view does not wait.

import { card, fill, h } from './dom.js';
import { signed } from './format.js';
import { table } from './table.js';

/** @typedef {import('./types.js').App} App */
/** @typedef {{table: import('./types.js').Table, note: string}} Answer */

/**
 * @typedef {object} Cell
 * @property {string} line
 * @property {string} measure 'paid', 'incurred' or 'case'.
 * @property {string} origin
 * @property {string} lag Where the period ends: '24' for the link ratio 12-24.
 * @property {boolean} [capped] For the part of each claim that the line's methods see.
 */

/** @type {{key: string, answer: Answer} | null} So that drawing a view again does not flicker. */
let last = null;

/** @param {Answer} answer */
function contentOf(answer) {
  const movement = answer.table.columns.find((column) => column.key === 'movement');
  /** @type {(key: string, row: number) => Element | undefined} */
  const cell = (key, row) =>
    (movement && key === 'movement' ? h('strong', null, signed(Number(movement.values[row]))) : undefined);
  return [
    answer.note && h('p', { class: 'hint' }, answer.note),
    table(answer.table, { id: 'claims-table', label: 'Claims', cell }),
  ];
}

/**
 * An element that fills itself when the claims have been read.
 * @param {App} app
 * @param {import('./types.js').Query} query
 */
function claimList(app, query) {
  const key = JSON.stringify(query);
  const list = h('div', { class: 'claims', 'aria-live': 'polite' },
    last && last.key === key ? contentOf(last.answer) : h('p', { class: 'empty' }, 'Reading the claims…'));
  const shown = last && last.key === key ? JSON.stringify(last.answer) : '';
  app.view('claims', query).then((/** @type {Answer} */ answer) => {
    last = { key, answer };
    if (JSON.stringify(answer) !== shown) fill(list, contentOf(answer));
  }, (error) => fill(list, h('p', { class: 'empty' }, error.message)));
  return list;
}

/**
 * The claims that moved a cell, from the largest, with the rest and the cell's own movement.
 * @param {App} app
 * @param {Cell} cell
 * @param {() => void} [close]
 */
export function claimsCard(app, { line, measure, origin, lag, capped }, close) {
  const title = `What moved ${measure === 'case' ? 'case reserves' : measure} of ${origin} at lag ${lag}`;
  const tools = close && h('button', { id: 'claims-close', class: 'quiet small', onclick: close }, 'Close');
  return card({ title, tools, class: 'claims-card' },
    claimList(app, { line, measure, origin, lag, capped: capped ? 'yes' : '' }));
}

/**
 * @param {App} app
 * @param {string} line
 */
export function largestClaimsCard(app, line) {
  return card({ title: 'The largest claims', hint: 'To date, whole' }, claimList(app, { line }));
}
