// Weights as they are typed. None is refused for the sum: those that have not been typed make up
// the rest, and the file changes once, when they are applied.

import { h, idOf } from '../../dom.js';
import { general, parseNumber } from '../../format.js';

/** @typedef {Record<string, number>} Weights By method, as fractions. */

/** @type {(pairs: [string, number][]) => number} */
const sumOf = (pairs) => pairs.reduce((sum, [, weight]) => sum + weight, 0);

/** @type {(weight: number) => string} */
const inPercent = (weight) => general(100 * weight, 4);

/** @param {Weights} weights */
export function weightsInWords(weights) {
  return Object.entries(weights).map(([name, weight]) => `${inPercent(weight)}% ${name}`).join(', ');
}

/**
 * What some typed figures come to. They are percentages, unless all are plain numbers up to 1. The
 * other methods that had weight share what is left as they did before. If that cannot make 100%,
 * all are scaled.
 * @param {Weights} before
 * @param {Map<string, string>} typed
 * @returns {{weights: Weights, sum: number, rest: Map<string, number>} | {fault: string, at: string}}
 */
export function balanced(before, typed) {
  /** @type {[string, number][]} */
  const numbers = [];
  for (const [name, text] of typed) {
    const number = text.trim() === '' ? 0 : parseNumber(text.replace(/%\s*$/, ''));
    if (number === null || number < 0) return { fault: `“${text}” is no weight. Write one as 70.`, at: name };
    numbers.push([name, number]);
  }
  const areFractions = numbers.every(([, number]) => number <= 1) && ![...typed.values()].join().includes('%');
  /** @type {[string, number][]} */
  const given = numbers.map(([name, number]) => [name, areFractions ? number : number / 100]);
  const free = Object.entries(before).filter(([name]) => !typed.has(name));
  const left = Math.max(0, 1 - sumOf(given));
  const rest = new Map(free.map(([name, weight]) => [name, left * weight / sumOf(free)]));
  const all = [...given, ...rest];
  const sum = sumOf(all);
  const rounded = all.map(([name, weight]) => [name, Number((weight / sum).toFixed(4))]);
  return { weights: Object.fromEntries(rounded.filter(([, weight]) => weight > 0)), sum, rest };
}

/**
 * @param {Weights} weights
 * @param {number} sum
 */
function outcomeInWords(weights, sum) {
  if (sum === 0) return 'Give some method a weight.';
  if (Math.abs(sum - 1) < 1e-9) return `Enter applies ${weightsInWords(weights)}.`;
  return `They add up to ${inPercent(sum)}%. Go on, or Enter scales them to ${weightsInWords(weights)}.`;
}

/** @param {string} method */
export const weightId = (method) => idOf('weight', method);

/**
 * @param {import('../../types.js').App} app
 * @param {{name: string, error: string}[]} methods
 * @param {Weights} before Empty if the origins differ, or are set by hand.
 * @param {Map<string, string>} typed What is not applied yet. It is kept up to date.
 * @param {(weights: Weights, control: Element) => void} apply
 */
export function weightsForm(app, methods, before, typed, apply) {
  const had = new Map(Object.entries(before));
  const note = h('span', { id: 'weights-note', class: 'hint', 'aria-live': 'polite' });
  const button = h('button', { id: 'weights-apply', class: 'primary', disabled: true }, 'Apply');
  const inputs = new Map(methods.map(({ name, error }) => [name, h('input', {
    id: weightId(name), class: 'number', type: 'text', inputmode: 'decimal', autocomplete: 'off', placeholder: '0',
    value: typed.get(name) ?? (had.has(name) ? inPercent(before[name]) : ''), disabled: error !== '',
  })]));

  const update = () => {
    const outcome = balanced(before, typed);
    button.disabled = typed.size === 0;
    note.textContent = 'fault' in outcome ? outcome.fault : outcomeInWords(outcome.weights, outcome.sum);
    if (typed.size === 0) note.textContent = '';
    for (const [name, input] of inputs) {
      const share = 'rest' in outcome ? outcome.rest.get(name) : undefined;
      input.classList.toggle('follows', typed.size > 0 && share !== undefined);
      if (share !== undefined) input.value = inPercent(share);
    }
  };
  for (const [name, input] of inputs) {
    input.addEventListener('focus', () => input.select());
    input.addEventListener('input', () => {
      typed.set(name, input.value);
      update();
    });
  }
  update();

  /** @param {Event} event */
  const submit = (event) => {
    event.preventDefault();
    const outcome = balanced(before, typed);
    if ('fault' in outcome) app.refuse(inputs.get(outcome.at) || button, outcome.fault);
    else if (outcome.sum === 0) app.refuse(button, outcomeInWords({}, 0));
    else {
      apply(Object.fromEntries([...inputs.keys()].flatMap((name) =>
        Object.entries(outcome.weights).filter(([other]) => other === name))), button);
    }
  };
  return h('form', { class: 'toolbar weights', 'aria-label': 'Weights', onsubmit: submit },
    [...inputs].map(([name, input]) => h('label', null, h('span', { title: name }, name), input, '%')), button, note);
}
