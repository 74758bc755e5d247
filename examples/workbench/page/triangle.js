// A triangle of figures as a grid, whose cells can be chosen.

import { h, idOf, whenShown } from './dom.js';
import { styled } from './format.js';
import { grid } from './grid.js';

/**
 * @typedef {object} Triangle
 * @property {string[]} origins
 * @property {string[]} lags
 * @property {(number | null)[][]} rows Each origin's past cells. Null is an unknown one.
 * @property {import('./types.js').NumberStyle} style
 */

/**
 * @typedef {object} TriangleOptions
 * @property {string} id
 * @property {string} label
 * @property {(origin: string, lag: string) => void} [choose]
 * @property {{origin: string, lag: string}} [chosen]
 * @property {(row: number, column: number) => number} [heat] From -1 for blue to 1 for orange.
 */

/** @param {number} heat */
function shade(heat) {
  const strength = Math.round(55 * Math.min(1, Math.abs(heat)));
  return { background: `rgb(var(${heat > 0 ? '--heat-high' : '--heat-low'}) / ${strength}%)` };
}

let revealed = '';

/**
 * Scrolls to a cell that is newly chosen, once its grid is on the page.
 * @param {Element} box
 * @param {string} id
 */
function reveal(box, id) {
  whenShown(box, () => {
    const cell = id === revealed ? null : document.getElementById(id);
    if (cell) cell.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    revealed = id;
  });
}

/**
 * @param {Triangle} data
 * @param {TriangleOptions} options
 */
export function triangleGrid(data, { id, label, choose, chosen, heat }) {
  /** @type {(row: number, column: number) => Element} */
  const cell = (row, column) => {
    const [origin, lag, value] = [data.origins[row], data.lags[column], data.rows[row][column]];
    if (value === undefined) return h('td');
    return h('td', {
      id: idOf(id, origin, lag),
      class: ['number', choose && value !== null && 'can-choose', value === 0 && !heat && 'muted'],
      tabindex: -1,
      'aria-selected': Boolean(chosen && chosen.origin === origin && chosen.lag === lag),
      style: heat && value !== null ? shade(heat(row, column)) : null,
      onclick: choose && value !== null ? () => choose(origin, lag) : null,
    }, styled(value, data.style));
  };
  const box = h('div', { id: `${id}-scroll`, class: 'scroll triangle' },
    grid(h('table', { id, class: 'table', 'aria-label': label },
      h('thead', null, h('tr', null,
        h('th', { scope: 'col' }, 'Origin'),
        data.lags.map((lag) => h('th', { scope: 'col', class: 'number' }, lag)))),
      h('tbody', null, data.origins.map((origin, row) => h('tr', null,
        h('th', { scope: 'row' }, origin),
        data.lags.map((_, column) => cell(row, column))))))));
  if (chosen) reveal(box, idOf(id, chosen.origin, chosen.lag));
  return box;
}
