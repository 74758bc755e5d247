// Requests to the command. Addresses are relative, so each carries the key.

/** The server has said no. */
export class Refusal extends Error {
  /** @param {{code: string, text: string}} remark */
  constructor(remark) {
    super(remark.text);
    this.code = remark.code;
  }
}

/** The server has not answered, or another has its port. */
export class Silence extends Error {}

/**
 * @param {string} address Under api/.
 * @param {RequestInit & {priority?: 'low'}} [options]
 */
export async function request(address, options) {
  const response = await fetch(`api/${address}`, options).catch(() => null);
  if (!response || response.status === 403) throw new Silence('The workbench has stopped.');
  if (response.ok) return response;
  const body = await response.json().catch(() => ({}));
  throw new Refusal(body.error || { code: '', text: `The workbench answered with the status ${response.status}.` });
}

/**
 * @param {string} address
 * @param {{priority?: 'low'}} [options] Low for what nobody is waiting for.
 */
export async function get(address, options) {
  return (await request(address, options)).json();
}

/**
 * @param {string} address
 * @param {object} body
 */
export async function post(address, body) {
  const headers = { 'Content-Type': 'application/json' };
  return (await request(address, { method: 'POST', headers, body: JSON.stringify(body) })).json();
}

/**
 * Without those that are empty.
 * @param {import('./types.js').Query} query
 */
export function queryText(query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
}

/**
 * @param {string} name
 * @param {import('./types.js').Query} [query]
 */
export function viewAddress(name, query = {}) {
  const text = queryText(query);
  return text ? `view/${name}?${text}` : `view/${name}`;
}

/**
 * Whether a later change has stopped the work that was asked for.
 * @param {unknown} error
 */
export function isOvertaken(error) {
  return error instanceof Refusal && error.code === 'cancelled';
}

/**
 * An error's words, as they are to be shown.
 * @param {unknown} error
 */
export function wordsOf(error) {
  return error instanceof Error ? error.message : String(error);
}
