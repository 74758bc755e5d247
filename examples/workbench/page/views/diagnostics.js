// Whether a method suits a line's data. Each finding leads to its place in the development view.

import { chart } from '../chart.js';
import { card, h, idOf, segmented } from '../dom.js';
import { counted, fixed, heading, parseNumber, signed } from '../format.js';
import { table, withoutZeroRows } from '../table.js';
import { triangleGrid } from '../triangle.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('../types.js').Table} Table */
/** @typedef {'origin' | 'lag' | 'diagonal'} Side */
/** @typedef {Record<Side, string> & {residual: number}} Residual */
/** @typedef {Record<Side, string> & {question: string, answer: string, p_value: ?number, doubtful: boolean}} Finding */

/**
 * @typedef {object} Ratio
 * @property {string} name
 * @property {string} meaning
 * @property {import('../triangle.js').Triangle} values
 * @property {(number | null)[][]} departures
 * @property {number} lags_above
 * @property {number} lags_below
 */

/**
 * @typedef {object} Data
 * @property {string} method
 * @property {string} measure
 * @property {string} error Why the method could not be fitted, if so.
 * @property {boolean} capped
 * @property {string[]} lags
 * @property {Finding[]} findings
 * @property {Residual[]} residuals From the largest.
 * @property {string} residuals_note
 * @property {Record<Side, {label: string, mean: number | null}[]>} groups
 * @property {Table | null} latest_diagonal
 * @property {string} latest_diagonal_note
 * @property {Ratio[]} ratios
 */

export const styles = 'views/diagnostics.css';

/** @type {Side[]} */
const sides = ['origin', 'lag', 'diagonal'];

let chosenRatio = '';

/**
 * The link ratio that ends at a cell. For a diagonal or an origin, it is that of the largest residual.
 * @param {Data} data
 * @param {Partial<Record<Side, string>>} where
 */
function placeOf(data, where) {
  const named = sides.filter((side) => where[side]);
  const worst = named.length > 0 && data.residuals.find((one) => named.every((side) => where[side] === one[side]));
  const { origin = '', lag = '' } = worst || where;
  const start = lag ? data.lags[Math.max(0, data.lags.indexOf(lag) - 1)] : '';
  return { view: 'development', method: data.method, origin, lag: start };
}

/** @param {Finding} finding */
function verdictOf({ p_value: chance, doubtful }) {
  if (chance === null) return h('span', { class: 'badge' }, 'untested');
  return doubtful ? h('span', { class: 'badge warning' }, 'look') : h('span', { class: 'badge accent' }, 'passes');
}

/**
 * @param {App} app
 * @param {Data} data
 */
function findingsCard(app, data) {
  /** @type {(chance: number) => string} */
  const chanceText = (chance) => (chance < 0.001 ? 'p < 0.001' : `p = ${fixed(chance, 3)}`);
  const rows = data.findings.map((finding, k) => h('tr', null,
    h('td', null, verdictOf(finding)),
    h('th', { scope: 'row' }, finding.question),
    h('td', null, finding.answer),
    h('td', { class: 'number muted' }, finding.p_value !== null && chanceText(finding.p_value)),
    h('td', { class: 'number' }, (finding.doubtful || finding.origin !== '')
      && h('a', { id: idOf('finding', k), href: app.link(placeOf(data, finding)) }, 'Show'))));
  return card({ title: 'Tests', hint: '“Look” means a p value under 0.05, which sound data give now and then.' },
    rows.length > 0
      ? h('table', { id: 'findings', class: 'table' }, h('tbody', null, rows))
      : h('p', { class: 'empty' }, 'Nothing could be tested.'));
}

/**
 * @param {App} app
 * @param {Data} data
 * @param {Side} side
 */
function residualChart(app, data, side) {
  const labels = data.groups[side].map((group) => group.label);
  const positions = new Map(labels.map((label, k) => [label, k]));
  const reach = Math.max(2.5, Math.abs(data.residuals[0].residual) * 1.08);
  /** @type {(plot: import('../chart.js').Plot) => Element} */
  const draw = (plot) => h('g', { class: 'residuals' }, [...data.residuals].reverse().map((one) =>
    h('circle', {
      class: Math.abs(one.residual) > 2 ? 'far' : null,
      cx: plot.x(positions.get(one[side]) || 0),
      cy: plot.y(one.residual),
      r: data.residuals.length > 200 ? 2.2 : 3,
      onclick: () => app.go(placeOf(data, one)),
    }, h('title', null, `${one.origin}, lag ${one.lag}: ${signed(one.residual, (value) => fixed(value, 2))}`))));
  return chart({
    label: `Residuals by ${side}`,
    series: [{ values: data.groups[side].map((group) => group.mean), colour: 'ink' }],
    x: { labels, title: `By ${side}` },
    y: { min: -reach, max: reach },
    rules: [-2, 0, 2],
    height: 210,
    draw,
  });
}

/**
 * @param {App} app
 * @param {Data} data
 */
function residualsCard(app, data) {
  if (data.residuals.length === 0) return card('Residuals', h('p', { class: 'empty' }, data.residuals_note));
  const hint = `${data.residuals_note} The line joins their means. Choose a point to see its link ratio.`;
  return card({ title: 'Residuals', hint },
    h('div', { class: 'residual-charts' }, sides.map((side) => residualChart(app, data, side))),
    h('p', { class: 'toolbar hint' }, 'The largest:', data.residuals.slice(0, 6).map((one, k) =>
      h('a', { id: idOf('residual', k), href: app.link(placeOf(data, one)) },
        `${one.origin}, lag ${one.lag} (${signed(one.residual, (value) => fixed(value, 1))})`))));
}

/**
 * @param {App} app
 * @param {Data} data
 * @param {string} id
 * @param {Table} figures
 */
function byOrigin(app, data, id, figures) {
  /** @type {Record<string, Partial<import('../types.js').Column>>} */
  const plainer = { se: { heading: 'standard error' }, z: { heading: 'deviations' } };
  const columns = withoutZeroRows(figures).columns.map((column) => ({ ...column, ...plainer[column.key] }));
  const last = columns[0].values.length - 1;
  /** @type {(key: string, row: number, text: string) => import('../dom.js').Child} */
  const cell = (key, row, text) => {
    if (key === 'z') return signed(parseNumber(text), (value) => fixed(value, 1));
    if (key !== 'origin' || row === last) return undefined;
    return h('a', { id: idOf(id, text), href: app.link({ ...placeOf(data, {}), origin: text }) }, text);
  };
  return h('div', { class: 'by-origin' }, table({ ...figures, columns }, { id, cell }));
}

/** @param {Table} latest */
function latestChart(latest) {
  const [origins, actual, expected] = withoutZeroRows(latest).columns.map(({ values }) => values.slice(0, -1));
  return chart({
    label: 'Actual and expected on the latest diagonal',
    series: [
      { name: 'actual', kind: 'bars', values: actual.map(Number) },
      { name: 'expected', kind: 'points', values: expected.map(Number) },
    ],
    x: { labels: origins.map(String) },
  });
}

/**
 * @param {App} app
 * @param {Data} data
 */
function expectedCards(app, data) {
  /** @type {{data: (Table & {name: string})[] | null, stale: boolean}} */
  const since = app.later('expected', { line: app.place.line });
  const name = data.measure === 'incurred' ? 'incurred_against_expected' : 'payments_against_expected';
  const sinceLast = (since.data || []).find((one) => one.name === name);
  return h('div', { class: 'columns' },
    card({ title: 'The latest diagonal', hint: 'Against this method’s forecast from the one before' },
      data.latest_diagonal
        ? byOrigin(app, data, 'latest', data.latest_diagonal)
        : h('p', { class: 'empty' }, data.latest_diagonal_note)),
    sinceLast
      ? card({ title: 'Since the last review', hint: `${heading(data.measure)}, against what it expected` },
        h('div', { class: since.stale ? 'stale' : null }, byOrigin(app, data, 'since', sinceLast)))
      : data.latest_diagonal && card('Actual and expected', latestChart(data.latest_diagonal)));
}

/**
 * @param {App} app
 * @param {Data} data
 */
function ratiosCard(app, data) {
  const title = 'Settlement and case reserving';
  const ratio = data.ratios.find((one) => one.name === chosenRatio) || data.ratios[0];
  if (!ratio) return card(title, h('p', { class: 'empty' }, 'These ratios need case reserves or numbers of claims.'));
  const tools = segmented('ratio', 'Ratio', data.ratios.map((one) => one.name), ratio.name, (name) => {
    chosenRatio = name;
    app.redraw();
  });
  const fullShade = ratio.values.style === 'percent' ? 0.3 : 1;
  return card({ title, tools },
    h('p', { class: 'meaning' }, `${ratio.meaning} The latest diagonal is above the earlier origins’ median at `,
      h('strong', null, counted(ratio.lags_above, 'lag')),
      ', and below it at ', h('strong', null, ratio.lags_below), '. ',
      h('span', { class: 'hint' }, 'Orange is above the median of its lag, and blue below.')),
    triangleGrid(ratio.values, {
      id: 'ratios',
      label: ratio.name,
      heat: (row, column) => (ratio.departures[row][column] || 0) / fullShade,
      choose: (origin, lag) => app.go(placeOf(data, { origin, lag })),
    }));
}

/** @param {App} app */
export async function render(app) {
  const { line, method } = app.place;
  /** @type {Data} */
  const data = await app.view('diagnostics', { line, method });
  const methods = app.state.lines.flatMap((one) => (one.name === line ? one.methods : []));
  return h('div', { class: 'stack diagnostics' },
    h('div', { class: 'toolbar' },
      segmented('diagnostics-method', 'Method', methods, data.method, (name) => app.go({ method: name })),
      h('span', { class: 'hint' }, `On ${data.measure}${data.capped ? ', without what is reserved apart' : ''}.`)),
    data.error !== '' && card('This method could not be fitted', h('p', null, data.error)),
    findingsCard(app, data),
    residualsCard(app, data),
    expectedCards(app, data),
    ratiosCard(app, data));
}
