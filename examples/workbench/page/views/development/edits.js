// Each choice on the development view, as edits to the method's table in the review file.

/** @typedef {import('../../types.js').Edit} Edit */
/** @typedef {import('./types.js').Development} Development */

const curveOptions = ['tail-periods', 'tail-fit-from', 'tail-fit-to'];
const tailOptions = ['tail', 'tail-attach', 'tail-se', 'tail-sigma', 'tail-spread', 'tail-decay'];

/**
 * @param {Development} data
 * @param {string} key
 * @param {Edit['action']} action
 * @param {unknown} [value]
 * @returns {Edit}
 */
export function editOf(data, key, action, value) {
  return { line: data.line, method: data.method, key, action, value };
}

/**
 * Turns off those of the options that are in force, even if the defaults give them.
 * @param {Development} data
 * @param {string[]} keys
 */
function without(data, keys) {
  return keys.filter((key) => data.given.includes(key))
    .map((key) => (data.inherited.includes(key) ? editOf(data, key, 'set', false) : editOf(data, key, 'remove')));
}

/**
 * Whether the method's own link ratios can be left out.
 * @param {Development} data
 */
export function canExclude(data) {
  return data.takes_exclusions && data.basis !== 'pattern';
}

/**
 * @param {Development} data
 * @param {import('./types.js').Step} step
 * @param {import('./types.js').Average} average
 */
export function averageAtStep(data, step, average) {
  return [
    ...(data.given.includes('at-step') ? [editOf(data, 'at-step', 'drop', step.lag)] : []),
    ...(step.typed === null ? [] : [editOf(data, 'select', 'drop', step.lag)]),
    ...average.at_step.map((choice) => editOf(data, 'at-step', 'add', `${step.lag}:${choice}`)),
  ];
}

/**
 * It replaces the choices for single steps, and the factors that were typed.
 * @param {Development} data
 * @param {import('./types.js').Average} average
 */
export function averageForAll(data, average) {
  const options = Object.entries(average.options);
  const unwanted = options.filter(([, value]) => value === null).map(([key]) => key);
  return [
    ...options.filter(([, value]) => value !== null).map(([key, value]) => editOf(data, key, 'set', value)),
    ...without(data, [...unwanted, 'alpha', 'at-step', 'select']),
  ];
}

/**
 * @param {Development} data
 * @param {import('./types.js').Step} step
 * @param {number | null} factor Null goes back to the step's average.
 */
export function factorAtStep(data, step, factor) {
  if (factor === null) return [editOf(data, 'select', 'drop', step.lag)];
  return [editOf(data, 'select', 'add', { [step.lag]: factor })];
}

/**
 * The options that the new tail cannot have go too.
 * @param {Development} data
 * @param {number | string | null} tail A factor, a curve or none.
 */
export function tailOf(data, tail) {
  if (tail === null) return without(data, [...tailOptions, ...curveOptions]);
  return [editOf(data, 'tail', 'set', tail), ...without(data, typeof tail === 'number' ? curveOptions : [])];
}
