// The menu of what the review gives, as it stands in the page.

import { byId, fill, h } from './dom.js';
import { showRefusal } from './refusal.js';
import { request, wordsOf } from './server.js';

const outputs = [
  { name: 'report', title: 'Report', hint: 'The whole review, in a new tab', isPage: true },
  { name: 'board-paper', title: 'Board paper', hint: 'The summary to print, in a new tab', isPage: true },
  { name: 'workbook', title: 'Workbook', hint: 'Every table, for Excel' },
  { name: 'audit-workbook', title: 'Audit workbook', hint: 'The reserves as live formulas' },
  { name: 'ledger', title: 'Ledger', hint: 'The figures to book, as CSV' },
  { name: 'results', title: 'Results', hint: 'JSON, for the next review to start from' },
];

/**
 * Fetched first, so that a refusal is shown, and is not saved under the file's name.
 * @param {string} name
 */
async function download(name) {
  const button = byId('outputs-button');
  button.textContent = 'Preparing…';
  try {
    const response = await request(`output/${name}`);
    const given = /filename\*=UTF-8''(.+)/.exec(response.headers.get('Content-Disposition') || '');
    const href = URL.createObjectURL(await response.blob());
    h('a', { href, download: given ? decodeURIComponent(given[1]) : name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch (error) {
    showRefusal(button, wordsOf(error));
  } finally {
    button.textContent = 'Outputs';
  }
}

export function closeOutputs() {
  const menu = /** @type {HTMLDetailsElement} */ (byId('outputs'));
  if (menu.open && menu.contains(document.activeElement)) byId('outputs-button').focus();
  menu.open = false;
}

/** @param {import('./session.js').Session} session */
export function setUpOutputs(session) {
  fill(byId('output-list'), outputs.map(({ name, title, hint, isPage }) => {
    const onclick = (/** @type {Event} */ event) => {
      closeOutputs();
      if (isPage && !session.refusal) return;
      event.preventDefault();
      session.queue.then(() => download(name));
    };
    return h('li', null, h('a', { id: `output-${name}`, href: `api/output/${name}`, target: '_blank', rel: 'noopener', onclick },
      title, h('span', { class: 'hint' }, hint)));
  }));
  for (const type of ['pointerdown', 'focusin']) {
    window.addEventListener(type, ({ target }) => {
      if (target instanceof Node && !byId('outputs').contains(target)) closeOutputs();
    });
  }
}
