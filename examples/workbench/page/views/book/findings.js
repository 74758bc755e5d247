// The list for attention, and the warnings and notes. Each leads to the place concerned.

import { card, h, idOf } from '../../dom.js';
import { change } from '../../figures.js';
import { counted, heading } from '../../format.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('../book.js').Book} Book */

/**
 * @typedef {object} Finding
 * @property {string} id
 * @property {string} line Empty: the whole review.
 * @property {import('../../types.js').Remark} remark
 * @property {{line: string, reason: string} | undefined} acceptance
 */

/** @type {Record<string, string>} The view that shows each cause of attention. */
const viewOfCause = {
  payments: 'data',
  case_reserves: 'data',
  restated_data: 'data',
  changed_units: 'data',
  origins_joined: 'data',
  changed_assumptions: 'selection',
  claim: 'large',
};

/** The id of the warning for whose acceptance a reason is being asked. */
let asking = '';

/**
 * @param {Book} book
 * @returns {Finding[]}
 */
export function findingsOf({ quick, whole }) {
  if (!whole) return [];
  return [{ name: '', remarks: whole.remarks }, ...whole.lines].flatMap(({ name: line, remarks = [] }) =>
    remarks.map((remark, k) => ({
      id: idOf('finding', line, remark.code, remarks.slice(0, k).filter(({ code }) => code === remark.code).length),
      line,
      remark,
      acceptance: quick.accepted.find((one) => one.code === remark.code && (one.line === line || one.line === '')),
    })));
}

/** @param {string} words */
function quiet(words) {
  return h('p', { class: 'muted' }, words);
}

/**
 * @param {App} app
 * @param {Book} book
 */
export function attentionCard(app, { quick, whole, stale }) {
  const hint = quick.has_last ? 'Against what the last review expected' : 'The latest diagonal against those before';
  const head = { title: 'For attention', hint };
  if (!whole) return card(head, quiet('…'));
  if (whole.attention.length === 0) return card(head, quiet('Nothing stands out.'));
  const items = whole.attention.map(({ line, origin, claim, cause, measure, amount, why }, k) => {
    const name = [quick.lines.length > 1 && line, origin, claim].filter(Boolean).join(' · ') || 'All origins';
    const isReviewed = quick.lines.some((one) => one.name === line);
    const href = isReviewed ? app.link({ view: viewOfCause[cause] || 'selection', line, origin, lag: '' }) : null;
    return h('li', null, h('a', { id: `attention-${k}`, class: 'book-finding', href },
      h('span', null, h('strong', null, name), ' ', h('span', { class: 'badge' }, heading(cause))),
      h('span', { class: 'number' }, h('span', { class: 'hint' }, `${measure} `), change(amount)),
      h('span', { class: 'muted wide' }, why)));
  });
  return card(head, h('ol', { id: 'book-attention', class: ['book-list', stale && 'stale'] }, items));
}

/**
 * @param {App} app
 * @param {Finding} finding
 */
function placeOf(app, { id, line, remark: { where } }) {
  const { method = '', origin = '', lag = '' } = where;
  if (!app.state.lines.some(({ name }) => name === line)) return h('strong', null, 'The review');
  const name = [app.state.lines.length > 1 && line, method, origin, lag && `lag ${lag}`].filter(Boolean).join(' · ');
  const href = app.link({ view: method || lag ? 'development' : 'selection', line, method, origin, lag });
  return h('a', { id: `${id}-place`, href }, h('strong', null, name || 'Selection'));
}

/**
 * The button that accepts a warning, and the form that it opens.
 * @param {App} app
 * @param {Finding} finding
 */
function acceptControls(app, { id, line, remark }) {
  const reason = h('input', { id: `${id}-reason`, type: 'text', autocomplete: 'off', 'aria-label': 'Reason', placeholder: 'Why it may pass' });
  const button = h('button', { id: `${id}-toggle`, class: 'small' }, 'Accept…');
  const form = h('div', { class: 'toolbar wide', hidden: asking !== id }, reason);
  const show = (/** @type {boolean} */ isOpen) => {
    asking = isOpen ? id : '';
    form.hidden = !isOpen;
    (isOpen ? reason : button).focus();
  };
  const accept = async () => {
    const edit = { line, table: ['accept'], key: remark.code, reason: reason.value.trim() };
    asking = '';
    if (await app.edit([edit], reason)) (document.getElementById(button.id) || button).focus();
  };
  button.addEventListener('click', () => show(form.hidden));
  reason.addEventListener('keydown', ({ key }) => {
    if (key === 'Enter') accept();
    if (key === 'Escape') show(false);
  });
  form.append(h('button', { id: `${id}-accept`, class: 'primary', onclick: accept }, 'Accept'));
  return { button, form };
}

/**
 * @param {App} app
 * @param {Finding} finding
 */
function warningItem(app, finding) {
  const { id, remark, acceptance } = finding;
  const title = h('span', null, placeOf(app, finding), ' ',
    h('span', { class: ['badge', !acceptance && 'warning'] }, acceptance ? 'accepted' : remark.code));
  const attributes = { id, class: 'book-finding', tabindex: -1 };
  if (!acceptance) {
    const { button, form } = acceptControls(app, finding);
    return h('li', attributes, title, button, h('span', { class: 'wide' }, remark.text), form);
  }
  const withdraw = h('button', { id: `${id}-toggle`, class: 'quiet small' }, 'Withdraw');
  withdraw.addEventListener('click', () =>
    app.edit([{ line: acceptance.line, table: ['accept'], key: remark.code, action: 'remove' }], withdraw));
  return h('li', attributes, title, withdraw,
    h('span', { class: 'muted wide' }, remark.text),
    acceptance.reason ? h('span', { class: 'wide book-reason' }, acceptance.reason) : null);
}

/**
 * @param {App} app
 * @param {Book} book
 * @param {Finding[]} findings
 */
export function warningsCard(app, { whole, stale }, findings) {
  if (!whole) return card('Warnings', quiet('…'));
  const warnings = findings.filter(({ remark }) => remark.level === 'warning');
  const notes = findings.filter(({ remark }) => remark.level !== 'warning');
  const open = warnings.filter(({ acceptance }) => !acceptance).length;
  const hint = warnings.length > 0 && `${open} of ${warnings.length} not accepted. One acceptance covers that kind on its line.`;
  return card({ title: 'Warnings', hint }, h('div', { class: [stale && 'stale'] },
    warnings.length === 0
      ? quiet('There are none.')
      : h('ul', { id: 'book-warnings', class: 'book-list' }, warnings.map((finding) => warningItem(app, finding))),
    notes.length > 0 && h('details', { id: 'book-notes' },
      h('summary', { id: 'book-notes-summary' }, counted(notes.length, 'note')),
      h('ul', { id: 'book-note-list', class: 'book-list' }, notes.map((note) =>
        h('li', { class: 'book-finding' },
          h('span', { class: 'wide' }, placeOf(app, note), ' ', note.remark.text)))))));
}
