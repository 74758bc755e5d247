// What stands in the way of the whole review, each with a way on.

import { openPanel } from './changes.js';
import { byId, h } from './dom.js';
import { fileName } from './frame.js';
import { swap } from './swap.js';

/** @typedef {import('./session.js').Session} Session */
/** @typedef {(verb: import('./session.js').Verb, control: Element) => void} Act */

/**
 * @typedef {object} Notice
 * @property {string} id
 * @property {'warning' | 'error'} level
 * @property {string} title
 * @property {string} words
 * @property {Record<string, (control: Element) => void>} buttons
 */

/**
 * @param {Session} session
 * @returns {Notice}
 */
function stopped(session) {
  const again = `To go on, run “runoff review ${fileName(session.state)} --edit” again, which opens a new tab.`;
  const isSaved = session.state.unsaved.length === 0;
  return {
    id: 'stopped',
    level: 'error',
    title: 'The workbench has stopped.',
    words: `${isSaved ? 'Everything was saved.' : 'Your unsaved changes are not in the file. They can be copied from here, and the terminal says if it kept them.'} ${again}`,
    buttons: { ...(isSaved ? {} : { 'Show them': () => openPanel(true) }), 'Try again': () => session.refresh() },
  };
}

/**
 * @param {Session} session
 * @param {Act} act
 * @returns {Notice[]}
 */
function noticesOf(session, act) {
  if (session.hasStopped) return [stopped(session)];
  const { state, refusal } = session;
  const inputs = state.changed_inputs || [];
  const setsAside = state.changed_on_disk && state.unsaved.length > 0;
  const kept = setsAside ? ' That sets your unsaved changes aside, and Undo brings them back.' : '';
  /** @type {Notice[]} */
  const notices = [];
  if (state.changed_on_disk || inputs.length > 0) {
    const names = state.changed_on_disk ? [fileName(state), ...inputs] : inputs;
    notices.push({
      id: 'changed-on-disk',
      level: 'warning',
      title: `Changed on disk: ${names.join(', ')}.`,
      words: `Nothing can be saved until it is read again.${kept}`,
      buttons: { 'Read again': (control) => act('reload', control) },
    });
  }
  if (refusal) {
    notices.push({
      id: 'refused',
      level: 'error',
      title: 'The review does not run to its end, so it has no range and cannot be saved.',
      words: refusal,
      buttons: state.can_undo ? { 'Undo the last change': (control) => act('undo', control) } : {},
    });
  }
  return notices;
}

let shown = '[]';

/**
 * @param {Session} session
 * @param {Act} act
 */
export function drawNotices(session, act) {
  const notices = noticesOf(session, act);
  if (JSON.stringify(notices) === shown) return;
  shown = JSON.stringify(notices);
  swap(byId('notices'), notices.map(({ id, level, title, words, buttons }) =>
    h('div', { id, class: ['notice', level] },
      h('p', null, h('strong', null, title), ' ', words),
      Object.entries(buttons).map(([label, press], k) =>
        h('button', { id: `${id}-${k}`, onclick: () => press(byId(`${id}-${k}`)) }, label)))));
}
