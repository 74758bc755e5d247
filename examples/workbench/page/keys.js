// The keys that work everywhere, and the list of them.

import { byId, fill, h } from './dom.js';
import { isTyping } from './swap.js';

/**
 * @typedef {object} Shortcut
 * @property {string[]} keys Such as 'Ctrl+Shift+Z'. Ctrl is also the Mac's Command.
 * @property {string} does
 * @property {() => void} run
 */

/** @type {[string, string][]} */
const inControls = [
  ['Arrows', 'Move within a table'],
  ['Enter', 'Commit what is typed, or press what has the focus'],
  ['Esc', 'Put back what a box held, or close a message'],
];

/** @param {KeyboardEvent} event */
function nameOf({ key = '', ctrlKey, metaKey, altKey, shiftKey }) {
  const isLetter = /^[a-z]$/i.test(key);
  const held = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && isLetter && 'Shift'];
  return [...held.filter(Boolean), isLetter ? key.toUpperCase() : key].join('+');
}

/**
 * Whether a box needs the key itself: a letter, or Ctrl+Z while it has text to undo.
 * A number's box needs no K once it is committed.
 * @param {EventTarget | null} target
 * @param {string} name
 */
function isForControl(target, name) {
  if (name.startsWith('Ctrl+')) return name !== 'Ctrl+S' && isTyping();
  if (name === 'K' && target instanceof Element && target.matches('input.number')) return isTyping();
  return target instanceof Element && target.matches('input:not([type="checkbox"], [type="radio"]), select, textarea');
}

/** @param {Shortcut[]} shortcuts */
export function listenForKeys(shortcuts) {
  window.addEventListener('keydown', (event) => {
    const name = nameOf(event);
    const shortcut = shortcuts.find(({ keys }) => keys.includes(name));
    if (!shortcut || event.defaultPrevented || isForControl(event.target, name)) return;
    if (document.querySelector('dialog[open]')) return;
    event.preventDefault();
    shortcut.run();
  });
}

/**
 * @param {Shortcut[]} shortcuts
 * @param {[string, string][]} ofView
 */
export function showKeys(shortcuts, ofView) {
  const dialog = /** @type {HTMLDialogElement} */ (byId('keys'));
  /** @type {(title: string, rows: string[][]) => import('./dom.js').Child} */
  const list = (title, rows) => rows.length > 0 && [
    h('h3', null, title),
    h('dl', null, rows.map(([key, does]) => [h('dt', null, h('kbd', null, key)), h('dd', null, does)])),
  ];
  fill(dialog,
    h('header', null, h('h2', null, 'Keys'), h('button', { id: 'close-keys', onclick: () => dialog.close() }, 'Close')),
    list('Everywhere', [...shortcuts.map(({ keys, does }) => [keys[0], does]), ...inControls]),
    list('In this view', ofView));
  dialog.showModal();
}
