// Numbers for people, rounded as the report rounds them. An absent one is a dash.

/** @typedef {number | null | undefined} Figure */

const absent = '–';
const minus = '−';

/** @type {Map<number, Intl.NumberFormat>} */
const formats = new Map();

/**
 * With commas between thousands. What rounds to zero has no sign.
 * @param {Figure} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  if (value === null || value === undefined) return absent;
  const format = formats.get(decimals)
    || new Intl.NumberFormat('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  formats.set(decimals, format);
  const digits = format.format(Math.abs(value));
  return value < 0 && /[1-9]/.test(digits) ? minus + digits : digits;
}

/**
 * The decimals for amounts of which the largest has this size.
 * @param {number} size
 */
export function decimalsFor(size) {
  if (size >= 1e4 || size === 0) return 0;
  return Math.min(12, 4 - Math.floor(Math.log10(size)));
}

let amountDecimals = 0;

/**
 * Sets the decimals of all amounts, so that a book in millions is not rounded away.
 * @param {number} reserve
 */
export function scaleAmountsTo(reserve) {
  amountDecimals = decimalsFor(Math.abs(reserve));
}

/** @param {Figure} value */
export function amount(value, decimals = amountDecimals) {
  return fixed(value, decimals);
}

/**
 * A change, with its sign.
 * @param {Figure} value
 * @param {(value: Figure) => string} [format]
 */
export function signed(value, format = amount) {
  const text = format(value);
  return value && value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** @param {Figure} value */
export function factor(value, decimals = 4) {
  return fixed(value, decimals);
}

/** @param {Figure} value A fraction. */
export function percent(value, decimals = 1) {
  return value === null || value === undefined ? absent : `${fixed(100 * value, decimals)}%`;
}

/** @param {Figure} value */
export function general(value, digits = 6) {
  if (value === null || value === undefined) return absent;
  return value.toLocaleString('en-US', { maximumSignificantDigits: digits }).replace('-', minus);
}

/**
 * For an axis: 1.25m, 40k.
 * @param {number} value
 */
export function compact(value) {
  const size = Math.abs(value);
  if (size >= 1e9) return `${general(value / 1e9, 4)}bn`;
  if (size >= 1e6) return `${general(value / 1e6, 4)}m`;
  if (size >= 1e3) return `${general(value / 1e3, 4)}k`;
  return general(value, 4);
}

/**
 * @param {Figure} value
 * @param {import('./types.js').NumberStyle} style
 */
export function styled(value, style) {
  if (style === 'count') return fixed(value, 0);
  return { amount, factor, percent, general }[style](value);
}

const initials = /\b(ibnr|se|cv|cdr)\b/g;

/**
 * A key as a heading: 'case_reserves' gives 'Case reserves'.
 * @param {string} key
 */
export function heading(key) {
  const words = key.replace(/_/g, ' ').replace(initials, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/**
 * '1 line', '2 lines'.
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${fixed(count, 0)} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * What was typed, or null if it is no number: '1,250,000', '1.05' or '70%'. A comma must stand
 * between thousands, so that '1,05' is never taken for 105.
 * @param {string} text
 */
export function parseNumber(text) {
  const plain = text.trim().replace(minus, '-').replace(/(\d)_(?=\d)/g, '$1');
  const parts = /^([+-]?(?:[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?|\d+\.?\d*|\.\d+))(?:e([+-]?\d+))? ?(%?)$/i.exec(plain);
  if (!parts) return null;
  const exponent = Number(parts[2] || 0) - (parts[3] ? 2 : 0);
  const value = Number(`${parts[1].replace(/,/g, '')}e${exponent}`);
  return Number.isFinite(value) ? value : null;
}
