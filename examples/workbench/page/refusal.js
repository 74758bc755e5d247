// Why an entry was refused, beside its control.

import { byId } from './dom.js';

/** @type {Element | null} */
let anchor = null;

export function clearRefusal() {
  byId('refusal').hidden = true;
  if (anchor) anchor.removeAttribute('aria-invalid');
  anchor = null;
}

/**
 * The control that was drawn in place of this one. It takes the refused text, to be corrected.
 * @param {Element} control
 */
function successorOf(control) {
  const next = document.getElementById(control.id) || byId('last-change');
  const isText = control instanceof HTMLInputElement && control.type === 'text';
  if (isText && next instanceof HTMLInputElement) next.value = control.value;
  return next;
}

/** Keeps the message at its control, which may have moved or been drawn again. */
export function placeRefusal() {
  if (!anchor) return;
  if (!anchor.isConnected) anchor = successorOf(anchor);
  anchor.setAttribute('aria-invalid', 'true');
  anchor.setAttribute('aria-errormessage', 'refusal');
  const message = byId('refusal');
  const box = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = message;
  const top = box.bottom + height + 8 < window.innerHeight ? box.bottom + 4 : box.top - height - 4;
  message.style.top = `${Math.max(4, Math.min(top, window.innerHeight - height - 4))}px`;
  message.style.left = `${Math.max(4, Math.min(box.left, window.innerWidth - width - 8))}px`;
}

/**
 * It stays until Escape, the next change, or a move to another place.
 * @param {Element | null | undefined} control
 * @param {string} words
 */
export function showRefusal(control, words) {
  clearRefusal();
  anchor = control || byId('last-change');
  byId('refusal').textContent = words;
  byId('refusal').hidden = false;
  placeRefusal();
}
