// Where the reader is, as the address's hash: #view=development&line=motor.

import { queryText } from './server.js';

/** @typedef {import('./types.js').Place} Place */

/**
 * The place in the address. A line that the review lacks gives way to the first.
 * @param {import('./types.js').State} state
 * @returns {Place}
 */
export function currentPlace(state) {
  const given = Object.fromEntries(new URLSearchParams(window.location.hash.slice(1)));
  const line = state.lines.find(({ name }) => name === given.line) || state.lines[0];
  return { view: '', method: '', origin: '', lag: '', ...given, line: line.name };
}

/**
 * The hash of `from` with some parts changed. An origin and a lag belong to their line.
 * @param {Place} from
 * @param {Partial<Place>} to
 */
export function linkFrom(from, to) {
  const { view, line, method } = from;
  const kept = to.line === undefined || to.line === line ? from : { view, line, method };
  return `#${queryText({ ...kept, ...to })}`;
}
