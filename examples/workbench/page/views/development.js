// One method of one line: its link ratios, its factors and its tail.

import { claimsCard } from '../claims.js';
import { methodOptions, optionControls, textInput } from '../controls.js';
import { card, h, idOf, remarkList, segmented, whenShown } from '../dom.js';
import { grid } from '../grid.js';
import { canExclude, editOf } from './development/edits.js';
import { factorRows } from './development/factors.js';
import { nameOfCause, RatioMap } from './development/ratios.js';
import { notices, summary, warnings } from './development/standing.js';
import { tailCard } from './development/tail.js';

/** @typedef {import('../types.js').App} App */
/** @typedef {import('./development/types.js').Development} Development */
/** @typedef {import('./development/ratios.js').Tool} Tool */

export const styles = 'views/development.css';

/** @type {[string, string][]} */
export const keys = [
  ['Enter', 'Leave out a link ratio or put it back; choose an average'],
  ['D', 'The same for the ratio’s diagonal, as Shift and a click does'],
  ['O', 'The same for its origin'],
  ['M', 'Show the claims that moved it, as a right click does'],
];

/** @type {Tool} What a click on a link ratio does. */
let tool = 'Ratio';
let averages = 'Usual';
/** @type {{line: string, origin: string, lag: string} | null} The cell whose claims are open. */
let opened = null;

const howToExclude = 'Click a ratio or an origin to leave it out, and again to put it back. Shift takes a diagonal.';
const curveOptions = ['tail-fit-from', 'tail-fit-to', 'tail-periods', 'tail-attach'];

/** @type {string} The last place that was scrolled to. */
let revealed = '';

/**
 * Scrolls to the ratio, origin or step that a link names, once it is on the page.
 * @param {App} app
 * @param {HTMLTableElement} table
 */
function reveal(app, table) {
  const target = table.querySelector('td.current') || table.querySelector('.current');
  const place = JSON.stringify(app.place);
  if (!target || place === revealed) return;
  whenShown(target, () => {
    revealed = place;
    target.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  });
}

/**
 * @param {Development} data
 * @param {string} lag The one that a link names.
 */
function headings(data, lag) {
  const behind = 'No origin has still to take this step, so its factor projects nothing.';
  return h('thead', null, h('tr', null,
    h('th', { scope: 'col' }, 'Origin'),
    data.steps.map((step, k) => {
      const isBehind = k < data.first_step_ahead;
      const kinds = [isBehind && 'behind', step.lag === lag && 'current'];
      return h('th', { scope: 'col', class: kinds, 'data-about': isBehind ? behind : null }, step.label);
    }),
    h('th', { scope: 'col', class: 'aside reserve' }, 'Reserve'),
    h('th', { scope: 'col', class: 'aside weight' }, 'Weight')));
}

function legend() {
  return h('p', { class: 'key', 'aria-hidden': true },
    h('span', { class: 'ratio low' }, 'low'), h('span', { class: 'ratio high' }, 'high'),
    h('span', { class: 'ratio by-hand' }, 'left out'), h('span', { class: 'ratio by-rule' }, 'by a rule'));
}

/**
 * @param {App} app
 * @param {Development} data
 */
function ratioCard(app, data) {
  const map = new RatioMap(app, data, () => tool, (origin, lag) => {
    opened = { line: data.line, origin, lag };
    app.redraw();
  });
  const table = grid(h('table', { id: 'ratios', 'aria-label': 'Link ratios and factors' },
    headings(data, app.place.lag), map.body(), factorRows(app, data, averages)));
  if (opened && opened.line === data.line) map.markOpened(opened.origin, opened.lag);
  reveal(app, table);

  const advice = canExclude(data) ? howToExclude : '';
  const about = h('p', { id: 'about', class: 'hint' }, advice);
  /** @param {Event} event */
  const explain = ({ target }) => {
    const source = target instanceof Element && target.closest('[data-about]');
    about.textContent = (source && source.getAttribute('data-about')) || advice;
  };
  for (const type of ['mouseover', 'mouseleave', 'focusin']) table.addEventListener(type, explain);

  const more = segmented('averages', 'Which averages are shown', ['None', 'Usual', 'All'], averages, (chosen) => {
    averages = chosen;
    app.redraw();
  });
  const choice = segmented('tool', 'What a click on a ratio takes', ['Ratio', 'Diagonal', 'Claims'], tool, (chosen) => {
    tool = /** @type {Tool} */ (chosen);
    app.redraw();
  });
  const tools = [h('span', { class: 'hint' }, 'Averages'), more, h('span', { class: 'hint' }, 'Click for'), choice];
  return card({ title: 'Link ratios', hint: legend(), tools },
    h('div', { id: idOf('ratios-frame', data.line), class: 'scroll ratios-frame' }, table),
    about,
    data.no_last && h('p', { class: 'hint' }, `No factors of the last review are shown: ${data.no_last}`));
}

/**
 * @param {App} app
 * @param {Development} data
 */
function openedClaims(app, data) {
  if (!opened || opened.line !== data.line) return null;
  return claimsCard(app, { ...opened, measure: data.measure, capped: data.capped }, () => {
    opened = null;
    app.redraw();
  });
}

/**
 * Each exclusion once, with its reason.
 * @param {App} app
 * @param {Development} data
 */
function exclusionCard(app, data) {
  const causes = data.ratios.flatMap((ratio) => ratio.left_out || []).filter((cause) => cause.item);
  const byName = new Map(causes.map((cause) => [nameOfCause(cause), cause]));
  const rows = [...byName].map(([name, { option, item, reason }]) => {
    const back = h('button', { id: idOf('put-back', option, item), class: 'quiet small' }, 'Put back');
    back.addEventListener('click', () => app.edit([editOf(data, option, 'drop', item)], back));
    const names = { id: idOf('reason', option, item), 'aria-label': `Reason for ${name}`, placeholder: 'Why?' };
    const input = textInput({ ...names, value: reason }, (text, box) => {
      if (text) app.edit([{ ...editOf(data, option, 'add', item), reason: text }], box);
      else box.value = reason;
    });
    return h('tr', null, h('th', { scope: 'row' }, name), h('td', null, input), h('td', null, back));
  });
  return rows.length > 0 && card('Left out', h('table', { class: 'table exclusions' }, h('tbody', null, rows)));
}

/** @param {App} app */
export async function render(app) {
  const line = app.state.lines.find((one) => one.name === app.place.line);
  if (!line || line.methods.length === 0) return h('p', { class: 'empty' }, 'This line has no method yet.');
  const method = line.methods.includes(app.place.method) ? app.place.method : line.methods[0];
  const target = { line: line.name, method };
  /** @type {[Development, {options: import('../types.js').Option[]}]} */
  const [data, { options }] = await Promise.all([app.view('development', target), app.view('options', target)]);

  const selects = data.basis === 'link-ratios';
  const ofCurve = options.filter(({ name }) => curveOptions.includes(name)).map((option) => ({ ...option, group: '' }));
  const elsewhere = selects ? ['tail', ...curveOptions] : [];
  const others = methodOptions(app, options, target, data.tail.curve ? elsewhere : elsewhere.slice(0, 1));
  const claims = openedClaims(app, data);
  const ratios = ratioCard(app, data);
  const notes = remarkList(data.remarks.filter((remark) => remark.level === 'note'));
  return h('div', { class: 'stack development' },
    h('div', { class: 'stack first-screen', style: { '--foot-rows': ratios.querySelectorAll('tfoot tr').length } },
      summary(app, data),
      notices(app, data),
      h('div', { class: ['beside-claims', claims && 'with-claims'] }, ratios, claims),
      warnings(data)),
    selects && tailCard(app, data, data.tail.curve && optionControls(app, ofCurve, target)),
    exclusionCard(app, data),
    card('Options', others),
    notes && card('Notes', notes));
}
