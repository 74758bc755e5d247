// What the server's view `development` gives. Lists by step end with the tail.

/** @typedef {number | null} Figure */

/**
 * Why a link ratio does not count.
 * @typedef {object} Cause
 * @property {string} option
 * @property {string} item Empty for a rule.
 * @property {string} reason
 */

/**
 * @typedef {object} Ratio
 * @property {number} origin
 * @property {number} step
 * @property {string} diagonal
 * @property {number} from
 * @property {number} to
 * @property {Figure} ratio
 * @property {number} heat
 * @property {Cause[]} [left_out]
 */

/**
 * @typedef {object} Step
 * @property {string} label
 * @property {string} lag The one that it starts from.
 * @property {number | null} average The position of its rule among the averages.
 * @property {Figure} typed
 * @property {boolean} on_curve Whether the tail's curve replaces its average.
 * @property {string} reason
 */

/**
 * @typedef {object} Average
 * @property {string} name
 * @property {Figure[]} factors
 * @property {string[]} at_step The choices that give one step this average.
 * @property {Record<string, string | number | null>} options Those that give it to all. Null: none.
 */

/**
 * @typedef {object} Curve
 * @property {string} name
 * @property {Figure} tail
 * @property {Figure} r_squared
 * @property {Figure[]} factors
 * @property {import('../../types.js').Remark[]} remarks
 */

/** @typedef {{factors: Figure[], to_ultimate: Figure[], developed: Figure[]}} Row */
/** @typedef {Row & {changes: Figure[], interpolated: boolean, tail_from: number}} Last */

/**
 * @typedef {object} Development
 * @property {string} line
 * @property {string} method
 * @property {string} kind Its name in the catalogue.
 * @property {string} measure
 * @property {'link-ratios' | 'pattern' | 'pooled' | 'model'} basis
 * @property {'none' | 'factors' | 'ultimates'} hold
 * @property {boolean} restated
 * @property {boolean} capped
 * @property {string} error Why it is not fitted, if it is not.
 * @property {import('../../types.js').Remark[]} remarks
 * @property {Figure} reserve
 * @property {number} weight
 * @property {{label: string, reserve: Figure, weight: number}[]} origins
 * @property {Step[]} steps
 * @property {number} first_step_ahead
 * @property {Ratio[]} ratios
 * @property {Average[]} averages
 * @property {Row} selected
 * @property {Row | null} held
 * @property {Last | null} last
 * @property {string} no_last Why there is none, if the review has a last one.
 * @property {Figure[]} curve_points
 * @property {Curve[]} curves
 * @property {{factor: Figure, curve: string | null, attach: string | null}} tail
 * @property {boolean} takes_exclusions
 * @property {string[]} given The names of the options that are in force,
 * @property {string[]} inherited and of those that the defaults give it.
 */

export {};
