// Puts new contents into a part of the page without disturbing the reader. It waits while a button
// of the mouse is down or a box is being typed in, and keeps the focus, the scroll and open folds.

import { fill } from './dom.js';

/** @type {Map<Element, () => void>} */
const waiting = new Map();
let isPressed = false;
/** @type {Element | null} A box with text that is not committed, or a list that is open. */
let inUse = null;

/** Whether something has been typed and not yet committed. */
export function isTyping() {
  return inUse instanceof HTMLInputElement;
}

/**
 * Notes what the reader has done to a part, and gives the function that does it again.
 * @param {Element} part
 */
function remember(part) {
  const named = [part, ...part.querySelectorAll('[id]')];
  const folds = named.flatMap((one) => (one instanceof HTMLDetailsElement ? [{ id: one.id, open: one.open }] : []));
  const scrolls = named.filter((one) => one.scrollTop || one.scrollLeft)
    .map(({ id, scrollTop, scrollLeft }) => ({ id, scrollTop, scrollLeft }));
  const focused = part.contains(document.activeElement) ? document.activeElement : null;
  const text = focused instanceof HTMLInputElement && focused.selectionStart !== null ? focused : null;
  const caret = text && { start: text.selectionStart, end: text.selectionEnd };

  return () => {
    for (const { id, open } of folds) {
      const fold = document.getElementById(id);
      if (fold instanceof HTMLDetailsElement) fold.open = open;
    }
    for (const { id, scrollTop, scrollLeft } of scrolls) {
      const box = document.getElementById(id);
      if (box) box.scrollTo(scrollLeft, scrollTop);
    }
    if (!focused) return;
    const again = document.getElementById(focused.id) || /** @type {HTMLElement} */ (part);
    again.focus({ preventScroll: true });
    if (caret && again instanceof HTMLInputElement) again.setSelectionRange(caret.start, caret.end);
  };
}

function flush() {
  if (isPressed) return;
  for (const [part, replace] of waiting) {
    if (inUse && part.contains(inUse)) continue;
    waiting.delete(part);
    replace();
  }
}

/**
 * @param {Element} part
 * @param {import('./dom.js').Child} contents
 * @param {() => void} [then] Called once they are in place, unless later ones come first.
 */
export function swap(part, contents, then) {
  waiting.set(part, () => {
    const restore = remember(part);
    fill(part, contents);
    restore();
    if (then) then();
  });
  flush();
}

/** Follows the mouse and the keys. Each release waits a turn, for its click or its move of the focus. */
export function watchReader() {
  const endPress = () => setTimeout(() => {
    isPressed = false;
    flush();
  });
  const endUse = (/** @type {Event} */ event) => {
    if (event.target !== inUse) return;
    inUse = null;
    setTimeout(flush);
  };
  window.addEventListener('pointerdown', ({ target, button }) => {
    if (target instanceof HTMLSelectElement) inUse = target;
    else isPressed = button === 0;
  }, true);
  window.addEventListener('input', ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === 'text') inUse = target;
  }, true);
  window.addEventListener('keyup', (event) => {
    if (event.key === 'Escape' || event.key === 'Enter') endUse(event);
  }, true);
  for (const type of ['pointerup', 'pointercancel', 'contextmenu']) window.addEventListener(type, endPress, true);
  for (const type of ['change', 'focusout']) window.addEventListener(type, endUse, true);
  window.addEventListener('blur', endPress);
}
