// Where a method stands in the review: its reserve, its weight, any hold, and its warnings.

import { h, remarkList, segmented } from '../../dom.js';
import { amount, percent } from '../../format.js';
import { canExclude } from './edits.js';

/** @typedef {import('../../dom.js').Child} Child */
/** @typedef {import('../../types.js').App} App */
/** @typedef {import('./types.js').Development} Development */

/** @type {Record<string, string>} */
const basisWords = {
  pattern: 'follows a given pattern, so there is no average or tail to choose. Empty “pattern” below to select here.',
  pooled: 'takes one pattern from the sum of all the lines, which its options act on. These ratios are this line’s.',
  model: 'has no selected factors, so there is no average or tail curve to choose.',
};

/**
 * @param {App} app
 * @param {Development} data
 */
export function summary(app, data) {
  const line = app.state.lines.find((one) => one.name === data.line);
  /** @type {(id: string, title: string, figure: Child) => Element} */
  const fact = (id, title, figure) => h('p', { class: 'fact' }, title, h('b', { id }, figure));
  const link = { href: app.link({ view: 'selection' }), title: 'Each origin counts by its reserve' };
  return h('div', { class: 'toolbar' },
    segmented('method', 'Method', line ? line.methods : [], data.method, (method) => app.go({ method })),
    h('span', { class: 'muted' }, `${data.kind} on ${data.measure}`),
    h('span', { class: 'spacer' }),
    fact('own-reserve', 'This method’s reserve', amount(data.reserve)),
    fact('own-weight', 'Its weight', h('a', link, percent(data.weight, 0))),
    fact('selected-reserve', 'Selected', amount(line && line.reserve)));
}

/**
 * @param {string} badge
 * @param {...Child} words
 */
function notice(badge, ...words) {
  return h('li', null, h('span', { class: ['badge', badge === 'held' && 'accent'] }, badge), h('span', null, ...words));
}

/**
 * @param {App} app
 * @param {Development} data
 */
function holdNotice(app, { line, method, hold, held }) {
  if (hold === 'none') return null;
  const release = h('button', { id: 'release-hold', class: 'small' }, 'Release this line');
  release.addEventListener('click', () => app.edit([{ line, key: 'hold', action: 'set', value: 'none' }], release));
  if (hold === 'ultimates') return notice('held', 'The ultimates are held from the last review. ', release);
  if (!held) return notice('held', `This line’s factors are held, but not those of ${method}. `, release);
  return notice('held', 'The factors are held from the last review, whatever you select here. ', release);
}

/**
 * What must be known before a click is understood.
 * @param {App} app
 * @param {Development} data
 */
export function notices(app, data) {
  const isWeightless = data.origins.every((origin) => origin.weight === 0);
  const all = [
    holdNotice(app, data),
    isWeightless && notice('no weight', `${data.method} has no weight, so it does not move the selected reserve. `,
      h('a', { id: 'give-weight', href: app.link({ view: 'selection' }) }, 'Give it weight in Selection')),
    data.basis !== 'link-ratios' && notice('note', `${data.kind} ${basisWords[data.basis]}`,
      data.basis === 'model' && canExclude(data) && ' What you leave out is left out of its fit.'),
    data.kind === 'expected-loss' && notice('note', 'Its ultimates are priors. Factors set only when they are paid.'),
    data.capped && notice('capped', 'These ratios are without any excess or event that is reserved apart.'),
    data.restated && notice('restated', 'These ratios are of the triangle as this method restates it.'),
    data.given.includes('select-origin') && notice('note', 'Some origins have factors of their own: see the options.'),
  ].filter(Boolean);
  return all.length > 0 && h('ul', { id: 'own-notices', class: 'remarks card' }, all);
}

/**
 * They come and go with a click, so they stand beneath the ratios, which must not move.
 * @param {Development} data
 */
export function warnings({ method, error, remarks }) {
  const all = remarks.filter((remark) => remark.level === 'warning');
  if (error) all.push({ code: '', level: 'warning', where: {}, text: `${method} is not fitted: ${error}` });
  return all.length > 0 && h('div', { id: 'own-warnings', class: 'card' }, remarkList(all));
}
