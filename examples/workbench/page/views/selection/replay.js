// What the replay says of each method. It runs only when it is asked for, and holds up nothing else.

import { choiceInput } from '../../controls.js';
import { card, fill, h, remarkList } from '../../dom.js';
import { counted, percent } from '../../format.js';
import { isOvertaken, wordsOf } from '../../server.js';
import { table, valuesOf } from '../../table.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('../../types.js').Table} Table */
/** @typedef {{revision: number, tables: Table[], remarks: import('../../types.js').Remark[]}} Replay */

const howToRead = 'Shares of the reserve at the time. Bias is the method’s own revision since: above zero, it was too '
  + 'low. A miss is measured to today’s selection, so it favours the methods that have weight. Sizes ignore signs.';

let dates = '8';

/** @type {Map<string, Replay>} The latest of each line. */
const replays = new Map();

/** @type {Map<string, string>} By line, that one is under way, or why it ended. */
const news = new Map();
const running = 'Running…';

/**
 * A row for each year of age, in which the method that came nearest is marked.
 * @param {Table} data
 */
function missesByAge(data) {
  const [years, methods, sizes] = ['year', 'method', 'miss_size'].map((key) => valuesOf(data, key));
  const names = [...new Set(methods)];
  const rows = [...new Set(years)].map((year) => {
    const own = names.map((name) => sizes.find((_, k) => years[k] === year && methods[k] === name));
    const known = own.slice(0, -1).filter((size) => typeof size === 'number').map(Number);
    return h('tr', null, h('th', { scope: 'row' }, year), own.map((size) => h('td',
      { class: ['number', known.length > 1 && size === Math.min(...known) && 'nearest'] },
      percent(typeof size === 'number' ? size : null))));
  });
  return h('div', { class: 'scroll' }, h('table', { class: 'table', 'aria-label': 'Miss size by year of age' },
    h('thead', null, h('tr', null, h('th', { scope: 'col' }, 'Miss size in year'),
      names.map((name) => h('th', { scope: 'col', class: 'number' }, name)))),
    h('tbody', null, rows)));
}

/** @param {Replay} replay */
function findings({ tables: [byMethod, byAge], remarks }) {
  if (valuesOf(byMethod, 'method').length === 0) {
    return [h('p', { class: 'empty' }, 'There is nothing to compare.'), remarkList(remarks)];
  }
  return [
    h('div', { class: 'columns' },
      h('div', { class: 'stack' },
        table({ ...byMethod, columns: byMethod.columns.slice(1) },
          { label: 'Replay by method', only: ['estimates', 'bias', 'size', 'miss', 'miss_size'] }),
        h('p', { class: 'hint' }, howToRead)),
      missesByAge(byAge)),
    remarkList(remarks),
  ];
}

/** @param {App} app */
export function replayCard(app) {
  const { line } = app.place;
  const known = replays.get(line);
  const isStale = known !== undefined && known.revision !== app.state.revision;
  const status =
    h('span', { class: 'hint', role: 'status' }, news.get(line) || (isStale && 'From before the last change'));
  const run = async () => {
    news.set(line, running);
    fill(status, running);
    try {
      replays.set(line, await app.view('replay', { line, dates }));
      news.delete(line);
    } catch (error) {
      news.set(line, isOvertaken(error) ? 'A change stopped it' : wordsOf(error));
    }
    app.redraw();
  };
  /** @type {[string, string][]} */
  const choices = [2, 4, 8, 12, 20].map((count) => [String(count), counted(count, 'earlier date')]);
  const tools = [
    status,
    choiceInput({ id: 'replay-dates', 'aria-label': 'Dates to replay' }, choices, dates, (choice) => {
      dates = choice;
    }),
    h('button', { id: 'replay-run', onclick: () => news.get(line) === running || run() }, known ? 'Run again' : 'Run'),
  ];
  return card({ title: 'Replay', hint: 'Today’s methods and weights, on the data as they stood', tools },
    known && h('div', { id: 'replay', class: isStale ? 'stale' : null }, findings(known)));
}
