// The fitted curves over the factors, and the choice of a tail.

import { chart, swatch } from '../../chart.js';
import { numberInput } from '../../controls.js';
import { card, h, idOf, remarkList } from '../../dom.js';
import { doubtOfTail } from '../../doubts.js';
import { factor, general, heading, percent } from '../../format.js';
import { tailOf } from './edits.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('./types.js').Development} Development */
/** @typedef {import('./types.js').Figure} Figure */

/** The picture's scale is the logarithm of a factor's excess over 1, down to this. */
const lowest = -5;

/** @param {Figure} value */
function heightOf(value) {
  return value === null || value <= 1 ? null : Math.log10(value - 1);
}

/** @param {number} height */
function factorAt(height) {
  return general(1 + (10 ** height), 2 + Math.max(1, -Math.floor(height)));
}

/** @param {Development} data */
function picture(data) {
  const heights = data.curve_points.map(heightOf).map((at) => (at !== null && at > lowest ? at : null));
  const known = /** @type {number[]} */ (heights.filter((at) => at !== null));
  const max = Math.ceil(Math.max(-1, ...known));
  const min = Math.max(lowest, Math.floor(Math.min(max - 2, ...known)) - 1);
  const flat = data.curve_points.map((value, k) => (value !== null && heights[k] === null ? min : null));
  const count = Math.max(data.steps.length, ...data.curves.map((curve) => curve.factors.length));
  const last = data.steps.length - 1;
  const labels = Array.from({ length: count }, (_, k) => (k <= last ? data.steps[k].lag : `+${k - last}`));
  /** @type {import('../../chart.js').Series[]} */
  const series = data.curves.map((curve, colour) => {
    const strong = curve.name === data.tail.curve;
    return { values: curve.factors.map(heightOf), colour, strong, dashed: !strong && data.tail.curve !== null };
  });
  series.push({ kind: 'points', values: heights, colour: 'ink', name: 'Factor' });
  if (flat.some((at) => at !== null)) {
    series.push({ kind: 'points', values: flat, colour: 'muted', hollow: true, name: '1 or less, off this scale' });
  }
  return chart({
    label: 'The factors by lag, with the curves that are fitted to them',
    height: 230,
    series,
    x: { labels },
    y: { min, max, format: (at) => (at === min && flat.includes(min) ? '≤ 1' : factorAt(at)) },
    draw: (plot) => [
      h('line', { class: 'rule', x1: plot.x(last - 0.5), x2: plot.x(last - 0.5), y1: plot.top, y2: plot.bottom }),
      h('text', { x: plot.x(last - 0.5) + 6, y: plot.top + 10 }, 'tail'),
    ],
  });
}

/**
 * @param {App} app
 * @param {Development} data
 * @param {string | null} tail A curve, or none.
 * @param {boolean} isChosen
 * @param {...import('../../dom.js').Child} words
 */
function choice(app, data, tail, isChosen, ...words) {
  const button = h('button', { id: idOf('tail', tail || 'none'), class: 'quiet', 'aria-pressed': isChosen }, ...words);
  button.addEventListener('click', () => isChosen || app.edit(tailOf(data, tail), button));
  return h('th', { scope: 'row' }, button);
}

/**
 * @param {App} app
 * @param {Development} data
 * @param {import('./types.js').Curve} curve
 * @param {number} colour
 */
function curveRow(app, data, curve, colour) {
  const isChosen = curve.name === data.tail.curve;
  const doubt = curve.remarks.map((remark) => remark.text).join(' ');
  const fit = curve.r_squared !== null && curve.r_squared < 0 ? 'below 0' : percent(curve.r_squared);
  const verdict = curve.tail === null ? 'no tail' : 'doubtful';
  return h('tr', { class: isChosen ? 'current' : null },
    choice(app, data, curve.name, isChosen, swatch({ colour }), heading(curve.name.replace('-', ' '))),
    h('td', { class: 'number' }, factor(curve.tail)),
    h('td', { class: 'number' }, fit),
    h('td', null, doubt && h('span', { class: 'badge warning', title: doubt }, verdict)));
}

/**
 * @param {App} app
 * @param {Development} data
 */
function choices(app, data) {
  const { factor: typed, curve, attach } = data.tail;
  const isNone = typed === null && curve === null;
  const input = numberInput(app, { id: 'tail-typed', value: typed, placeholder: 'factor' },
    (value, box) => app.edit(tailOf(data, value), box), doubtOfTail);
  return h('table', { class: 'table tails' },
    h('thead', null, h('tr', null,
      h('th', null, 'Choose'),
      h('th', { class: 'number' }, 'Tail'),
      h('th', { class: 'number', title: 'Of log(factor − 1), over the steps that are fitted' }, 'Fit, R²'),
      h('th', null, h('span', { class: 'unseen' }, 'Warnings')))),
    h('tbody', null,
      h('tr', { class: isNone ? 'current' : null },
        choice(app, data, null, isNone, 'None'), h('td', { class: 'number' }, factor(1)), h('td', { colspan: 2 })),
      data.curves.map((one, colour) => curveRow(app, data, one, colour)),
      h('tr', { class: typed === null ? null : 'current' },
        h('th', { scope: 'row' }, h('label', { for: input.id }, attach ? `Typed, from lag ${attach}` : 'Typed')),
        h('td', { class: 'number' }, input),
        h('td', { colspan: 2 }))));
}

/**
 * @param {App} app
 * @param {Development} data
 * @param {import('../../dom.js').Child} options The controls of the tail's other options.
 */
export function tailCard(app, data, options) {
  const { reason } = data.steps[data.steps.length - 1];
  const chosen = data.curves.find((curve) => curve.name === data.tail.curve);
  return card({ title: 'Tail', hint: 'Curves through the selected factors, on a log scale of their excess over 1' },
    h('div', { class: 'tail-choice' },
      picture(data),
      h('div', { class: 'stack' },
        choices(app, data),
        reason && h('p', { class: 'muted' }, `“${reason}”`),
        chosen && remarkList(chosen.remarks))),
    options);
}
