// Entries that are numbers, but probably not the ones that were meant. Each function gives what to
// say of such an entry, and nothing for any other.

import { general, parseNumber } from './format.js';

/** @param {string} text */
export function doubtOfFactor(text) {
  const value = parseNumber(text);
  if (value === null) return '';
  if (text.includes('%')) {
    return `Write a factor without %. Did you mean ${general(value < 0.5 ? 1 + value : value)}?`;
  }
  return text.includes(',') ? `Write a factor without a comma. Did you mean ${text.replace(',', '.')}?` : '';
}

/** @param {string} text */
export function doubtOfTail(text) {
  const value = parseNumber(text);
  const isExcess = value !== null && value > 0 && value < 0.5;
  return isExcess ? `A tail is a factor. Did you mean ${general(1 + value)}?` : doubtOfFactor(text);
}

/** @param {string} text A yearly rate. */
export function doubtOfRate(text) {
  const rate = parseNumber(text);
  if (rate === null || Math.abs(rate) < 1 || text.includes('%')) return '';
  return `That would be ${general(100 * rate)}% a year. Did you mean ${general(rate)}%?`;
}

/** @param {string} text A loss ratio. */
export function doubtOfRatio(text) {
  const ratio = parseNumber(text);
  if (ratio === null || ratio < 5 || text.includes('%')) return '';
  return `Write a loss ratio as ${general(ratio)}% or ${general(ratio / 100)}.`;
}

/** @type {Map<string, (text: string) => string>} */
const byOption = new Map(Object.entries({
  tail: doubtOfTail,
  select: doubtOfFactor,
  'select-origin': doubtOfFactor,
  inflation: doubtOfRate,
  'future-inflation': doubtOfRate,
  'past-inflation': doubtOfRate,
  'rate-shift': doubtOfRate,
  'loss-ratio': doubtOfRatio,
  'loss-ratios': doubtOfRatio,
}));

/**
 * @param {string} option
 * @param {string} text One value, a list or a table.
 */
export function doubtOfOption(option, text) {
  const doubt = byOption.get(option);
  if (!doubt) return '';
  const values = [text, ...text.split(',').map((item) => item.replace(/.*=/, ''))];
  return values.map(doubt).find(Boolean) || '';
}
