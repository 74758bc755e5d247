// The review under other assumptions: the scenarios, and the standard sensitivities.

import { scale } from '../chart.js';
import { choiceInput, numberInput, textInput } from '../controls.js';
import { card, h, idOf } from '../dom.js';
import { doubtOfRate } from '../doubts.js';
import { isNil } from '../figures.js';
import { percent, signed } from '../format.js';
import { table } from '../table.js';
import { keyAdder, writtenKeys } from './scenarios/keys.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('../types.js').Table} Table */
/** @typedef {import('./scenarios/keys.js').Scenario} Scenario */
/** @typedef {Table & {name: string}} Named */
/** @typedef {{data: {scenarios: Named[], sensitivities: Named[]} | null, stale: boolean}} Figures */

export const styles = 'views/scenarios.css';

const rates = [
  { key: 'inflation', title: 'Inflation', help: 'A year, on top of any in the methods' },
  { key: 'rate-shift', title: 'Rate shift', help: 'Added to every discount rate' },
];

/** The line whose sensitivities are shown. Empty: the total. */
let sensitiveLine = '';

/** @param {number} value */
function change(value) {
  return h('span', { class: isNil(value) ? 'muted' : [value > 0 ? 'up' : 'down'] }, signed(value));
}

/**
 * @param {Table} effects
 * @param {string} id
 */
function effectTable(effects, id) {
  /** @type {(key: string, row: number) => Element | undefined} */
  const cell = (key, row) => {
    const column = effects.columns.find((one) => one.key === key && key.endsWith('_change'));
    return column && column.values[row] !== null ? change(Number(column.values[row])) : undefined;
  };
  return table(effects, { id, cell });
}

/**
 * @param {App} app
 * @param {Scenario} scenario
 */
function ownControls(app, scenario) {
  const { name } = scenario;
  const target = { table: ['scenarios', name] };
  const reason = textInput({ id: idOf('scenario', name, 'reason'), value: scenario.reason }, (value, input) =>
    app.edit([{ ...target, key: 'reason', ...(value ? { action: 'set', value } : { action: 'remove' }) }], input));
  return h('div', { class: 'scenario-own' },
    rates.map(({ key, title, help }) => h('label', { title: help }, title, numberInput(app, {
      id: idOf('scenario', name, key),
      value: scenario.rates[key] ? percent(scenario.rates[key], 8).replace(/\.?0+%$/, '%') : '',
      placeholder: '0%',
    }, (value, input) => app.edit([{ ...target, key, action: 'set', value: value || 0 }], input), doubtOfRate))),
    h('label', null, 'Reason', reason));
}

/**
 * @param {App} app
 * @param {Scenario} scenario
 * @param {import('../types.js').Option[]} lineOptions
 * @param {Figures} figures
 */
async function scenarioCard(app, scenario, lineOptions, figures) {
  const { name } = scenario;
  const remove = h('button', { id: idOf('scenario', name, 'remove'), class: 'quiet small' }, 'Remove the scenario');
  remove.addEventListener('click', () => app.edit([{ table: ['scenarios', name], action: 'remove' }], remove));
  const effects = figures.data && figures.data.scenarios.find((one) => one.name === name);
  return card({ title: name, tools: remove, class: 'scenario' },
    h('div', { class: 'scenario-layout' },
      h('div', { class: 'stack' },
        ownControls(app, scenario),
        writtenKeys(app, scenario),
        await keyAdder(app, name, lineOptions)),
      h('div', { class: figures.stale ? 'stale' : null },
        effects ? effectTable(effects, idOf('effects', name)) : h('p', { class: 'empty' }, 'Working it out…'))));
}

/**
 * @param {App} app
 * @param {Scenario[]} scenarios
 */
function newScenario(app, scenarios) {
  const input = h('input', { id: 'new-scenario', type: 'text', placeholder: 'Its name', 'aria-label': 'New scenario' });
  /** @param {Event} event */
  const add = async (event) => {
    event.preventDefault();
    const name = input.value.trim();
    if (name === '') {
      app.refuse(input, 'Give the scenario a name.');
    } else if (scenarios.some((one) => one.name === name)) {
      app.refuse(input, `There is already a scenario “${name}”.`);
    } else if (await app.edit([{ table: ['scenarios', name], key: 'inflation', action: 'set', value: 0 }], input)) {
      input.value = '';
    }
  };
  return h('form', { class: 'toolbar', onsubmit: add },
    input,
    h('button', { id: 'add-scenario' }, 'Add a scenario'),
    h('span', { class: 'hint' }, 'The whole review is run again under each. The reserve that is held stays as it is.'));
}

/**
 * @param {App} app
 * @param {Figures} figures
 */
function sensitivitiesCard(app, figures) {
  if (!figures.data) return card('Sensitivities', h('p', { class: 'empty' }, 'Working out the whole review…'));
  const all = figures.data.sensitivities;
  const { name, columns } = all.find((one) => one.name === sensitiveLine) || all[0];
  const [subjects, changes, reserves, values] = columns.map((column) => column.values);
  const reach = Math.max(...values.map((value) => Math.abs(Number(value))));
  const x = scale(-reach, reach, 0, 100);
  const rows = subjects.map((subject, k) => {
    const value = Number(values[k]);
    const style = { 'margin-left': `${x(Math.min(0, value))}%`, width: `${Math.abs(x(value) - x(0))}%` };
    return h('tr', null,
      h('th', { scope: 'row' }, subject),
      h('td', null, changes[k]),
      h('td', { class: 'number' }, change(Number(reserves[k]))),
      h('td', { class: 'number' }, change(value)),
      h('td', { class: 'track' }, h('div', { class: value > 0 ? 'up' : 'down', style })));
  });
  /** @type {[string, string][]} */
  const lines = all.map((one) => [one.name, one.name || 'all lines']);
  const tools = all.length > 1 && choiceInput({ id: 'sensitive', 'aria-label': 'Line' }, lines, name, (choice) => {
    sensitiveLine = choice;
    app.redraw();
  });
  const headings = ['Subject', 'Change', 'Reserve', 'Present value', ''];
  return card({ title: 'Sensitivities', hint: 'One thing changed in the selected payments', tools },
    h('table', { id: 'sensitivities', class: ['table', figures.stale && 'stale'] },
      h('thead', null, h('tr', null, headings.map((words, k) =>
        h('th', { scope: 'col', class: k > 1 ? 'number' : null }, words)))),
      h('tbody', null, rows)));
}

/** @param {App} app */
export async function render(app) {
  /** @type {{scenarios: Scenario[], line_options: import('../types.js').Option[]}} */
  const data = await app.view('scenarios');
  /** @type {Figures} */
  const figures = app.later('scenario_figures');
  const cards = await Promise.all(data.scenarios.map((one) => scenarioCard(app, one, data.line_options, figures)));
  return h('div', { class: 'stack' }, newScenario(app, data.scenarios), cards, sensitivitiesCard(app, figures));
}
