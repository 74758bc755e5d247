// The controls for the origins that are marked: weights, a figure by hand, priors and the reason.

import { choiceInput, numberInput, textInput } from '../../controls.js';
import { fill, h, idOf } from '../../dom.js';
import { doubtOfRatio } from '../../doubts.js';
import { general } from '../../format.js';
import { editsFor, entryOf, isAmount, isSame, renamed, rowsOf } from './entries.js';
import { weightsForm } from './weights.js';

/** @typedef {import('../../types.js').Edit} Edit */
/** @typedef {import('../../types.js').Option} Option */
/** @typedef {import('./entries.js').Choice} Choice */
/** @typedef {import('./entries.js').Run} Run */

/**
 * @typedef {object} Marked
 * @property {import('../../types.js').App} app
 * @property {import('./types.js').Sheet} sheet
 * @property {import('./entries.js').Line} line
 * @property {Run} run
 * @property {Map<string, Option[]>} priors The options of each method that has one.
 * @property {(from: number, to: number) => void} mark
 * @property {Map<string, string>} typed Weights that are not applied yet.
 * @property {(edits: Edit[] | ((sheet: import('./types.js').Sheet) => Edit[]), control: Element) => void} edit
 *   A function is given the sheet as it is once earlier changes are made.
 */

/** @type {(ratio: number) => string} */
const ratioText = (ratio) => `${general(100 * ratio)}%`;

/**
 * The choice of all the marked origins, if they have the same.
 * @param {Pick<Marked, 'sheet' | 'run'>} marked
 */
function commonChoice({ sheet, run }) {
  const { choice } = sheet.origins[run.first];
  return rowsOf(run).every((row) => isSame(sheet.origins[row].choice, choice)) ? choice : null;
}

/**
 * @param {Marked} marked
 * @param {Choice | null} choice Null: the inherited one.
 * @param {Element} control
 */
export function choose({ line, run, edit }, choice, control) {
  edit((sheet) => {
    const now = commonChoice({ sheet, run });
    return choice && now && isSame(now, choice) ? [] : editsFor({ ...line, entries: sheet.entries }, run, choice);
  }, control);
}

/** @param {Marked} marked */
function runControls({ line: { labels }, run, mark }) {
  return [
    choiceInput({ id: 'run-from', 'aria-label': 'From origin' }, labels, labels[run.first],
      (label) => mark(labels.indexOf(label), Math.max(run.last, labels.indexOf(label)))),
    'to',
    choiceInput({ id: 'run-to', 'aria-label': 'To origin' }, labels, labels[run.last],
      (label) => mark(Math.min(run.first, labels.indexOf(label)), labels.indexOf(label))),
    h('button', { id: 'run-all', class: 'quiet small', onclick: () => mark(0, labels.length - 1) }, 'All'),
  ];
}

/** @param {Marked} marked */
function reasonControls(marked) {
  const { line, run, sheet, edit } = marked;
  const entry = entryOf(line, run);
  if (!entry) {
    const { reason, source } = sheet.origins[run.first];
    const isShared = rowsOf(run).every((row) => sheet.origins[row].source === source);
    const words = isShared ? reason && h('q', null, reason) : 'These origins have several choices.';
    return h('span', { class: 'hint reason', title: isShared ? reason : null }, words);
  }
  const target = { line: line.name, origins: entry.origins, key: 'reason' };
  const attributes = { id: 'run-reason', class: 'reason', 'aria-label': 'Reason', placeholder: 'Reason' };
  const reason = textInput({ ...attributes, value: entry.reason },
    (value, input) => edit([value ? { ...target, action: 'set', value } : { ...target, action: 'remove' }], input));
  const canMove = entry.origins !== '' && entry.last === line.labels.length - 1;
  if (!canMove || isAmount(entry.choice) || entry.has_pattern) return reason;
  const box = h('input', { id: 'run-moves', type: 'checkbox', checked: entry.origins.startsWith('latest') });
  box.addEventListener('change', () => edit(renamed(line, entry, box.checked), box));
  const title = 'At later reviews, the choice is for the same number of the latest origins';
  return [reason, h('label', { title }, box, 'Always the latest')];
}

/** @param {Marked} marked */
function inheritButton(marked) {
  const button = h('button', {
    id: 'run-inherit',
    title: 'Go back to the line’s weights, or to the defaults (Delete)',
    disabled: editsFor(marked.line, marked.run, null).length === 0,
    onclick: () => choose(marked, null, button),
  }, 'Inherit');
  return button;
}

/**
 * An amount for several origins can only be an IBNR of zero.
 * @param {Marked} marked
 */
function byHandControls(marked) {
  const { app, run, sheet } = marked;
  const now = commonChoice(marked);
  /** @type {(key: string, value: number | null, input: Element) => void} */
  const commit = (key, value, input) => {
    const choice = value === null ? null : { key, value };
    if (choice && isAmount(choice) && run.first < run.last) {
      app.refuse(input, 'An amount is for one origin. Mark only that one.');
    } else choose(marked, choice, input);
  };
  /** @type {(key: string, format: (value: number) => string) => import('../../dom.js').Attributes} */
  const box = (key, format) =>
    ({ id: idOf('hand', key), value: now && now.key === key ? format(Number(now.value)) : '' });
  /** @type {(key: string, name: string) => Element} */
  const amountBox = (key, name) => h('label', null, name,
    numberInput(app, box(key, (value) => general(value, 15)), (value, input) => commit(key, value, input)));
  return [
    amountBox('ultimate', 'Ultimate'),
    amountBox('ibnr', 'IBNR'),
    sheet.origins.some((row) => row.premium !== null) && h('label', null, 'Loss ratio',
      numberInput(app, { ...box('loss-ratio', ratioText), class: 'number ratio' }, (value, input) =>
        commit('loss-ratio', value, input), doubtOfRatio)),
  ];
}

/**
 * One loss ratio for the whole line, with exceptions by origin.
 * @param {Marked} marked
 * @param {string} method
 * @param {Option[]} options
 */
function priorControl(marked, method, options) {
  const { line, run } = marked;
  const [all, each, amounts] =
    ['loss-ratio', 'loss-ratios', 'priors'].map((name) => options.find((one) => one.name === name));
  const listed = each ? each.value : null;
  const isTable = listed === null || (typeof listed === 'object' && !Array.isArray(listed));
  if (!all || !isTable || (amounts && amounts.value !== null)) return null;
  const byOrigin = new Map(Object.entries(listed || {}));
  const labels = rowsOf(run).map((row) => line.labels[row]);
  const ratios = new Set(labels.map((label) => (byOrigin.has(label) ? byOrigin.get(label) : all.value)));
  const target = { line: line.name, method };

  /** @type {(ratio: number | null) => Edit[]} */
  const edits = (ratio) => {
    const isForAll = labels.length === line.labels.length;
    const isException = !isForAll && ratio !== null && ratio !== all.value;
    const back = labels.filter((label) => byOrigin.has(label));
    /** @type {Edit[]} */
    const items = [];
    if (isException) {
      items.push({ ...target, key: 'loss-ratios', action: 'add',
        value: Object.fromEntries(labels.map((label) => [label, ratio])) });
    } else if (back.length > 0) {
      items.push({ ...target, key: 'loss-ratios', action: 'drop', value: back });
    }
    const action = ratio === null ? 'remove' : 'set';
    if (isForAll) items.unshift({ ...target, key: 'loss-ratio', action, value: ratio });
    return items;
  };
  const [ratio] = ratios;
  const attributes = {
    id: idOf('prior', method),
    class: 'number ratio',
    value: ratios.size === 1 && typeof ratio === 'number' ? ratioText(ratio) : '',
    placeholder: ratios.size > 1 ? 'several' : 'none',
  };
  return h('label', null, h('span', { title: method }, method),
    numberInput(marked.app, attributes, (value, input) => marked.edit(edits(value), input), doubtOfRatio));
}

/**
 * @param {Element} panel
 * @param {Marked} marked
 */
export function fillEditor(panel, marked) {
  const now = commonChoice(marked);
  const before = now && typeof now.value === 'object' ? now.value : {};
  const priors = [...marked.priors].map(([method, options]) => priorControl(marked, method, options)).filter(Boolean);
  fill(panel,
    h('h3', null, 'Origins'),
    h('div', { class: 'toolbar' }, runControls(marked), reasonControls(marked), inheritButton(marked)),
    h('h3', null, 'Weights'),
    weightsForm(marked.app, marked.sheet.methods, before, marked.typed,
      (value, control) => choose(marked, { key: 'weights', value }, control)),
    h('h3', null, 'By hand'),
    h('div', { class: 'toolbar' }, byHandControls(marked),
      priors.length > 0 && [h('h3', null, 'Prior loss ratio'), priors]));
}
