// The views, in the order of their tabs. Each is views/NAME.js.

/**
 * What a review has, from the server's view `outline`.
 * @typedef {object} Outline
 * @property {boolean} scenarios
 * @property {Record<string, {bridge: boolean, large: boolean}>} lines
 */

/**
 * @typedef {object} Tab
 * @property {string} name
 * @property {string} title
 * @property {boolean} ofLine Whether it shows one line.
 * @property {(outline: Outline, line: string) => boolean} [applies] Default: always.
 */

/** @type {Tab[]} */
export const tabs = [
  { name: 'book', title: 'Book', ofLine: false },
  { name: 'development', title: 'Development', ofLine: true },
  { name: 'selection', title: 'Selection', ofLine: true },
  { name: 'diagnostics', title: 'Diagnostics', ofLine: true },
  { name: 'bridge', title: 'Bridge', ofLine: true, applies: (outline, line) => outline.lines[line].bridge },
  { name: 'large', title: 'Large claims', ofLine: true, applies: (outline, line) => outline.lines[line].large },
  { name: 'scenarios', title: 'Scenarios', ofLine: false, applies: (outline) => outline.scenarios },
  { name: 'data', title: 'Data', ofLine: true },
];
