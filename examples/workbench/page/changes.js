// The last change with its reason, and the panel of unsaved lines and history.

import { byId, fill, h } from './dom.js';
import { change, isNil } from './figures.js';
import { counted } from './format.js';
import { fileName } from './frame.js';
import { swap } from './swap.js';

/** @typedef {import('./session.js').Session} Session */
/** @typedef {import('./types.js').App} App */
/** @typedef {import('./types.js').State} State */

/**
 * @param {number} effect
 * @param {string} words
 */
function effectOf(effect, words) {
  return [
    h('strong', { id: 'effect' }, isNil(effect) ? 'No change in the reserve' : change(effect)),
    h('span', { class: 'clipped', title: words }, words),
  ];
}

/**
 * The movement of a method, if the reserve has not followed it.
 * @param {import('./types.js').Change} latest
 * @param {App} app
 */
function ownEffect({ effect, methods }, app) {
  const moved = methods.filter((one) => !isNil(one.effect));
  if (!isNil(effect) || moved.length !== 1) return null;
  const [{ line, method, effect: own, has_weight: hasWeight }] = moved;
  const link = h('a', { href: app.link({ view: 'selection', line }) }, 'Give it weight');
  return h('span', { id: 'own-effect', class: 'own-effect' },
    `${method} moves by `, change(own), hasWeight ? ', where it has no weight. ' : ', but has no weight. ', link);
}

/**
 * The reason that went with the value that was last changed, until the change has one.
 * @param {Session} session
 */
export function offeredReason({ state, last }) {
  const [latest] = state.history.slice(-1);
  const isShown = latest && !(last && ['save', 'reload', 'undo'].includes(last.verb));
  return isShown && !latest.reason ? latest.old_reason : '';
}

/**
 * @param {Session} session
 * @param {App} app
 * @returns {{contents: import('./dom.js').Child, takesReason?: boolean}}
 */
function lastChange({ state, last }, app) {
  const hint = (/** @type {string} */ words) => ({ contents: h('span', { class: 'muted clipped' }, words) });
  if (last && last.verb === 'save') return hint(`Saved to ${fileName(state)}.`);
  if (last && last.verb === 'reload') {
    return { contents: effectOf(state.reserve - last.before.reserve, 'Read again from disk') };
  }
  if (last && last.verb === 'undo') {
    const [undone] = last.before.history.slice(-1);
    return { contents: effectOf(state.reserve - last.before.reserve, `Undone: ${undone.words}`) };
  }
  const [latest] = state.history.slice(-1);
  if (!latest) return hint('Each change shows its effect here. Nothing is written until you save.');
  const [effect, words] = effectOf(latest.effect, latest.words);
  return { contents: [effect, ownEffect(latest, app), words], takesReason: true };
}

/**
 * @param {Session} session
 * @param {App} app
 */
function drawLastChange(session, app) {
  const { contents, takesReason } = lastChange(session, app);
  const next = h('p', null, contents);
  // A screen reader reads this out each time that it is filled.
  if (next.textContent !== byId('last-change').textContent) fill(byId('last-change'), [...next.childNodes]);
  const reason = /** @type {HTMLInputElement} */ (byId('reason'));
  byId('reason-box').hidden = !takesReason;
  const offered = offeredReason(session);
  Object.assign(reason, { title: offered, placeholder: offered ? `Was: ${offered}` : 'Why was it changed? (optional)' });
  byId('keep-reason').hidden = !offered;
  if (document.activeElement === reason || session.waiting > 0 || reason.hasAttribute('aria-invalid')) return;
  reason.defaultValue = takesReason ? session.state.history.slice(-1)[0].reason : '';
  reason.value = reason.defaultValue;
}

/** @param {State} state */
function unsavedLines({ unsaved }) {
  if (unsaved.length === 0) return h('p', { class: 'muted' }, 'Everything is saved.');
  let under = '';
  return h('ol', { id: 'unsaved', class: 'diff' }, unsaved.map((line) => {
    const isFirstUnder = line.text.trim() !== '' && line.table !== under;
    if (isFirstUnder) under = line.table;
    return [
      isFirstUnder && !line.text.trim().startsWith(line.table) ? h('li', { class: 'under' }, line.table) : null,
      h('li', { class: line.is_added ? 'added' : 'removed' },
        h('span', null, line.number),
        h('span', { role: 'img', 'aria-label': line.is_added ? 'added' : 'removed' }, line.is_added ? '+' : '−'),
        h('span', null, line.text)),
    ];
  }));
}

/** @param {State} state */
function history(state) {
  if (state.history.length === 0) return h('p', { class: 'muted' }, 'No changes yet.');
  const items = state.history.map(({ words, effect, reason }) =>
    h('li', null, h('span', null, words), change(effect), h('span', { class: 'hint' }, reason || 'No reason given')));
  return h('ol', { id: 'history', class: 'history', reversed: true }, items.reverse());
}

/** @param {boolean} [isOpen] Default: the opposite of what it is. */
export function openPanel(isOpen = byId('panel').hidden) {
  if (!isOpen && byId('panel').contains(document.activeElement)) byId('changes').focus();
  byId('panel').hidden = !isOpen;
  byId('changes').setAttribute('aria-expanded', String(isOpen));
}

/** @param {State} state */
function drawPanel(state) {
  const close = h('button', { id: 'close-panel', class: 'quiet small', onclick: () => openPanel(false) }, 'Close');
  swap(byId('panel'), [
    h('section', null,
      h('header', null, h('h2', { class: 'clipped' }, `Not yet saved to ${fileName(state)}`), close),
      unsavedLines(state)),
    h('section', null, h('header', null, h('h2', null, 'History, from the latest')), history(state)),
  ]);
}

/**
 * @param {Session} session
 * @param {App} app
 */
export function drawChanges(session, app) {
  const { state, waiting } = session;
  const count = state.unsaved.length;
  byId('undo').toggleAttribute('disabled', !state.can_undo);
  byId('redo').toggleAttribute('disabled', !state.can_redo);
  byId('save').toggleAttribute('disabled', count === 0 && waiting === 0);
  byId('save').textContent = session.saving > 0 ? 'Saving…' : `Save${count === 0 && waiting === 0 ? 'd' : ''}`;
  Object.assign(byId('change-count'), { hidden: count === 0, textContent: count, title: `${counted(count, 'line')} not saved` });
  drawLastChange(session, app);
  drawPanel(state);
}
