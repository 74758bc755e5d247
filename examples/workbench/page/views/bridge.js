// The way from plain paid chain ladder to the consensus.

import { scale } from '../chart.js';
import { card, h, idOf, segmented } from '../dom.js';
import { amount, signed } from '../format.js';
import { table, withoutZeroRows } from '../table.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('../types.js').Table} Table */
/** @typedef {{methods: string[], method: string, table: Table | null, capped: boolean}} Data */

export const styles = 'views/bridge.css';

/** @type {Record<string, string>} */
const meanings = {
  chain_ladder: 'On paid, with no options',
  judgement: 'Your exclusions and selected factors',
  recent_years: 'Later link ratios count for more',
  market: 'The factors of the other lines, or of a market',
  prior: 'From chain ladder to Benktander',
  incurred_view: 'What the case reserves say',
  surprise: 'The part of last year’s that is carried on',
  tail: 'Payments after the last lag',
  skew: 'From the weighted mean to the mean',
  reserve: 'The consensus, for whole origins',
};

/**
 * A bar to a row. The two ends stand on zero, and each step starts where the one above ended.
 * @param {Table} bridge
 * @param {number} row
 */
function waterfall(bridge, row) {
  let level = 0;
  const bars = bridge.columns.filter((column) => column.key in meanings).map(({ key, heading, values }) => {
    const value = Number(values[row]);
    const isEnd = key === 'chain_ladder' || key === 'reserve';
    const from = isEnd ? 0 : level;
    level = from + value;
    return { key, heading, value, isEnd, low: Math.min(from, level), high: Math.max(from, level) };
  });
  const x = scale(Math.min(...bars.map((bar) => bar.low)), Math.max(...bars.map((bar) => bar.high)), 0, 100);
  return h('table', { id: 'waterfall', class: 'table' }, h('tbody', null, bars.map((bar) => {
    const direction = bar.value > 0 ? 'up' : 'down';
    const style = { 'margin-left': `${x(bar.low)}%`, width: `${x(bar.high) - x(bar.low)}%` };
    return h('tr', { class: bar.isEnd ? 'end' : direction },
      h('th', { scope: 'row' }, bar.heading),
      h('td', { class: 'hint' }, meanings[bar.key]),
      h('td', { class: 'track' }, h('div', { style })),
      h('td', { class: 'number' }, bar.isEnd ? amount(bar.value) : signed(bar.value)));
  })));
}

/** @param {App} app */
export async function render(app) {
  const { line, method, origin } = app.place;
  /** @type {Data} */
  const data = await app.view('bridge', { line, method });
  if (!data.table) return h('p', { class: 'empty' }, 'No method of this line is a consensus that could be fitted.');
  const bridge = withoutZeroRows(data.table);
  const labels = bridge.columns[0].values;
  const total = labels.length - 1;
  const row = labels.includes(origin) ? labels.indexOf(origin) : total;
  /** @type {(key: string, at: number, text: string) => Element | undefined} */
  const cell = (key, at, text) => (key === 'origin'
    ? h('a', { id: idOf('bridge', at), href: app.link({ origin: at === total ? '' : text }) }, text)
    : undefined);
  const hint = `Each step allows for one more thing, so they add up.${data.capped ? ' Of the capped part.' : ''}`;

  return h('div', { class: 'stack' },
    data.methods.length > 1 && h('div', { class: 'toolbar' },
      segmented('bridge-method', 'Method', data.methods, data.method, (name) => app.go({ method: name }))),
    card({ title: `From chain ladder to the consensus: ${row === total ? 'all origins' : origin}`, hint },
      waterfall(bridge, row)),
    card({ title: 'By origin', hint: 'Choose one to draw it. Those with nothing to show are left out.' },
      table(bridge, { id: 'bridge-table', current: origin, cell })));
}
