// A line's own plain options: what it holds, its exposure and its range.

import { optionControls } from '../../controls.js';
import { card, h } from '../../dom.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('../../types.js').Option} Option */

/**
 * A range is from a method or from a cv, so setting one takes out the other.
 * @param {App} app
 * @returns {App}
 */
function editingRange(app) {
  /** @type {App['edit']} */
  const edit = async ([change], control) => {
    if (change.value === false && control) {
      app.refuse(control, 'This is from the defaults for every line. Choose a method or a cv in its place.');
      return false;
    }
    if (change.action !== 'set' || change.key === 'move') return app.edit([change], control);
    const rival = change.key === 'cv' ? 'method' : 'cv';
    return app.edit([change, { line: change.line, table: change.table, key: rival, action: 'remove' }], control);
  };
  return { ...app, edit };
}

/**
 * @param {App} app
 * @param {import('./types.js').Sheet} sheet
 */
export async function lineCard(app, sheet) {
  const { line } = app.place;
  /** @type {{options: Option[], tables: {range: Option[]}}} */
  const { options, tables } = await app.view('options', { line });
  const choices = sheet.methods.map((method) => method.name);
  const range = tables.range.map((option) =>
    ({ ...option, group: 'Range', ...(option.name === 'method' && { choices }) }));
  return card('This line', h('div', { class: 'stack' },
    optionControls(app, options, { line }),
    optionControls(editingRange(app), range, { line, table: ['range'] })));
}
