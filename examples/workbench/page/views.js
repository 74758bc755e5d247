// The views, in the order of their tabs. Each is views/NAME.js.

/**
 * What a review has, from the server's view `outline`.
 * @typedef {object} Outline
 * @property {number} lines
 * @property {string[]} bridge The lines that have one.
 * @property {string[]} large The lines that have large claims to show.
 */

/**
 * @typedef {object} Tab
 * @property {string} name
 * @property {string} title
 * @property {boolean} ofLine Whether it shows one line.
 * @property {(outline: Outline, line: string) => boolean} [applies] Default: always.
 */

/** @type {Tab[]} */
const tabs = [
  { name: 'book', title: 'Book', ofLine: false },
  { name: 'development', title: 'Development', ofLine: true },
  { name: 'selection', title: 'Selection', ofLine: true },
  { name: 'diagnostics', title: 'Diagnostics', ofLine: true },
  { name: 'bridge', title: 'Bridge', ofLine: true, applies: (outline, line) => outline.bridge.includes(line) },
  { name: 'large', title: 'Large claims', ofLine: true, applies: (outline, line) => outline.large.includes(line) },
  { name: 'scenarios', title: 'Scenarios', ofLine: false },
  { name: 'data', title: 'Data', ofLine: true },
];

/**
 * Those that apply. A review of one line has a summary, and no book.
 * @param {Outline} outline
 * @param {string} line
 * @returns {Tab[]}
 */
export function tabsFor(outline, line) {
  return tabs.filter(({ applies }) => !applies || applies(outline, line))
    .map((tab) => (tab.name === 'book' && outline.lines === 1 ? { ...tab, title: 'Summary' } : tab));
}
