// Any of the library's tables, as the server's `table_json` writes it.

import { h } from './dom.js';
import { heading, styled } from './format.js';

/** @typedef {import('./types.js').Column} Column */

/**
 * @typedef {object} TableOptions
 * @property {string} [id] Keeps its scroll.
 * @property {string} [label] For a screen reader.
 * @property {string[]} [only] The keys of the columns to show after the labels, in order.
 * @property {string} [current] The label of a row to mark.
 * @property {(key: string, row: number, text: string) => import('./dom.js').Child} [cell] What a
 *   cell holds, such as a link. Undefined leaves its text.
 */

/**
 * @param {Column} column
 * @param {number} row
 */
function textOf(column, row) {
  const value = column.values[row];
  if (typeof value === 'string') return value;
  return column.style ? styled(value, column.style) : '';
}

/**
 * Columns without a single value are left out.
 * @param {import('./types.js').Table} data
 * @param {TableOptions} [options]
 */
export function table(data, options = {}) {
  const [labels, ...rest] = data.columns;
  const wanted = options.only
    ? options.only.flatMap((key) => rest.filter((column) => column.key === key))
    : rest;
  const columns = [labels, ...wanted.filter((column) => column.values.some((value) => value !== null && value !== ''))];

  /** @type {(column: Column, row: number) => Element} */
  const cell = (column, row) => {
    const text = textOf(column, row);
    const own = options.cell && options.cell(column.key, row, text);
    const content = own === undefined ? text : own;
    if (column === labels) return h('th', { scope: 'row' }, content);
    return h('td', { class: column.style ? 'number' : 'words' }, content);
  };
  const rows = labels.values.map((label, row) =>
    h('tr', { class: label === options.current ? 'current' : null }, columns.map((column) => cell(column, row))));
  const total = data.total ? rows.pop() : null;

  return h('div', { id: options.id, class: 'scroll' },
    h('table', { class: 'table', 'aria-label': options.label },
      h('thead', null, h('tr', null, columns.map((column) =>
        h('th', { scope: 'col', class: column.style ? 'number' : null }, heading(column.heading))))),
      h('tbody', null, rows),
      total && h('tfoot', null, total)));
}

/**
 * Without the rows whose figures are all zero, as those of old origins often are. A total stays.
 * @param {import('./types.js').Table} data
 */
export function withoutZeroRows(data) {
  const { columns, total } = data;
  const last = columns[0].values.length - 1;
  /** @type {(value: unknown, row: number) => boolean} */
  const stays = (_, row) => (total && row === last) || columns.some(({ style, values }) => style && values[row]);
  return { ...data, columns: columns.map((column) => ({ ...column, values: column.values.filter(stays) })) };
}

/**
 * A column's values, or none if the table lacks it.
 * @param {import('./types.js').Table} data
 * @param {string} key
 */
export function valuesOf(data, key) {
  return data.columns.find((column) => column.key === key)?.values || [];
}
