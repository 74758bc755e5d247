// What the server's views `selection`, `last_ultimates` and `catalogue` give.

/** @typedef {'ultimate' | 'reserve' | 'ibnr' | 'loss_ratio'} Measure */
/** @typedef {Record<Measure, number | null>} Figures */

/**
 * @typedef {object} Row
 * @property {string} label
 * @property {number | null} premium
 * @property {Figures} paid
 * @property {Figures} incurred
 * @property {Figures[]} methods
 * @property {Figures} selected
 */

/**
 * @typedef {object} Judged
 * @property {import('./entries.js').Choice} choice
 * @property {string} basis
 * @property {string} reason
 * @property {string} source Where the choice is written.
 */

/**
 * @typedef {object} Method
 * @property {string} name
 * @property {string} model Its name in the catalogue.
 * @property {string} summary
 * @property {string} measure
 * @property {string} error Why it cannot be fitted, or nothing.
 * @property {import('../../types.js').Remark[]} warnings
 * @property {boolean} is_default
 * @property {boolean} has_prior
 */

/**
 * @typedef {object} Sheet
 * @property {(Row & Judged)[]} origins
 * @property {Row} total
 * @property {Method[]} methods
 * @property {import('./entries.js').Entry[]} entries
 * @property {boolean} inherits_entries
 * @property {boolean} has_last
 * @property {boolean} closes_early
 * @property {boolean} holds_ultimates
 * @property {import('../../types.js').Remark[]} remarks
 */

/** @typedef {Figures & {revision: number | null}} Last One for each origin, then the total. */

/**
 * @typedef {object} CatalogueEntry
 * @property {string} name
 * @property {string} summary
 * @property {string[]} lacks
 * @property {boolean} takes_incurred
 * @property {import('../../types.js').Option[]} asks
 */

export {};
