// The keys of the review file that a scenario changes, and the way to add another.

import { choiceInput, optionInput } from '../../controls.js';
import { h, idOf } from '../../dom.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('../../types.js').Option} Option */

/**
 * @typedef {object} Scenario
 * @property {string} name
 * @property {Record<string, number>} rates
 * @property {string} reason
 * @property {Record<string, any>} keys The rest of its table, as the file has it.
 */

/** The scenario that a key is being added to, and what has been chosen for that. */
const adding = { scenario: '', line: '', part: '', key: '' };

/** @param {unknown} value */
function isTable(value) {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/**
 * Each value in a table, however deep. Weights and a method's option are one value each.
 * @param {Record<string, any>} table
 * @param {string[]} path
 * @returns {{path: string[], key: string, value: unknown}[]}
 */
function leavesOf(table, path) {
  return Object.entries(table).flatMap(([key, value]) => {
    const isWhole = !isTable(value) || key === 'weights' || path[path.length - 2] === 'methods';
    if (!isWhole) return leavesOf(value, [...path, key]);
    return [{ path, key, value: isTable(value) && 'value' in value ? value.value : value }];
  });
}

/**
 * A description of a key that is already written, from its value.
 * @param {string} name
 * @param {unknown} value
 * @returns {Option}
 */
function writtenOption(name, value) {
  let kind = name === 'weights' || isTable(value) ? 'origin_values' : 'number';
  if (typeof value === 'string' && name !== 'weights') kind = 'word';
  if (typeof value === 'boolean') kind = 'flag';
  if (Array.isArray(value)) kind = value.every((item) => typeof item === 'number') ? 'numbers' : 'words';
  const blank = { form: '', choices: [], help: '', group: '', required: false, default: null };
  return { ...blank, name, kind, value, source: 'own' };
}

/**
 * @param {App} app
 * @param {Scenario} scenario
 */
export function writtenKeys(app, { name, keys }) {
  return leavesOf(keys, []).map(({ path, key, value }) => {
    const target = { table: ['scenarios', name, ...path] };
    const input = optionInput(app, writtenOption(key, value), target);
    const words = [...path.filter((part) => part !== 'lines' && part !== 'methods'), key];
    return h('div', { class: 'scenario-key' },
      h('label', { for: input.id, title: [...path, key].join('.') }, words.join(' › ')),
      input,
      h('button', {
        id: `${input.id}-remove`,
        class: 'quiet small',
        onclick: () => app.edit([{ ...target, key, action: 'remove' }], input),
      }, 'Remove'));
  });
}

/**
 * Three lists lead to an option, whose own control then writes it into the scenario.
 * @param {App} app
 * @param {string} scenario
 * @param {Option[]} lineOptions
 */
export async function keyAdder(app, scenario, lineOptions) {
  const id = idOf('add-key', scenario);
  /** @type {(change: Partial<typeof adding>) => void} */
  const choose = (change) => {
    Object.assign(adding, change);
    app.redraw();
  };
  if (adding.scenario !== scenario) {
    const open = () => choose({ scenario, line: app.place.line, part: '', key: '' });
    return h('p', null, h('button', { id, class: 'quiet small', onclick: open }, 'Change a line or a method…'));
  }

  const line = app.state.lines.find(({ name }) => name === adding.line) || app.state.lines[0];
  const method = line.methods.includes(adding.part) ? adding.part : '';
  /** @type {Option[]} */
  const options = method ? (await app.view('options', { line: line.name, method })).options : lineOptions;
  const option = options.find(({ name }) => name === (adding.key || 'tail')) || options[0];
  /** @type {App['edit']} */
  const edit = async (edits, control) => {
    const isDone = await app.edit(edits, control);
    if (isDone) choose({ scenario: '' });
    return isDone;
  };
  const input = optionInput({ ...app, edit }, { ...option, value: null, source: 'default' },
    { table: ['scenarios', scenario], line: line.name, method });
  input.id = `${id}-value`;
  /** @type {[string, string][]} */
  const parts = line.methods.map((name) => [name, `method ${name}`]);

  return h('div', { class: 'key-adder' },
    h('div', { class: 'toolbar' },
      choiceInput({ id, 'aria-label': 'Line' }, app.state.lines.map(({ name }) => name), line.name,
        (choice) => choose({ line: choice })),
      choiceInput({ id: `${id}-method`, 'aria-label': 'Method' }, [['', 'the line itself'], ...parts], method,
        (choice) => choose({ part: choice, key: '' })),
      choiceInput({ id: `${id}-key`, 'aria-label': 'Key' }, options.map(({ name }) => name), option.name,
        (choice) => choose({ key: choice })),
      input,
      h('button', { id: `${id}-cancel`, class: 'quiet small', onclick: () => choose({ scenario: '' }) }, 'Cancel')),
    h('p', { class: 'hint' }, option.help));
}
