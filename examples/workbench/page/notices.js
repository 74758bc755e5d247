// What stands in the way of the whole review, and what a change did unasked, each with a way on.

import { openPanel } from './changes.js';
import { byId, h, idOf } from './dom.js';
import { counted } from './format.js';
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
 * The methods that a change has left without a fit, for as long as they have none.
 * @param {Session} session
 * @param {Act} act
 * @returns {Notice[]}
 */
function unfitted({ state }, act) {
  return state.lines.flatMap(({ name, unfitted: methods }) => methods.flatMap((method) => {
    const causes = state.history.map((change) =>
      change.methods.find((one) => one.line === name && one.method === method && one.error));
    const cause = causes.filter(Boolean).pop();
    if (!cause) return [];
    /** @type {Notice} */
    const notice = {
      id: idOf('unfitted', name, method),
      level: 'error',
      title: `${state.lines.length > 1 ? `${name}: ` : ''}${method} is no longer fitted.`,
      words: cause.error,
      buttons: cause === causes.pop() ? { Undo: (control) => act('undo', control) } : {},
    };
    return [notice];
  }));
}

/** @param {import('./types.js').Change['lost'][number]} judgement */
function lostInWords({ line, subject, choice, reason }) {
  const what = choice
    .replace(/^select = (.+?)(?:: |=)/, 'the factor typed at $1, ')
    .replace(/^at-step = /, 'the average chosen for one step, ')
    .replace(/^exclude-(\w+) = /, 'leaving out the $1 ')
    .replace(/^tail = /, 'the tail of ');
  return `${line || 'all lines'}, ${subject.replace(/^method /, '')}: ${what}. “${reason}”`;
}

/**
 * What the last change took away, or left as it was. It stands by the foot, so that no table moves.
 * @param {Session} session
 * @param {Act} act
 * @returns {Notice[]}
 */
function aftermath({ state, last, note }, act) {
  const [latest] = state.history.slice(-1);
  /** @type {Notice[]} */
  const notices = [];
  if (latest && latest.lost.length > 0 && last && ['edit', 'reason', 'redo'].includes(last.verb)) {
    notices.push({
      id: 'lost',
      level: 'warning',
      title: `That removed ${counted(latest.lost.length, 'judgement')} that had a reason.`,
      words: latest.lost.map((one) => `\n${lostInWords(one)}`).join(''),
      buttons: { Undo: (control) => act('undo', control) },
    });
  }
  if (note.revision === state.revision) {
    notices.push({ id: 'note', level: 'warning', title: note.words, words: '', buttons: {} });
  }
  return notices;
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
  const notices = unfitted(session, act);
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

/** @type {Map<string, string>} By the id of their place. */
const shown = new Map();

/**
 * @param {string} place
 * @param {Notice[]} notices
 */
function show(place, notices) {
  const contents = JSON.stringify(notices, (key, value) => (key === 'buttons' ? Object.keys(value) : value));
  if (contents === shown.get(place)) return;
  shown.set(place, contents);
  swap(byId(place), notices.map(({ id, level, title, words, buttons }) =>
    h('div', { id, class: ['notice', level] },
      h('p', null, h('strong', null, title), ' ', words),
      Object.entries(buttons).map(([label, press], k) =>
        h('button', { id: `${id}-${k}`, onclick: () => press(byId(`${id}-${k}`)) }, label)))));
}

/**
 * @param {Session} session
 * @param {Act} act
 */
export function drawNotices(session, act) {
  show('notices', noticesOf(session, act));
  show('aftermath', session.hasStopped ? [] : aftermath(session, act));
}
