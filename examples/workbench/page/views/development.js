// One method of one line: its link ratios, its factors and its tail.

import { claimsCard } from '../claims.js';
import { methodOptions, optionControls, textInput } from '../controls.js';
import { card, h, idOf, remarkList, segmented } from '../dom.js';
import { amount, percent } from '../format.js';
import { grid } from '../grid.js';
import { canExclude, editOf } from './development/edits.js';
import { factorRows } from './development/factors.js';
import { nameOfCause, RatioMap } from './development/ratios.js';
import { tailCard } from './development/tail.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('./development/types.js').Development} Development */
/** @typedef {import('./development/ratios.js').Tool} Tool */

export const styles = 'views/development.css';

/** @type {[string, string][]} */
export const keys = [
  ['Enter', 'Leave out a link ratio or put it back; choose an average'],
  ['D', 'The same for the ratio’s diagonal, as Shift and a click does'],
  ['O', 'The same for its origin'],
  ['M', 'Show the claims that moved it, as a right click does'],
];

/** @type {Tool} What a click on a link ratio does. */
let tool = 'Ratio';
let showsAllAverages = false;
/** @type {{line: string, origin: string, lag: string} | null} The cell whose claims are open. */
let opened = null;

const curveOptions = ['tail-fit-from', 'tail-fit-to', 'tail-periods', 'tail-attach'];

/** @type {Record<string, string>} */
const basisWords = {
  pattern: 'follows a pattern that is given, so there is no average or tail to choose. Reset “pattern” below to select from these ratios.',
  pooled: 'takes one pattern from all the lines added together. These ratios are this line’s alone, and its options below act on the sum.',
  model: 'does not rest on selected factors, so there is no average or tail curve to choose.',
};

/**
 * @param {App} app
 * @param {Development} data
 */
function summary(app, data) {
  const line = app.state.lines.find((one) => one.name === data.line);
  /** @type {(id: string, title: string, figure: import('../dom.js').Child) => Element} */
  const fact = (id, title, figure) => h('p', { class: 'fact' }, title, h('b', { id }, figure));
  return h('div', { class: 'toolbar' },
    segmented('method', 'Method', line ? line.methods : [], data.method, (method) => app.go({ method })),
    h('span', { class: 'muted' }, `${data.kind} on ${data.measure}`),
    h('span', { class: 'spacer' }),
    fact('method-reserve', 'This method’s reserve', amount(data.reserve)),
    fact('method-weight', 'Its weight',
      h('a', { href: app.link({ view: 'selection' }), title: 'Each origin counts by its reserve' }, percent(data.weight, 0))),
    fact('selected-reserve', 'Selected', amount(line && line.reserve)));
}

/**
 * What must be known before a click is understood.
 * @param {App} app
 * @param {Development} data
 */
function notices(app, data) {
  const release = h('button', { id: 'release-hold', class: 'small' }, 'Release the hold on this line');
  release.addEventListener('click', () => app.edit([{ line: data.line, key: 'hold', action: 'set', value: 'none' }], release));
  const isWeightless = data.origins.every((origin) => origin.weight === 0);
  /** @type {(kind: string, badge: string, ...words: import('../dom.js').Child[]) => Element} */
  const notice = (kind, badge, ...words) => h('li', null, h('span', { class: ['badge', kind] }, badge), h('span', null, ...words));
  const all = [
    data.error && notice('error', 'not fitted', data.error),
    data.held && notice('accent', 'held', 'The factors are held from the last review. What you select here sets the errors, but not the pattern. ', release),
    data.hold === 'ultimates' && notice('accent', 'held', 'The ultimates are held from the last review, whatever the factors. ', release),
    isWeightless && notice('', 'no weight', `${data.method} has no weight, so a change here does not move the selected reserve.`),
    data.basis !== 'link-ratios' && notice('', 'note', `${data.kind} ${basisWords[data.basis]}`,
      data.basis === 'model' && canExclude(data) && ' What you leave out is left out of its fit.'),
    data.capped && notice('', 'capped', 'These ratios are without the large claims’ excess and any events, which are reserved apart.'),
    data.restated && notice('', 'restated', 'These ratios are of the triangle as this method restates it.'),
    ...data.remarks.filter((remark) => remark.level === 'warning').map((remark) => notice('warning', 'warning', remark.text)),
  ].filter(Boolean);
  return all.length > 0 && h('ul', { id: 'method-notices', class: 'remarks card' }, all);
}

/** @param {Development} data */
function headings(data) {
  const behind = 'No origin has still to take this step, so its factor projects nothing.';
  return h('thead', null, h('tr', null,
    h('th', { scope: 'col' }, 'Origin'),
    data.steps.map((step, k) => {
      const isBehind = k < data.first_step_ahead;
      return h('th', { scope: 'col', class: isBehind ? 'behind' : null, 'data-about': isBehind ? behind : null }, step.label);
    }),
    h('th', { scope: 'col', class: 'aside reserve' }, 'Reserve'),
    h('th', { scope: 'col', class: 'aside weight' }, 'Weight')));
}

function legend() {
  return h('p', { class: 'key', 'aria-hidden': true },
    h('span', { class: 'ratio low' }, 'low'), h('span', { class: 'ratio high' }, 'high'),
    h('span', { class: 'ratio by-hand' }, 'left out'), h('span', { class: 'ratio by-rule' }, 'by a rule'));
}

/**
 * @param {App} app
 * @param {Development} data
 */
function ratioCard(app, data) {
  const map = new RatioMap(app, data, () => tool, (origin, lag) => {
    opened = { line: data.line, origin, lag };
    app.redraw();
  });
  const table = grid(h('table', { id: 'ratios', 'aria-label': 'Link ratios and factors' },
    headings(data), map.body(), factorRows(app, data, showsAllAverages)));

  const advice = canExclude(data) ? 'Click a ratio or an origin to leave it out, and again to put it back. Shift takes its diagonal.' : '';
  const about = h('p', { id: 'about', class: 'hint' }, advice);
  /** @param {Event} event */
  const explain = ({ target }) => {
    const source = target instanceof Element && target.closest('[data-about]');
    about.textContent = (source && source.getAttribute('data-about')) || advice;
  };
  for (const type of ['mouseover', 'mouseleave', 'focusin']) table.addEventListener(type, explain);

  const more = h('button', { id: 'more-averages', class: 'quiet small' }, showsAllAverages ? 'Fewer averages' : 'More averages');
  more.addEventListener('click', () => {
    showsAllAverages = !showsAllAverages;
    app.redraw();
  });
  const tools = segmented('tool', 'What a click on a ratio takes', ['Ratio', 'Diagonal', 'Claims'], tool, (chosen) => {
    tool = /** @type {Tool} */ (chosen);
    app.redraw();
  });
  return card({ title: 'Link ratios', hint: legend(), tools: [more, h('span', { class: 'hint' }, 'A click takes'), tools] },
    h('div', { id: idOf('ratios-frame', data.line), class: 'scroll ratios-frame' }, table),
    about,
    data.no_last && h('p', { class: 'hint' }, `No factors of the last review are shown: ${data.no_last}`));
}

/**
 * @param {App} app
 * @param {Development} data
 */
function openedClaims(app, data) {
  if (!opened || opened.line !== data.line) return null;
  return claimsCard(app, { ...opened, measure: data.measure, capped: data.capped }, () => {
    opened = null;
    app.redraw();
  });
}

/**
 * Each exclusion once, with its reason.
 * @param {App} app
 * @param {Development} data
 */
function exclusionCard(app, data) {
  const causes = data.ratios.flatMap((ratio) => ratio.left_out || []).filter((cause) => cause.item);
  const rows = [...new Map(causes.map((cause) => [nameOfCause(cause), cause]))].map(([name, { option, item, reason }]) => {
    const back = h('button', { id: idOf('put-back', option, item), class: 'quiet small' }, 'Put back');
    back.addEventListener('click', () => app.edit([editOf(data, option, 'drop', item)], back));
    const input = textInput({ id: idOf('reason', option, item), 'aria-label': `Reason for ${name}`, value: reason, placeholder: 'Why?' },
      (text, box) => {
        if (text) app.edit([{ ...editOf(data, option, 'add', item), reason: text }], box);
        else box.value = reason;
      });
    return h('tr', null, h('th', { scope: 'row' }, name), h('td', null, input), h('td', null, back));
  });
  return rows.length > 0 && card('Left out', h('table', { class: 'table exclusions' }, h('tbody', null, rows)));
}

/** @param {App} app */
export async function render(app) {
  const line = app.state.lines.find((one) => one.name === app.place.line);
  if (!line || line.methods.length === 0) return h('p', { class: 'empty' }, 'This line has no method. Add one under Selection.');
  const target = { line: line.name, method: line.methods.includes(app.place.method) ? app.place.method : line.methods[0] };
  /** @type {[Development, {options: import('../types.js').Option[]}]} */
  const [data, { options }] = await Promise.all([app.view('development', target), app.view('options', target)]);

  const selects = data.basis === 'link-ratios';
  const ofCurve = options.filter(({ name }) => curveOptions.includes(name)).map((option) => ({ ...option, group: '' }));
  const elsewhere = selects ? ['tail', ...curveOptions] : [];
  const notes = remarkList(data.remarks.filter((remark) => remark.level === 'note'));
  return h('div', { class: 'stack development' },
    summary(app, data),
    notices(app, data),
    h('div', { class: 'beside-claims' }, ratioCard(app, data), openedClaims(app, data)),
    selects && tailCard(app, data, data.tail.curve && optionControls(app, ofCurve, target)),
    exclusionCard(app, data),
    card('Options', await methodOptions(app, target.line, target.method, data.tail.curve ? elsewhere : elsewhere.slice(0, 1))),
    notes && card('Notes', notes));
}
