// What a line reserves apart from its methods, and what the treaties take.

import { chart } from '../chart.js';
import { largestClaimsCard } from '../claims.js';
import { optionControl, optionControls } from '../controls.js';
import { card, h } from '../dom.js';
import { heading } from '../format.js';
import { table, valuesOf } from '../table.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('../types.js').Option} Option */
/** @typedef {import('../types.js').Table & {name: string}} Table */

/**
 * @typedef {object} Data
 * @property {boolean} listing
 * @property {boolean} defaults_cap Whether the defaults have a threshold.
 * @property {Option[]} options The threshold is first.
 * @property {{name: string, options: Option[]}[]} events
 */

export const styles = 'views/large.css';

/**
 * The other options cannot stand without a threshold, so they go with it.
 * @param {App} app
 * @param {Data} data
 * @returns {App}
 */
function withWholeTable(app, data) {
  const { line } = app.place;
  /** @type {(edit: import('../types.js').Edit) => import('../types.js').Edit} */
  const widen = (edit) => {
    if (edit.action === 'remove') return { line, key: 'large', action: 'remove' };
    return edit.value === false && data.defaults_cap ? { line, key: 'large', action: 'set', value: false } : edit;
  };
  return { ...app, edit: (edits, control) => app.edit(edits.map(widen), control) };
}

/**
 * @param {App} app
 * @param {Data} data
 */
function optionsCard(app, data) {
  const target = { line: app.place.line, table: ['large'] };
  const [threshold, ...rest] = data.options.map((option) => ({ ...option, group: '' }));
  const usual = rest.filter((option) => option.name === 'index' || option.source !== 'default');
  const others = rest.filter((option) => !usual.includes(option));
  const isCapped = threshold.value !== null;
  const hint = isCapped
    ? 'The methods project each claim up to it. The excess is forecast claim by claim.'
    : 'There is none. Give one to reserve the excess apart, claim by claim.';
  return card({ title: 'The threshold', hint },
    h('div', { class: 'options' },
      optionControl(withWholeTable(app, data), threshold, target),
      isCapped && usual.map((option) => optionControl(app, option, target))),
    isCapped && h('details', { id: 'large-others' },
      h('summary', { id: 'large-others-summary' }, 'Other options'),
      optionControls(app, others, target)));
}

/**
 * Each origin's reserve, with a bar for each part.
 * @param {Table} parts
 */
function partsChart(parts) {
  const [origins, names, reserves] = ['origin', 'part', 'reserve'].map((key) => valuesOf(parts, key));
  const labels = [...new Set(origins.map(String))];
  const series = [...new Set(names.map(String))].map((name) => ({
    name,
    kind: /** @type {const} */ ('bars'),
    values: labels.map((label) => {
      const row = origins.findIndex((origin, k) => origin === label && names[k] === name);
      return row < 0 ? null : Number(reserves[row]);
    }),
  }));
  return chart({ label: 'The reserve of each part, by origin', series, x: { labels }, height: 170 });
}

/** @param {App} app */
export async function render(app) {
  const { line } = app.place;
  /** @type {Data} */
  const data = await app.view('large', { line });
  /** @type {{data: Table[] | null, stale: boolean}} */
  const figures = app.later('large_figures', { line });
  const tables = figures.data || [];
  /** @type {(name: string, title: string, hint: string, more?: import('../dom.js').Child) => Element[]} */
  const tableCard = (name, title, hint, more) => tables.filter((one) => one.name === name).map((one) =>
    card({ title, hint, class: figures.stale ? 'stale' : '' }, table(one, { id: `large-${name}`, label: title }), more));
  const byOrigin = tables.filter((one) => one.name === 'parts_by_origin').map((one) => [
    partsChart(one),
    h('details', { id: 'large-by-origin' },
      h('summary', { id: 'large-by-origin-summary' }, 'By origin'),
      table(one, { id: 'large-origins' })),
  ]);
  const workings = tables.filter((one) => one.name.startsWith('excess_'));

  return h('div', { class: 'stack large' },
    h('div', { class: 'columns' },
      h('div', { class: 'stack' },
        data.listing && optionsCard(app, data),
        !figures.data && h('p', { class: 'empty' }, 'Working out the whole review…'),
        tableCard('parts', 'The parts', 'They add up to the line, at the end of the data.', byOrigin),
        data.events.map((event) => card({ title: `Event ${event.name}`, hint: 'Its case reserves, and a stated IBNR' },
          optionControls(app, event.options, { line, table: ['events', event.name] })))),
      data.listing && largestClaimsCard(app, line)),
    tableCard('gross_to_net', 'Gross to net', ''),
    tableCard('treaties', 'The treaties’ shares', 'Each over all the lines that it covers'),
    workings.length > 0 && card({ title: 'The forecast of the excess', class: figures.stale ? 'stale' : '' },
      workings.map((one) => h('details', { id: `large-${one.name}` },
        h('summary', { id: `large-${one.name}-summary` }, heading(one.name.slice('excess_'.length))),
        table(one)))));
}
