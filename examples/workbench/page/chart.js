// Charts in SVG, drawn to the width that they are given. Series differ in shape as well as colour.

import { fill, h } from './dom.js';
import { compact } from './format.js';

/** @typedef {import('./dom.js').Child} Child */

/**
 * @typedef {object} Series
 * @property {string} [name] For the legend. One without a name is left out of it.
 * @property {'line' | 'points' | 'line-points' | 'bars' | 'band'} [kind] A line, unless it is given.
 * @property {(number | null)[]} values One for each label, or each of `at`. Null leaves a gap.
 * @property {number[]} [at] Places on the x axis. The labels are at 0, 1, 2 and so on.
 * @property {(number | null)[]} [from] The other edge of a band or a bar. Default: zero.
 * @property {number | 'ink' | 'muted'} [colour] From 0, with a shape each. Default: its position.
 * @property {boolean} [dashed]
 * @property {boolean} [strong] For the one that is selected.
 * @property {boolean} [hollow] For points that are left out.
 */

/**
 * @typedef {object} Axis
 * @property {string} [title]
 * @property {string[]} [labels] For the x axis, in place of numbers.
 * @property {number} [min]
 * @property {number} [max] Marks beyond these are cut off.
 * @property {boolean} [zero] Whether it must reach zero, as it does under bars.
 * @property {(value: number) => string} [format]
 */

/**
 * @typedef {object} Plot
 * @property {(value: number) => number} x
 * @property {(value: number) => number} y
 * @property {number} left
 * @property {number} right
 * @property {number} top
 * @property {number} bottom
 */

/**
 * @typedef {object} Chart
 * @property {string} label What it shows, for a screen reader.
 * @property {Series[]} series
 * @property {Axis} [x]
 * @property {Axis} [y]
 * @property {number} [height] In pixels.
 * @property {number[]} [rules] Values at which to draw a level line.
 * @property {(plot: Plot) => Child} [draw] Marks of your own, over the others.
 */

const characterWidth = 6.6;

/** A circle, a square, a triangle, a diamond, a triangle on its point and a cross, about 0,0. */
const shapes = [
  'm-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0',
  'm-2.8-2.8h5.6v5.6h-5.6z',
  'm0-3.8l3.6 6.4h-7.2z',
  'm0-4l4 4l-4 4l-4-4z',
  'm0 3.8l3.6-6.4h-7.2z',
  'm-1-4h2v3h3v2h-3v3h-2v-3h-3v-2h3z',
];

/**
 * A linear map.
 * @param {number} min
 * @param {number} max
 * @param {number} from
 * @param {number} to
 * @returns {(value: number) => number}
 */
export function scale(min, max, from, to) {
  return (value) => from + ((max === min ? 0.5 : (value - min) / (max - min)) * (to - from));
}

/**
 * About `count` round numbers, which reach from `min` to `max` or just beyond.
 * @param {number} min
 * @param {number} max
 * @param {number} count
 */
export function ticks(min, max, count) {
  const flat = max - min <= 1e-9 * Math.abs(max);
  const margin = flat ? Math.abs(max) / 20 || 1 : 0;
  const rough = (max - min + (2 * margin)) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) || 10);
  const first = Math.floor(((min - margin) / step) + 1e-9);
  const last = Math.ceil(((max + margin) / step) - 1e-9);
  return Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(12)));
}

/**
 * @param {Axis} axis
 * @param {(number | null)[]} values
 * @param {number} count
 */
function extent(axis, values, count) {
  const known = /** @type {number[]} */ (values.filter(Number.isFinite));
  if (axis.zero || known.length === 0) known.push(0);
  const least = axis.min === undefined ? known.reduce((a, b) => Math.min(a, b)) : axis.min;
  const most = axis.max === undefined ? known.reduce((a, b) => Math.max(a, b), least) : axis.max;
  const round = ticks(least, most, count);
  const min = axis.min === undefined ? round[0] : least;
  const max = axis.max === undefined ? round[round.length - 1] : most;
  const format = axis.format || compact;
  const marks = round.filter((at) => at >= min && at <= max).map((at) => ({ at, text: format(at) }));
  return { min, max, marks };
}

/**
 * As many of the labels as there is room for.
 * @param {string[]} labels
 * @param {number} width
 */
function labelExtent(labels, width) {
  const room = (Math.max(1, ...labels.map((label) => label.length)) * characterWidth) + 12;
  const every = Math.max(1, Math.ceil(labels.length * room / width));
  const marks = labels.map((text, at) => ({ at, text })).filter(({ at }) => at % every === 0);
  return { min: -0.5, max: labels.length - 0.5, marks };
}

/**
 * @param {Series} series
 * @param {number} position
 */
function lookOf(series, position) {
  const colour = series.colour === undefined ? position : series.colour;
  const numbered = typeof colour === 'number';
  return {
    shape: shapes[numbered ? (colour + Math.floor(colour / shapes.length)) % shapes.length : 0],
    attributes: {
      class: ['series', series.dashed && 'dashed', series.strong && 'strong', series.hollow && 'hollow'],
      style: { color: numbered ? `var(--series-${(colour % shapes.length) + 1})` : `var(--${colour})` },
    },
  };
}

/**
 * @param {Chart} spec
 * @param {Series} series
 * @param {Plot} plot
 */
function marksOf(spec, series, plot) {
  const { shape, attributes } = lookOf(series, spec.series.indexOf(series));
  const { labels } = spec.x || {};
  const format = (spec.y && spec.y.format) || compact;
  const points = series.values.flatMap((value, k) => {
    if (value === null || !Number.isFinite(value)) return [];
    const at = series.at ? series.at[k] : k;
    const words = [series.name, labels && labels[at], format(value)].filter(Boolean).join(' · ');
    const base = plot.y((series.from && series.from[k]) || 0);
    return [{ k, x: plot.x(at), y: plot.y(value), base, words }];
  });
  const kind = series.kind || 'line';
  const path = points.map(({ k, x, y }, n) => `${n > 0 && points[n - 1].k === k - 1 ? 'L' : 'M'}${x} ${y}h0`);
  const bars = spec.series.filter((other) => other.kind === 'bars' && !other.from);
  const abreast = series.from ? [series] : bars;
  const width = Math.min(36, 0.76 * (plot.x(1) - plot.x(0)) / abreast.length);
  const offset = (abreast.indexOf(series) - (abreast.length / 2)) * width;
  const outline = [...points.map(({ x, y }) => `${x},${y}`), ...points.map(({ x, base }) => `${x},${base}`).reverse()];

  return h('g', attributes,
    kind === 'band' && h('polygon', { class: 'band', points: outline.join(' ') }),
    kind.startsWith('line') && h('path', { class: 'line', d: path.join('') }),
    kind.endsWith('points') && points.map(({ x, y, words }) =>
      h('path', { class: 'point', d: `M${x} ${y}${shape}` }, h('title', null, words))),
    kind === 'bars' && points.map(({ x, y, base, words }) =>
      h('rect', { class: 'bar', x: x + offset, y: Math.min(y, base), width, height: Math.abs(y - base) },
        h('title', null, words))));
}

/**
 * @param {Chart} spec
 * @param {number} width
 * @param {number} height
 */
function drawing(spec, width, height) {
  const { x = {}, y = {}, series, rules = [] } = spec;
  const zero = y.zero || series.some((one) => one.kind === 'bars' && !one.from);
  const heights = [...series.flatMap((one) => [...one.values, ...(one.from || [])]), ...rules];
  const up = extent({ ...y, zero }, heights, Math.max(2, height / 48));
  const left = (Math.max(2, ...up.marks.map(({ text }) => text.length)) * characterWidth) + 12;
  const [right, top, bottom] = [width - 14, y.title ? 24 : 10, height - (x.title ? 36 : 22)];
  const places = series.flatMap((one) => one.at || one.values.map((_, k) => k));
  const along = x.labels ? labelExtent(x.labels, right - left) : extent(x, places, Math.max(2, width / 90));
  const plot = {
    x: scale(along.min, along.max, left, right), y: scale(up.min, up.max, bottom, top), left, right, top, bottom,
  };
  /** @type {(at: number, kind: string) => Element} */
  const level = (at, kind) => h('line', { class: kind, x1: left, x2: right, y1: plot.y(at), y2: plot.y(at) });
  const [innerWidth, innerHeight] = [Math.max(0, right - left) + 10, bottom - top + 10];
  const inner = { x: left - 5, y: top - 5, width: innerWidth, height: innerHeight };

  return h('svg', { width, height, role: spec.draw ? 'group' : 'img', 'aria-label': spec.label },
    up.marks.map(({ at, text }) => [
      level(at, 'gridline'),
      h('text', { x: left - 8, y: plot.y(at) + 4, 'text-anchor': 'end' }, text),
    ]),
    along.marks.map(({ at, text }) => h('text', { x: plot.x(at), y: bottom + 16, 'text-anchor': 'middle' }, text)),
    y.title ? h('text', { x: 0, y: 11 }, y.title) : null,
    x.title ? h('text', { x: (left + right) / 2, y: height - 4, 'text-anchor': 'middle' }, x.title) : null,
    rules.map((at) => level(at, 'rule')),
    h('svg', { ...inner, viewBox: Object.values(inner).join(' ') }, series.map((one) => marksOf(spec, one, plot))),
    spec.draw && spec.draw(plot));
}

/**
 * A series' sign, for a legend or a column's heading.
 * @param {Omit<Series, 'values'>} series
 */
export function swatch(series, position = 0) {
  const { shape, attributes } = lookOf({ ...series, values: [] }, position);
  const kind = series.kind || 'line';
  return h('svg', { class: 'swatch', width: 20, height: 10, 'aria-hidden': true }, h('g', attributes,
    kind.startsWith('line') && h('path', { class: 'line', d: 'M1 5h18' }),
    kind.endsWith('points') && h('path', { class: 'point', d: `M10 5${shape}` }),
    (kind === 'bars' || kind === 'band')
      && h('rect', { class: kind === 'bars' ? 'bar' : 'band', x: 4, width: 12, height: 10 })));
}

/**
 * A chart with its legend.
 * @param {Chart} spec
 */
export function chart(spec) {
  const height = spec.height || 220;
  let width = 600;
  const frame = h('div', { class: 'chart-frame', style: { height: `${height}px` } }, drawing(spec, width, height));
  const observer = new ResizeObserver(() => {
    if (!frame.isConnected) observer.disconnect();
    if (frame.clientWidth === 0 || frame.clientWidth === width) return;
    width = frame.clientWidth;
    const focused = frame.querySelector(':focus');
    fill(frame, drawing(spec, width, height));
    const again = focused && document.getElementById(focused.id);
    if (again) again.focus({ preventScroll: true });
  });
  observer.observe(frame);
  const keys = spec.series.flatMap((one, k) => (one.name ? [h('li', null, swatch(one, k), one.name)] : []));
  return h('figure', { class: 'chart' }, frame, keys.length > 1 && h('ul', { class: 'legend' }, keys));
}
