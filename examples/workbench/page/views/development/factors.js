// The rows beneath the link ratios: the averages to choose from, the selection and the last review's.

import { numberInput } from '../../controls.js';
import { h, idOf } from '../../dom.js';
import { doubtOfFactor, doubtOfTail } from '../../doubts.js';
import { factor, heading, percent, signed } from '../../format.js';
import { averageAtStep, averageForAll, factorAtStep, tailOf } from './edits.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('./types.js').Development} Development */
/** @typedef {import('./types.js').Figure} Figure */
/** @typedef {import('./types.js').Step} Step */

/** So many averages are the usual ones. The others are shown when they are in use, or asked for. */
const usualAverages = 5;

/** @param {Figure} value */
function figure(value) {
  if (value === null) return '';
  return factor(value, Math.abs(value) < 100 ? 4 : 1);
}

/** @param {Development} data */
function canSelect(data) {
  return data.basis === 'link-ratios';
}

/**
 * @param {string} kind
 * @param {Element} head
 * @param {Element[]} cells
 */
function rowOf(kind, head, cells) {
  return h('tr', { class: kind }, head, cells, h('td', { class: 'aside', colspan: 2 }));
}

/**
 * @param {string} kind
 * @param {string} title
 * @param {string} about
 * @param {string[]} figures
 */
function plainRow(kind, title, about, figures) {
  const row = rowOf(kind, h('th', { scope: 'row' }, title), figures.map((text) => h('td', null, text)));
  row.dataset.about = about;
  return row;
}

/**
 * @param {App} app
 * @param {Development} data
 * @param {number} position Among the averages.
 */
function averageRow(app, data, position) {
  const average = data.averages[position];
  const name = heading(average.name);
  if (!canSelect(data)) {
    const figures = data.steps.map((_, k) => (k < average.factors.length ? figure(average.factors[k]) : ''));
    const about = `For comparison only: ${data.method} takes no average. To choose one, pick another method above.`;
    const row = plainRow('average unusable', `${name} (to compare)`, about, figures);
    row.addEventListener('click', ({ target }) => app.refuse(target instanceof Element ? target : row, about));
    return row;
  }
  const head = h('th', {
    id: idOf('average', position),
    scope: 'row',
    tabindex: -1,
    'data-about': `Click to take “${average.name}” at every step, in place of any other average or typed factor.`,
  }, name);
  head.addEventListener('click', () => app.edit(averageForAll(data, average), head));
  return rowOf('average', head, data.steps.map((step, k) => {
    if (k === average.factors.length || average.factors[k] === null) return h('td');
    const isChosen = step.average === position && step.typed === null && !step.on_curve;
    const cell = h('td', {
      id: idOf('average', position, step.lag),
      tabindex: -1,
      'aria-selected': isChosen,
      'data-about': isChosen ? `${step.label} takes “${average.name}”. ${step.reason}`
        : `Click to take “${average.name}” at ${step.label}. It stays an average in the next review.`,
    }, figure(average.factors[k]));
    cell.addEventListener('click', () => {
      if (step.on_curve) app.refuse(cell, 'The tail’s curve gives this factor. Change “tail-attach” first.');
      else if (!isChosen) app.edit(averageAtStep(data, step, average), cell);
    });
    return cell;
  }));
}

/**
 * @param {Development} data
 * @param {Step} step
 */
function sourceOf(data, step) {
  if (step.typed !== null) return 'Typed. Empty the box to go back to the average.';
  if (step.on_curve) return 'From the tail’s curve. Type a factor to replace it.';
  return `The average “${data.averages[step.average || 0].name}”. Type a factor to replace it.`;
}

/**
 * @param {App} app
 * @param {Development} data
 * @param {number} k
 */
function selectedCell(app, data, k) {
  const step = data.steps[k];
  const value = figure(data.selected.factors[k]);
  const isTail = k === data.steps.length - 1;
  if (isTail && data.tail.attach) {
    return h('td', { 'data-about': `What is left after the last lag, of a tail from lag ${data.tail.attach}.` }, value);
  }
  const isTyped = isTail ? data.tail.factor !== null : step.typed !== null;
  const id = idOf('factor', isTail ? 'tail' : step.lag);
  const input = numberInput(app, { id, 'aria-label': step.label, size: 1, value },
    (typed, box) => {
      const edits = isTail ? tailOf(data, typed) : factorAtStep(data, step, typed);
      if (typed === null && (isTail ? edits.length === 0 : !isTyped)) box.value = value;
      else app.edit(edits, box);
    }, isTail ? doubtOfTail : doubtOfFactor);
  input.addEventListener('focus', () => input.select());
  const source = isTail ? 'Type a tail, or pick a curve below.' : sourceOf(data, step);
  return h('td', {
    class: [isTyped && 'typed', step.reason && 'has-reason'],
    title: step.reason || null,
    'data-about': `${step.label}: ${source} ${step.reason && `“${step.reason}”`}`,
  }, input);
}

/**
 * @param {App} app
 * @param {Development} data
 */
function selectedRow(app, data) {
  if (canSelect(data)) {
    return rowOf('selected', h('th', { scope: 'row' }, data.held ? 'Selected, not in use' : 'Selected'),
      data.steps.map((_, k) => selectedCell(app, data, k)));
  }
  return plainRow('selected', 'Implied by its forecast', 'For the origins that have still to take the step.',
    data.selected.factors.map(figure));
}

/** @param {import('./types.js').Last} last */
function lastRows(last) {
  const ages = last.interpolated ? ' Its ages were others, so its pattern is interpolated to today’s.' : '';
  const about = `The factors that the last review used.${ages} Its tail ran from ${last.tail_from} months.`;
  const changes = last.changes.map((change) => (change === null ? '' : signed(change, factor)));
  const differs = changes.map((text) => /[1-9]/.test(text));
  const row = plainRow('changes', 'Change', 'Today’s factor less the last review’s.',
    changes.map((text, k) => (differs[k] || text === '' ? text : '=')));
  last.changes.forEach((change, k) => {
    if (change !== null && differs[k]) row.cells[k + 1].className = change > 0 ? 'up' : 'down';
  });
  const title = last.interpolated ? 'Last review, at these ages' : 'Last review';
  return [plainRow('last', title, about, last.factors.map(figure)), row];
}

/**
 * @param {App} app
 * @param {Development} data
 * @param {string} which Of the averages: 'None', 'Usual' or 'All'.
 */
export function factorRows(app, data, which) {
  /** @type {(k: number) => boolean} */
  const isShown = (k) => which === 'All' || k < usualAverages || data.steps.some((step) => step.average === k);
  const used = data.held || data.selected;
  return h('tfoot', null,
    which !== 'None' && data.averages.map((_, k) => isShown(k) && averageRow(app, data, k)),
    selectedRow(app, data),
    data.held && plainRow('selected', 'Held', 'The last review’s pattern, at today’s ages.', used.factors.map(figure)),
    data.last && lastRows(data.last),
    plainRow('product', 'To ultimate', 'From the lag that the step starts at.', used.to_ultimate.map(figure)),
    plainRow('developed', 'Developed', 'The share of the ultimate at the lag that the step starts at.',
      used.developed.map((share) => (share === null ? '' : percent(share)))));
}
