// Controls that edit the review file. One for an option is made from that option's description.

import { h, idOf } from './dom.js';
import { doubtOfOption } from './doubts.js';
import { heading, parseNumber } from './format.js';

/** @typedef {import('./types.js').App} App */
/** @typedef {import('./types.js').Edit} Edit */
/** @typedef {import('./types.js').Option} Option */

/**
 * A box for text. Enter or leaving it commits, and Escape puts back what it held.
 * @param {import('./dom.js').Attributes} attributes With an `id`, a `value` and a label.
 * @param {(text: string, input: HTMLInputElement) => void} commit
 */
export function textInput(attributes, commit) {
  const input = h('input', { type: 'text', autocomplete: 'off', spellcheck: 'false', ...attributes });
  input.addEventListener('change', () => commit(input.value.trim(), input));
  input.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') input.value = input.defaultValue;
  });
  return input;
}

/**
 * The same for a number. `commit` is given null if the box is emptied.
 * @param {App} app
 * @param {import('./dom.js').Attributes} attributes
 * @param {(value: number | null, input: HTMLInputElement) => void} commit
 * @param {(text: string) => string} [doubt] Why a number is refused, if it is.
 */
export function numberInput(app, attributes, commit, doubt = () => '') {
  return textInput({ class: 'number', inputmode: 'decimal', ...attributes }, (text, input) => {
    const value = parseNumber(text);
    if (value === null && text !== '') app.refuse(input, `“${text}” is not a number. Write one as 1.05, 1,250 or 70%.`);
    else if (doubt(text)) app.refuse(input, doubt(text));
    else commit(value, input);
  });
}

/**
 * A list to choose from. A choice is its value, or its value and its words.
 * @param {import('./dom.js').Attributes} attributes
 * @param {(string | [string, string])[]} choices
 * @param {string} chosen
 * @param {(choice: string, select: HTMLSelectElement) => void} commit
 */
export function choiceInput(attributes, choices, chosen, commit) {
  const select = h('select', attributes, choices.map((choice) => {
    const [value, words] = typeof choice === 'string' ? [choice, choice] : choice;
    return h('option', { value, selected: value === chosen }, words);
  }));
  select.addEventListener('change', () => commit(select.value, select));
  return select;
}

/**
 * A value as it is typed: '2021:12, 2022:24' for a list, and '24=1.15, 36=1.05' for a table.
 * @param {unknown} value
 */
function textOf(value) {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.join(', ');
  if (typeof value === 'object') return Object.entries(value).map((pair) => pair.join('=')).join(', ');
  return String(value);
}

/**
 * What was typed, in the shape of the option's kind. What has no such shape is left as text, for
 * the library to refuse in its own words.
 * @param {Option} option
 * @param {string} text
 */
export function valueOf(option, text) {
  /** @type {(word: string) => number | string} */
  const number = (word) => {
    const value = parseNumber(word);
    return value === null ? word.trim() : value;
  };
  // A whole number that may be too large for a double, such as a seed, is described as a word.
  if (option.kind === 'word') return option.form === 'N' && Number.isSafeInteger(number(text)) ? number(text) : text;
  if (option.kind === 'number' || option.kind === 'whole') return number(text);
  const items = text.split(',').map((item) => item.trim()).filter(Boolean);
  if (option.kind === 'words' || option.kind === 'cells') return items;
  const isSeries = option.kind === 'origin_values' && items.every((item) => parseNumber(item) !== null);
  if (option.kind === 'numbers' || isSeries) return items.map(number);
  const pairs = items.map((item) => item.split('='));
  const table = Object.fromEntries(pairs.map(([key, value = '']) => [key.trim(), number(value)]));
  const isTable = pairs.every((pair) => pair.length === 2) && Object.keys(table).length === pairs.length;
  return isTable ? table : text;
}

/**
 * The control alone, without its name or help.
 * @param {App} app
 * @param {Option} option
 * @param {Edit} target The table that it is in, such as `{ line, method }`.
 */
export function optionInput(app, option, target) {
  const id = idOf('option', target.line || '', target.method || '', ...(target.table || []), option.name);
  const attributes = { id, 'aria-label': option.name, title: option.help };
  /** @type {(value: unknown, control: Element) => void} */
  const set = (value, control) => {
    app.edit([{ ...target, key: option.name, action: 'set', value }], control);
  };
  /** @type {(control: Element) => void} */
  const clear = (control) => {
    if (option.source === 'inherited') set(false, control);
    else app.edit([{ ...target, key: option.name, action: 'remove' }], control);
  };

  if (option.kind === 'flag') {
    const box = h('input', { ...attributes, type: 'checkbox', checked: option.value === true });
    box.addEventListener('change', () => set(box.checked, box));
    return box;
  }
  if (option.kind === 'word' && option.choices.length > 0) {
    /** @type {(string | [string, string])[]} */
    const choices = option.default === null ? [['', '(not given)'], ...option.choices] : option.choices;
    return choiceInput(attributes, choices, textOf(option.value === null ? option.default : option.value),
      (choice, select) => (choice ? set(choice, select) : clear(select)));
  }
  const placeholder = textOf(option.default) || option.form;
  return textInput({ ...attributes, value: textOf(option.value), placeholder }, (text, input) => {
    const doubt = doubtOfOption(option.name, text);
    if (doubt) app.refuse(input, doubt);
    else if (text) set(valueOf(option, text), input);
    else clear(input);
  });
}

/**
 * A row with an option's name, its control, where its value is from, and its help.
 * @param {App} app
 * @param {Option} option
 * @param {Edit} target
 */
export function optionControl(app, option, target) {
  const input = optionInput(app, option, target);
  input.setAttribute('aria-describedby', `${input.id}-help`);
  const reset = h('button', {
    id: `${input.id}-reset`,
    class: 'quiet small',
    'aria-label': `Reset ${option.name}`,
    onclick: () => app.edit([{ ...target, key: option.name, action: 'remove' }], input),
  }, 'Reset');
  const inherited = h('span', { class: 'badge', title: 'From the defaults for every line' }, 'inherited');
  return h('div', { class: ['option', option.source] },
    h('label', { for: input.id }, option.name),
    input,
    { own: reset, inherited, default: h('span') }[option.source],
    h('p', { id: `${input.id}-help`, class: 'hint' }, option.help));
}

/**
 * Controls for several options, under their headings.
 * @param {App} app
 * @param {Option[]} options
 * @param {Edit} target
 */
export function optionControls(app, options, target) {
  const groups = [...new Set(options.map((option) => option.group))];
  return h('div', { class: 'options' }, groups.map((group) => [
    group ? h('h3', null, heading(group)) : null,
    options.filter((option) => option.group === group).map((option) => optionControl(app, option, target)),
  ]));
}

/**
 * All the options of a line's method. Those that are given come first, and the rest are folded.
 * @param {App} app
 * @param {Option[]} options
 * @param {{line: string, method: string}} target
 * @param {string[]} except Those that the view has controls of its own for.
 */
export function methodOptions(app, options, { line, method }, except) {
  const shown = options.filter((option) => !except.includes(option.name));
  const given = shown.filter((option) => option.source !== 'default' || option.required);
  const others = shown.filter((option) => !given.includes(option));
  return h('div', null,
    optionControls(app, given.map((option) => ({ ...option, group: '' })), { line, method }),
    others.length > 0 && h('details', { id: idOf('options', method) },
      h('summary', { id: idOf('options', method, 'summary') }, given.length > 0 ? 'Other options' : 'Options'),
      optionControls(app, others, { line, method })));
}
