// A line's methods: their options, and adding and removing one.

import { swatch } from '../../chart.js';
import { choiceInput, methodOptions, valueOf } from '../../controls.js';
import { card, fill, h, idOf, remarkList } from '../../dom.js';
import { doubtOfRatio } from '../../doubts.js';
import { amount } from '../../format.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('./types.js').CatalogueEntry} CatalogueEntry */
/** @typedef {import('./types.js').Method} Method */
/** @typedef {import('./types.js').Sheet} Sheet */

/** The method whose options are open, or nothing. */
let opened = '';
let isAdding = false;
/** The entry of the catalogue that is in hand. */
let picked = 'bf';
/** @type {Map<string, string>} What its form holds, by id, which outlasts a new drawing. */
const entered = new Map();

/**
 * A default goes from every line, with each line's changes to it.
 * @param {App} app
 * @param {Sheet} sheet
 * @param {Method} method
 */
function removeButton(app, sheet, method) {
  const line = method.is_default ? '' : app.place.line;
  const remove = () => {
    const weighted = sheet.origins.filter(({ choice }) => Object.keys(choice.value).includes(method.name));
    if (weighted.length > 0) {
      const others = weighted.length > 1 ? ` and ${weighted.length - 1} more` : '';
      app.refuse(button, `It has weight in ${weighted[0].label}${others}. Select other methods there first.`);
    } else {
      app.edit([{ line, method: method.name, action: 'remove' }], button);
    }
  };
  const words = method.is_default && app.state.lines.length > 1 ? 'Remove from every line' : 'Remove';
  const button = h('button', { id: idOf('remove', method.name), class: 'small', onclick: remove }, words);
  return button;
}

/**
 * Its priors are set by origin, under the table.
 * @param {App} app
 * @param {Sheet} sheet
 * @param {Method} method
 */
async function methodDetails(app, sheet, method) {
  const except = method.has_prior ? ['loss-ratio', 'loss-ratios'] : [];
  const target = { line: app.place.line, method: method.name };
  const described = await app.view('options', target);
  const options = methodOptions(app, described.options, target, except);
  options.querySelector('details')?.toggleAttribute('open', true);
  return h('div', { class: 'method-options' }, removeButton(app, sheet, method), options);
}

/**
 * @param {App} app
 * @param {Sheet} sheet
 * @param {Method} method
 * @param {number} k
 */
async function methodItem(app, sheet, method, k) {
  const { name } = method;
  const isOpen = opened === name;
  const toggle = () => {
    opened = isOpen ? '' : name;
    app.redraw();
  };
  return h('li', null,
    h('div', { class: 'toolbar' },
      swatch({ kind: 'points', colour: k }),
      h('strong', null, name),
      h('span', { class: 'hint summary', title: method.summary }, `${method.model} on ${method.measure} · ${method.summary}`),
      !method.error && h('span', { class: 'number' }, h('span', { class: 'hint' }, 'reserve '),
        amount(sheet.total.methods[k].reserve)),
      h('a', { id: idOf('factors', name), href: app.link({ view: 'development', method: name }) }, 'Development'),
      h('button', { id: idOf('open', name), class: 'small', 'aria-expanded': isOpen, onclick: toggle }, 'Options')),
    method.error && h('ul', { class: 'remarks' },
      h('li', null, h('span', { class: 'badge error' }, 'no fit'), h('span', null, method.error))),
    remarkList(method.warnings),
    isOpen && await methodDetails(app, sheet, method));
}

/**
 * @param {App} app
 * @param {string} model
 * @param {string} measure
 * @param {boolean} isForAll
 */
function freeName(app, model, measure, isForAll) {
  const lines = app.state.lines.filter((line) => isForAll || line.name === app.place.line);
  const taken = lines.flatMap((line) => line.methods);
  const stem = measure === 'incurred' ? `${model}-incurred` : model;
  let name = stem;
  for (let count = 2; taken.includes(name); count += 1) name = `${stem}-${count}`;
  return name;
}

/**
 * @param {App} app
 * @param {CatalogueEntry} entry
 */
function addingForm(app, entry) {
  const name = h('input', { id: 'add-name', type: 'text', autocomplete: 'off', spellcheck: 'false' });
  const suggest = () => {
    name.placeholder = freeName(app, entry.name, measure.value, scope.value === 'all');
  };
  const measure =
    choiceInput({ id: 'add-measure' }, entry.takes_incurred ? ['paid', 'incurred'] : ['paid'], 'paid', suggest);
  const scope = choiceInput({ id: 'add-scope' }, [['own', 'this line'], ['all', 'every line']], 'own', suggest);
  const asked = entry.asks.map((option) => ({
    option,
    input: h('input', { id: idOf('add', option.name), type: 'text', placeholder: option.form, required: true }),
  }));
  for (const control of [name, measure, scope, ...asked.map(({ input }) => input)]) {
    control.value = entered.get(control.id) ?? control.value;
    control.addEventListener('input', () => entered.set(control.id, control.value));
  }
  suggest();
  const button = h('button', { id: 'add-confirm', class: 'primary' }, `Add ${entry.name}`);

  /** @param {Event} event */
  const submit = async (event) => {
    event.preventDefault();
    const method = name.value.trim() || name.placeholder;
    const isForAll = scope.value === 'all';
    if (freeName(app, method, 'paid', isForAll) !== method) return app.refuse(name, `There is a method “${method}” already.`);
    const doubtful = asked.find(({ option, input }) => option.name === 'loss-ratio' && doubtOfRatio(input.value));
    if (doubtful) return app.refuse(doubtful.input, doubtOfRatio(doubtful.input.value));
    const value = {
      method: entry.name,
      ...(measure.value === 'paid' ? {} : { measure: measure.value }),
      ...Object.fromEntries(asked.map(({ option, input }) => [option.name, valueOf(option, input.value.trim())])),
    };
    const line = isForAll ? '' : app.place.line;
    if (!await app.edit([{ line, method, action: 'set', value }], button)) return undefined;
    isAdding = false;
    entered.clear();
    document.getElementById('add-method')?.focus();
    return app.redraw();
  };
  /** @type {(words: string, control: Element, help?: string) => Element} */
  const field = (words, control, help) => h('div', { class: 'option' },
    h('label', { for: control.id }, words), control, h('span'), help && h('p', { class: 'hint' }, help));
  return h('form', { class: 'stack', onsubmit: submit },
    h('p', null, entry.summary),
    asked.map(({ option, input }) => field(option.name, input, option.help)),
    entry.takes_incurred && field('Fitted to', measure),
    field('Name', name),
    app.state.lines.length > 1 && field('For', scope),
    h('div', null, button));
}

/**
 * Those that suit the data come first.
 * @param {App} app
 */
async function catalogue(app) {
  /** @type {CatalogueEntry[]} */
  const entries = await app.view('catalogue', { line: app.place.line });
  const form = h('div');
  /** @type {(entry: CatalogueEntry) => Element} */
  const item = (entry) => h('label', { class: entry.lacks.length > 0 ? 'muted' : null },
    h('input', { id: idOf('model', entry.name), type: 'radio', name: 'model', checked: entry.name === picked,
      disabled: entry.lacks.length > 0, onchange: () => pick(entry) }),
    h('strong', null, entry.name),
    h('span', { class: 'hint summary', title: entry.summary }, entry.summary),
    entry.lacks.length > 0 ? h('span', { class: 'badge warning' }, `needs ${entry.lacks.join(', ')}`) : null);
  /** @param {CatalogueEntry} entry */
  const pick = (entry) => {
    if (picked !== entry.name) entered.clear();
    picked = entry.name;
    fill(form, addingForm(app, entry));
  };
  const sorted = [...entries].sort((a, b) => Math.sign(a.lacks.length) - Math.sign(b.lacks.length));
  pick(sorted.find((entry) => entry.name === picked && entry.lacks.length === 0) || sorted[0]);
  return h('div', { class: 'catalogue' },
    h('div', { id: 'models', class: 'scroll', role: 'radiogroup', 'aria-label': 'The catalogue' }, sorted.map(item)),
    form);
}

/**
 * @param {App} app
 * @param {Sheet} sheet
 */
export async function methodsCard(app, sheet) {
  const toggle = () => {
    isAdding = !isAdding;
    app.redraw();
  };
  const tools = h('button', { id: 'add-method', 'aria-expanded': isAdding, onclick: toggle },
    isAdding ? 'Cancel' : 'Add a method');
  return card({ title: 'Methods', tools },
    isAdding && await catalogue(app),
    h('ul', { class: 'method-list' },
      await Promise.all(sheet.methods.map((method, k) => methodItem(app, sheet, method, k)))));
}
