// Changes in money, as every part of the page shows them.

import { h } from './dom.js';
import { signed } from './format.js';

/**
 * Whether a change is too small to show.
 * @param {number} value
 */
export function isNil(value) {
  return !/[1-9]/.test(signed(value));
}

/**
 * A change in a reserve, with its sign and its colour.
 * @param {number} value
 * @param {import('./dom.js').Attributes} [attributes]
 */
export function change(value, attributes = {}) {
  const direction = value > 0 ? 'up' : 'down';
  return h('span', { ...attributes, class: ['change', 'number', !isNil(value) && direction] }, signed(value));
}
