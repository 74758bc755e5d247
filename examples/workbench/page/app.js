// Starts the page, and joins its parts: the session, the frame, the view and the keys.

import { drawChanges, offeredReason, openPanel } from './changes.js';
import { byId, card, fill } from './dom.js';
import { scaleAmountsTo } from './format.js';
import { drawFrame, fileName } from './frame.js';
import { listenForKeys, showKeys } from './keys.js';
import { drawNotices } from './notices.js';
import { closeOutputs, setUpOutputs } from './outputs.js';
import { currentPlace, linkFrom } from './place.js';
import { clearRefusal, placeRefusal, showRefusal } from './refusal.js';
import { get, Silence, viewAddress, wordsOf } from './server.js';
import { Session } from './session.js';
import { drawView, viewNamed } from './stage.js';
import { isTyping, watchReader } from './swap.js';
import { tabsFor } from './views.js';

/** @typedef {import('./types.js').App} App */

/** In milliseconds: the pause in a run of clicks after which the whole review is run, */
const pause = 1500;
/** and the time between looks at the file on disk. */
const heartbeat = 4000;

/** @type {Session} */
let session;
/** @type {import('./views.js').Outline} */
let outline;
let checking = 0;

/** The place, with a view that applies there. One triangle opens at its link ratios. */
function here() {
  const { state } = session;
  const place = currentPlace(state);
  const tabs = tabsFor(outline, place.line);
  const usual = place.view || state.lines.length === 1 ? 'development' : 'book';
  return { tabs, place: { ...place, view: tabs.some(({ name }) => name === place.view) ? place.view : usual } };
}

/** @param {Partial<import('./types.js').Place>} to */
function go(to) {
  window.location.hash = linkFrom(here().place, to);
}

/**
 * Without the line of the review file that it starts with, as a text that is refused is never written.
 * @param {string} words
 */
function unplaced(words) {
  const [place = '', file = ''] = /^(.*?), line \d+: /.exec(words) || [];
  return file.endsWith(fileName(session.state)) ? words.slice(place.length) : words;
}

/**
 * Queues a change, and shows any refusal beside its control.
 * @param {import('./session.js').Verb} verb
 * @param {Element | null} [control]
 * @param {object} [body]
 */
async function act(verb, control, body) {
  clearRefusal();
  try {
    await session.send(verb, body);
    return true;
  } catch (error) {
    if (!(error instanceof Silence)) showRefusal(control, verb === 'edit' ? unplaced(wordsOf(error)) : wordsOf(error));
    // Text stays, to be corrected. Any other control goes back to what the file says.
    if (!(control instanceof HTMLInputElement && control.type === 'text')) draw(true);
    return false;
  }
}

/** @type {App['edit']} */
async function edit(edits, control, note) {
  const isMade = await act('edit', control, { edits });
  if (isMade && note) {
    session.note = { words: note, revision: session.state.revision };
    draw(false);
  }
  return isMade;
}

/** @returns {App} */
function appNow() {
  const { place } = here();
  return {
    state: session.state,
    place,
    go,
    link: (to) => linkFrom(place, to),
    view: (name, query) => get(viewAddress(name, query)).catch((error) => {
      session.notice(error);
      throw error;
    }),
    later: (name, query) => session.later(viewAddress(name, query)),
    edit,
    refuse: showRefusal,
    redraw: () => draw(true),
  };
}

/** @param {boolean} withView */
function draw(withView) {
  const app = appNow();
  drawFrame(app, here().tabs);
  drawChanges(session, app);
  drawNotices(session, act);
  placeRefusal();
  if (withView) drawView(app);
}

/** After a change: which views apply, and then whether the whole review still runs. */
async function follow() {
  clearTimeout(checking);
  checking = window.setTimeout(() => session.check(viewAddress('book_whole')), pause);
  const { revision } = session.state;
  const fresh = await get(viewAddress('outline')).catch(() => outline);
  if (revision !== session.state.revision || JSON.stringify(fresh) === JSON.stringify(outline)) return;
  outline = fresh;
  draw(true);
}

/** Commits what is being typed first, so that it is saved too. */
function save() {
  const box = document.activeElement;
  const wasTyping = isTyping() && box instanceof HTMLElement;
  if (wasTyping) {
    box.blur();
    box.focus();
  }
  if (wasTyping && box.hasAttribute('aria-invalid')) return;
  if (session.waiting > 0 || session.state.unsaved.length > 0) act('save', byId('save'));
}

/** The box for a reason never takes the keyboard unasked, and gives it back afterwards. */
function setUpReason() {
  const box = /** @type {HTMLInputElement} */ (byId('reason'));
  let from = '';
  box.addEventListener('focus', ({ relatedTarget }) => {
    if (relatedTarget instanceof Element) from = relatedTarget.id;
  });
  box.addEventListener('change', () => act('reason', box, { reason: box.value.trim() }));
  box.addEventListener('keydown', (event) => {
    if (event.key === 'Escape') box.value = box.defaultValue;
    else if (event.key !== 'Enter') return;
    event.preventDefault();
    (document.getElementById(from) || byId('view')).focus({ preventScroll: true });
  });
}

function keepReason() {
  const reason = offeredReason(session);
  if (reason && session.waiting === 0 && !isTyping()) act('reason', byId('reason'), { reason });
}

/** The box appears with the answer to a change, and what is typed before then must not be lost. */
function askForReason() {
  if (session.waiting > 0) byId('reason-box').hidden = false;
  const box = /** @type {HTMLInputElement} */ (byId('reason'));
  if (session.waiting > 0) box.value = '';
  box.focus();
  box.select();
}

/**
 * @param {'line' | 'view'} part
 * @param {1 | -1} by
 */
function step(part, by) {
  const { place, tabs } = here();
  const names = (part === 'line' ? session.state.lines : tabs).map(({ name }) => name);
  go({ [part]: names[(names.indexOf(place[part]) + by + names.length) % names.length] });
}

/** @returns {import('./keys.js').Shortcut[]} */
function shortcuts() {
  const ofLines = [
    { keys: ['L'], does: 'The next line', run: () => step('line', 1) },
    { keys: ['Shift+L'], does: 'The line before', run: () => step('line', -1) },
  ];
  return [
    { keys: ['Ctrl+Z'], does: 'Undo', run: () => act('undo', byId('undo')) },
    { keys: ['Ctrl+Y', 'Ctrl+Shift+Z'], does: 'Redo', run: () => act('redo', byId('redo')) },
    { keys: ['Ctrl+S'], does: 'Save', run: save },
    { keys: ['R'], does: 'Give a reason for the last change', run: askForReason },
    { keys: ['K'], does: 'Keep the reason that the old value had', run: keepReason },
    { keys: ['C'], does: 'Show or hide the changes', run: () => openPanel() },
    { keys: ['V'], does: 'The next view', run: () => step('view', 1) },
    { keys: ['Shift+V'], does: 'The view before', run: () => step('view', -1) },
    ...(session.state.lines.length > 1 ? ofLines : []),
    { keys: ['?'], does: 'This list', run: help },
  ];
}

async function help() {
  showKeys(shortcuts(), (await viewNamed(here().place.view)).keys || []);
}

function listen() {
  const presses = {
    skip: () => byId('view').focus(),
    undo: () => act('undo', byId('undo')),
    redo: () => act('redo', byId('redo')),
    changes: () => openPanel(),
    'keep-reason': keepReason,
    save,
    help,
  };
  for (const [id, press] of Object.entries(presses)) byId(id).addEventListener('click', press);
  listenForKeys(shortcuts());
  window.addEventListener('keydown', ({ key }) => {
    if (key !== 'Escape') return;
    clearRefusal();
    closeOutputs();
  }, true);
  window.addEventListener('hashchange', () => {
    clearRefusal();
    draw(true);
  });
  window.addEventListener('beforeunload', (event) => {
    if (session.state.unsaved.length === 0 && session.waiting === 0 && !isTyping()) return;
    event.preventDefault();
    event.returnValue = 'Some changes are not saved.';
  });
  for (const type of ['scroll', 'resize']) window.addEventListener(type, placeRefusal, true);
  const look = () => {
    if (!document.hidden && !session.hasStopped && session.waiting === 0) session.refresh();
  };
  window.addEventListener('focus', look);
  setInterval(look, heartbeat);
}

async function start() {
  const [state, first] = await Promise.all([get('state'), get(viewAddress('outline'))]);
  let followed = -1;
  outline = first;
  scaleAmountsTo(state.reserve);
  session = new Session(state, (isNew) => {
    draw(isNew);
    if (followed !== session.state.revision) follow();
    followed = session.state.revision;
  });
  watchReader();
  setUpReason();
  setUpOutputs(session);
  listen();
  session.changed(true);
}

start().catch((error) => fill(byId('view'), card('The review cannot be shown', wordsOf(error))));
