// A line's triangles, and the claims that moved a cell.

import { chart } from '../chart.js';
import { claimsCard } from '../claims.js';
import { card, h, remarkList, segmented } from '../dom.js';
import { heading } from '../format.js';
import { triangleGrid } from '../triangle.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('../triangle.js').Triangle} Triangle */

/**
 * @typedef {object} Data
 * @property {string[]} measures
 * @property {string} measure
 * @property {Triangle} triangle
 * @property {string | null} claims_measure What a cell lists its claims by. Null without a listing.
 * @property {import('../types.js').Remark[]} remarks
 */

export const styles = 'views/data.css';

const chosen = { measure: 'paid', basis: 'cumulative' };

/**
 * The latest origins and the chosen one, each as a line.
 * @param {Triangle} triangle
 * @param {string} origin
 */
function curves({ origins, lags, rows }, origin) {
  const firstNamed = origins.length - 6;
  /** @type {import('../chart.js').Series[]} */
  const series = origins.map((label, k) => {
    if (label === origin) return { name: label, values: rows[k], colour: 'ink', kind: 'line-points', strong: true };
    if (k < firstNamed) return { name: k === firstNamed - 1 ? 'earlier' : '', values: rows[k], colour: 'muted' };
    return { name: label, values: rows[k], colour: origins.length - 1 - k, kind: 'line-points' };
  });
  return chart({
    label: 'Each origin by lag',
    series,
    x: { labels: lags, title: 'Lag' },
    y: { zero: true },
    height: 260,
  });
}

/** @param {App} app */
export async function render(app) {
  const { line, origin, lag } = app.place;
  /** @type {Data} */
  const data = await app.view('data', { line, ...chosen });
  const { triangle, measure, claims_measure: claimsMeasure } = data;
  /** @type {(key: 'measure' | 'basis') => (choice: string) => void} */
  const choose = (key) => (choice) => {
    chosen[key] = choice;
    app.redraw();
  };
  const isCell = triangle.lags.includes(lag) && triangle.origins.includes(origin);
  const claims = claimsMeasure && isCell
    && claimsCard(app, { line, measure: claimsMeasure, origin, lag }, () => app.go({ origin: '', lag: '' }));
  const unit = triangle.style === 'count' ? 'Numbers of claims.' : app.state.currency && `In ${app.state.currency}.`;
  const hint = [unit, claimsMeasure && 'Choose a cell for the claims that moved it.'].filter(Boolean).join(' ');
  const title = `${measure === 'case' ? 'Case reserves' : heading(measure)}, ${chosen.basis}`;

  return h('div', { class: 'stack' },
    h('div', { class: 'toolbar' },
      segmented('data-measure', 'Measure', data.measures, measure, choose('measure')),
      segmented('data-basis', 'Basis', ['cumulative', 'incremental'], chosen.basis, choose('basis'))),
    h('div', { class: ['data-layout', claims && 'with-claims'] },
      h('div', { class: 'stack' },
        card({ title, hint }, triangleGrid(triangle, {
          id: 'data',
          label: title,
          chosen: app.place,
          choose: (atOrigin, atLag) => app.go({ origin: atOrigin, lag: atLag }),
        })),
        card('By origin', curves(triangle, origin)),
        data.remarks.length > 0 && card('On reading the data', remarkList(data.remarks))),
      claims));
}
