// Draws the view of the place, and lets no late drawing replace a newer one.

import { byId, card, h } from './dom.js';
import { placeRefusal } from './refusal.js';
import { isOvertaken, Refusal, Silence, wordsOf } from './server.js';
import { swap } from './swap.js';

/** @typedef {import('./types.js').View} View */

/** @type {Map<string, Promise<View>>} */
const views = new Map();
let drawings = 0;
let shown = '';

/** @param {string} name */
async function load(name) {
  const link = h('link', { rel: 'stylesheet', 'data-loading': name });
  document.head.append(link);
  try {
    /** @type {View} */
    const view = await import(`./views/${name}.js`);
    const href = view.styles;
    if (href) await new Promise((resolve) => Object.assign(link, { onload: resolve, onerror: resolve, href }));
    return view;
  } finally {
    link.removeAttribute('data-loading');
  }
}

/**
 * A view's module, with its styles in place.
 * @param {string} name
 */
export function viewNamed(name) {
  const view = views.get(name) || load(name);
  views.set(name, view);
  return view;
}

/**
 * Marks what is shown as stale, or as current.
 * @param {boolean} isBusy
 */
function markBusy(isBusy) {
  byId('view').setAttribute('aria-busy', String(isBusy));
  document.body.classList.toggle('busy', isBusy);
}

/**
 * @param {import('./types.js').App} app
 * @param {unknown} error
 */
function failure(app, error) {
  if (!(error instanceof Refusal || error instanceof Silence)) console.error(error);
  return card('This view cannot be shown', h('div', { class: 'stack' },
    h('p', null, wordsOf(error)),
    h('p', null, h('button', { id: 'try-view', onclick: app.redraw }, 'Try again'))));
}

/** @param {import('./types.js').App} app */
export async function drawView(app) {
  drawings += 1;
  const drawing = drawings;
  const main = byId('view');
  const subject = JSON.stringify([app.place.view, app.place.line]);
  markBusy(true);
  let element;
  try {
    element = await (await viewNamed(app.place.view)).render(app);
  } catch (error) {
    // The last figures stay, marked as stale: newer ones are on their way, or none can come.
    if (isOvertaken(error) || (error instanceof Silence && subject === shown)) return;
    element = failure(app, error);
  }
  if (drawing !== drawings) return;
  swap(main, element, () => {
    if (drawing === drawings) markBusy(false);
    if (subject !== shown) main.scrollTo(0, 0);
    shown = subject;
    placeRefusal();
  });
}
