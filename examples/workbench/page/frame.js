// What is always in sight: the reserves, the lines and the tabs.

import { byId, h, idOf } from './dom.js';
import { change, isNil } from './figures.js';
import { amount, compact } from './format.js';
import { swap } from './swap.js';

/** @typedef {import('./types.js').App} App */
/** @typedef {import('./views.js').Tab} Tab */

/**
 * The file's name, without its folders.
 * @param {import('./types.js').State} state
 */
export function fileName(state) {
  return state.file.replace(/^.*[\\/]/, '');
}

/** @param {{reserve: number, saved_reserve: number | null}} figures */
function sinceSaving({ reserve, saved_reserve: saved }) {
  return reserve - (saved || 0);
}

/**
 * @param {string} id
 * @param {string} label
 * @param {{reserve: number, saved_reserve: number | null}} figures
 */
function figure(id, label, figures) {
  const moved = sinceSaving(figures);
  return h('div', null,
    h('dt', { class: 'clipped', title: label }, label),
    h('dd', null,
      h('strong', { id }, amount(figures.reserve)),
      !isNil(moved) && [change(moved, { id: `${id}-change` }), h('span', { class: 'hint' }, ' since saving')]));
}

/** @param {App} app */
function drawFigures({ state, place }) {
  const line = state.lines.length > 1 && state.lines.find(({ name }) => name === place.line);
  const label = [line ? 'Total reserve' : 'Reserve', state.currency].filter(Boolean).join(', ');
  swap(byId('figures'), [line && figure('line-reserve', line.name, line), figure('reserve', label, state)]);
}

/**
 * @param {App} app
 * @param {Tab} tab
 */
function drawLines({ state, place, link }, tab) {
  const isLarge = state.lines.some(({ reserve }) => Math.abs(reserve) >= 1e8);
  const items = state.lines.map((line) => {
    const href = link({ line: line.name, view: tab.ofLine ? tab.name : 'development' });
    const current = line.name === place.line ? 'true' : null;
    const moved = sinceSaving(line);
    return h('li', null, h('a', { id: idOf('line', line.name), href, title: line.name, 'aria-current': current },
      h('span', { class: 'clipped' }, line.name),
      h('span', { class: 'number' }, isLarge ? compact(line.reserve) : amount(line.reserve)),
      !isNil(moved) && [h('span'), change(moved, { title: 'Since saving' })]));
  });
  byId('lines').hidden = state.lines.length === 1;
  swap(byId('lines'), [h('h3', null, h('span', null, 'Line'), h('span', null, 'Reserve')), h('ul', null, items)]);
}

/**
 * @param {App} app
 * @param {Tab[]} tabs
 */
function drawTabs({ place, link }, tabs) {
  const items = tabs.map(({ name, title }) => h('li', null, h('a', {
    id: `tab-${name}`, href: link({ view: name }), 'aria-current': name === place.view ? 'page' : null,
  }, title)));
  swap(byId('tabs'), h('ul', null, items, h('li', { class: 'working hint' }, 'Stale: working out new figures…')));
}

/**
 * @param {App} app
 * @param {Tab[]} tabs Those that apply.
 */
export function drawFrame(app, tabs) {
  const { state, place } = app;
  document.title = `${state.unsaved.length > 0 ? '• ' : ''}${state.title} – runoff`;
  byId('title').textContent = state.title;
  byId('file').textContent = fileName(state);
  byId('file').title = state.file;
  drawFigures(app);
  drawLines(app, tabs.find(({ name }) => name === place.view) || tabs[0]);
  drawTabs(app, tabs);
}
