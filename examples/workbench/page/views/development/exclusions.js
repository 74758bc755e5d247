// Leaving link ratios out and putting them back, so that no step is left without one.

import { editOf } from './edits.js';

/** @typedef {import('../../types.js').Edit} Edit */
/** @typedef {import('./types.js').Cause} Cause */
/** @typedef {import('./types.js').Development} Development */
/** @typedef {import('./types.js').Ratio} Ratio */

/** @type {(data: Development, ratio: Ratio) => string} */
export const itemOf = (data, ratio) => `${data.origins[ratio.origin].label}:${data.steps[ratio.step].lag}`;

/** @type {(ratio: Ratio) => Cause[]} */
const causesByHand = (ratio) => (ratio.left_out || []).filter((cause) => cause.item);

/** @type {(ratio: Ratio, option: string) => boolean} */
export const isOutBy = (ratio, option) => causesByHand(ratio).some((cause) => cause.option === option);

/**
 * Those of the group that a step cannot do without.
 * @type {(data: Development, group: Ratio[]) => Ratio[]}
 */
function neededOf(data, group) {
  const counted = data.ratios.filter((ratio) => ratio.ratio !== null && causesByHand(ratio).length === 0);
  return counted.filter((ratio) => {
    const { typed, on_curve: isOnCurve } = data.steps[ratio.step];
    if (!group.includes(ratio) || typed !== null || isOnCurve) return false;
    return !counted.some((other) => other.step === ratio.step && other !== ratio);
  });
}

/**
 * Leaves out a ratio, an origin or a diagonal, or puts it back if it is out.
 * @param {Development} data
 * @param {string} option
 * @param {string} item
 * @param {Ratio[]} group Its ratios.
 * @returns {{edits: Edit[], note: string}} The note names any that had to stay.
 */
export function toggled(data, option, item, group) {
  if (group.some((ratio) => isOutBy(ratio, option))) return { edits: [editOf(data, option, 'drop', item)], note: '' };
  const needed = neededOf(data, group);
  const rest = group.filter((ratio) => !needed.includes(ratio));
  /** @type {(action: Edit['action'], ratios: Ratio[]) => Edit[]} */
  const singly = (action, ratios) => [editOf(data, 'exclude-ratio', action, ratios.map((one) => itemOf(data, one)))];
  if (needed.length === 0) return { edits: [editOf(data, option, 'add', item)], note: '' };
  const counting = rest.filter((ratio) => !isOutBy(ratio, 'exclude-ratio'));
  if (rest.length > 0 && counting.length === 0) return { edits: singly('drop', rest), note: '' };
  const kept = needed.map((ratio) => `${data.origins[ratio.origin].label} at ${data.steps[ratio.step].label}`);
  const note = `The ratio of ${kept.join(', and of ')} stays, as its step has no other. `
    + 'To do without it, type a factor for that step.';
  return { edits: rest.length > 0 ? singly('add', counting) : [], note };
}

/**
 * Puts back one ratio. The others of its origin or diagonal stay out one by one, with their reason.
 * @type {(data: Development, ratio: Ratio) => Edit[]}
 */
export function putBack(data, ratio) {
  return causesByHand(ratio).flatMap(({ option, item, reason }) => {
    const dropped = editOf(data, option, 'drop', item);
    if (option !== 'exclude-origin' && option !== 'exclude-diagonal') return [dropped];
    const others = data.ratios.filter((other) => other !== ratio && !isOutBy(other, 'exclude-ratio')
      && causesByHand(other).some((cause) => cause.option === option && cause.item === item));
    if (others.length === 0) return [dropped];
    return [dropped, { ...editOf(data, 'exclude-ratio', 'add', others.map((other) => itemOf(data, other))), reason }];
  });
}
