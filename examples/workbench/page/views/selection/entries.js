// The fewest edits that give a run of origins one choice, and leave every other origin as it is.
// They follow the file's rule: of a line's entries that cover an origin, the narrowest holds.

/** @typedef {import('../../types.js').Edit} Edit */

/**
 * @typedef {object} Choice
 * @property {string} key 'weights', 'ultimate', 'ibnr' or 'loss-ratio'.
 * @property {number | Record<string, number>} value
 */

/** @typedef {{first: number, last: number}} Run Rows, with both ends. */

/**
 * One of the line's own choices in the file. `origins` is empty for its plain weights. A `pattern`
 * may share its table.
 * @typedef {Run & {origins: string, choice: Choice, reason: string, has_pattern?: boolean}} Entry
 */

/**
 * @typedef {object} Line
 * @property {string} name
 * @property {string[]} labels
 * @property {Entry[]} entries
 * @property {boolean} inheritsEntries Whether the defaults have choices for some origins.
 */

/** @param {Run} run */
export function rowsOf(run) {
  return Array.from({ length: run.last - run.first + 1 }, (_, k) => run.first + k);
}

/** @type {(run: Run, row: number) => boolean} */
export const covers = (run, row) => run.first <= row && row <= run.last;

/** @type {(entry: Entry) => number} */
const widthOf = (entry) => (entry.origins === '' ? Infinity : entry.last - entry.first);

/**
 * An amount is for one origin, by its label.
 * @param {Choice} choice
 */
export function isAmount(choice) {
  return choice.key === 'ultimate' || (choice.key === 'ibnr' && choice.value !== 0);
}

/** @type {(choice: Choice) => string} What it is made of, without its figures. */
const kindOf = (choice) => JSON.stringify([choice.key, Object.keys(choice.value).sort()]);

/** @type {(a: Choice, b: Choice) => boolean} */
export function isSame(a, b) {
  if (kindOf(a) !== kindOf(b)) return false;
  const [one, other] = [a.value, b.value];
  if (typeof one === 'number' || typeof other === 'number') return one === other;
  return Object.keys(one).every((name) => Math.abs(one[name] - other[name]) < 5e-5);
}

/**
 * The entries that cover a row, from the narrowest.
 * @param {Entry[]} entries
 * @param {number} row
 */
function covering(entries, row) {
  return entries.filter((entry) => covers(entry, row)).sort((a, b) => widthOf(a) - widthOf(b));
}

/**
 * The entry that holds for a row. Undefined if the row has the defaults' choice.
 * @type {(line: Line, row: number) => Entry | undefined}
 */
export const entryAt = (line, row) => covering(line.entries, row)[0];

/** @type {(line: Line, entry: Entry) => number[]} */
const rowsHeld = (line, entry) => rowsOf(entry).filter((row) => entryAt(line, row) === entry);

/**
 * The entry that holds for these rows and no others, if there is one.
 * @param {Line} line
 * @param {Run} run
 */
export function entryOf(line, run) {
  const entry = entryAt(line, run.first);
  return entry && String(rowsHeld(line, entry)) === String(rowsOf(run)) ? entry : undefined;
}

/**
 * An open start stays good when the oldest origin leaves the data.
 * @param {Line} line
 * @param {Run} run
 */
function nameOf({ labels }, { first, last }) {
  if (first === last) return labels[first];
  return `${first === 0 ? '' : labels[first]}..${labels[last]}`;
}

/** @type {(line: Line, entry: Entry) => Edit} */
function written(line, { origins, choice }) {
  const names = Object.keys(choice.value);
  const value = names.length === 1 ? names[0] : choice.value;
  return { line: line.name, origins, key: choice.key, action: 'set', value };
}

/** @type {(line: Line, entry: Entry, key: string) => Edit} */
const without = (line, { origins }, key) => ({ line: line.name, origins, key, action: 'remove' });

/**
 * An old judgement under a new name. It keeps its own reason, whichever is given for the change.
 * @type {(line: Line, entry: Entry) => Edit[]}
 */
function carriedOver(line, entry) {
  const reason = without(line, entry, 'reason');
  return [written(line, entry), entry.reason ? { ...reason, action: 'set', value: entry.reason } : reason];
}

/** @type {(line: Line, entry: Entry) => Edit} */
const removed = (line, entry) => without(line, entry, entry.choice.key);

/**
 * An entry changed where it stands. A reason for other methods goes, even if a pattern shares it.
 * @type {(line: Line, entry: Entry, choice: Choice) => Edit[]}
 */
function rewritten(line, entry, choice) {
  const edits = [written(line, { ...entry, choice })];
  if (entry.reason && kindOf(entry.choice) !== kindOf(choice)) edits.unshift(without(line, entry, 'reason'));
  return edits;
}

/**
 * The run with those of its neighbours that have the same choice. One that has a reason, or that
 * moves on with the origins, is a judgement of its own.
 * @type {(line: Line, run: Run, choice: Choice) => Run}
 */
function joined(line, run, choice) {
  /** @type {(row: number) => boolean} */
  const joins = (row) => {
    const entry = entryAt(line, row);
    if (!entry || entry.reason || entry.has_pattern || /^$|^latest|\.\.$/.test(entry.origins)) return false;
    return !isAmount(choice) && isSame(entry.choice, choice);
  };
  let { first, last } = run;
  while (joins(first - 1)) first -= 1;
  while (joins(last + 1)) last += 1;
  return { first, last };
}

/**
 * The entries that may stay: those clear of the run, and those around it if a narrower one is coming.
 * @type {(line: Line, run: Run, isCovered: boolean) => Entry[]}
 */
function entriesKept(line, run, isCovered) {
  return line.entries.filter((entry) => {
    const holdsElsewhere = rowsHeld(line, entry).some((row) => !covers(run, row));
    if (entry.origins === '') return holdsElsewhere || rowsOf(run).length < line.labels.length;
    if (entry.last < run.first || entry.first > run.last) return true;
    return isCovered && holdsElsewhere && covers(entry, run.first) && covers(entry, run.last);
  });
}

/**
 * New entries for the rows that those kept would not give what is wanted.
 * @type {(line: Line, kept: Entry[], wanted: (Entry | undefined)[]) => Entry[]}
 */
function entriesAdded(line, kept, wanted) {
  /** @type {Entry[]} */
  const added = [];
  wanted.forEach((entry, row) => {
    if (!entry) return;
    const [holder, rival] = covering(kept, row);
    const holds = holder && !(rival && widthOf(rival) === widthOf(holder));
    if (holds && (holder === entry || (!line.entries.includes(entry) && isSame(holder.choice, entry.choice)))) return;
    const before = added[added.length - 1];
    if (before && before.last === row - 1 && before.choice === entry.choice) before.last = row;
    else added.push({ ...entry, first: row, last: row });
  });
  return added.map((entry) => {
    const isPlain = entry.choice.key === 'weights' && rowsOf(entry).length === line.labels.length;
    // New plain weights would leave the defaults' choices for some origins standing.
    const all = line.inheritsEntries ? `${line.labels[0]}..` : '';
    return { ...entry, origins: isPlain ? all : nameOf(line, entry) };
  });
}

/**
 * @param {Line} line
 * @param {Run} marked
 * @param {Choice | null} choice Null: what the origins would have with no entry of their own.
 * @returns {Edit[]}
 */
export function editsFor(line, marked, choice) {
  const own = entryOf(line, marked);
  if (own && !choice && own.origins === '') return [removed(line, own)];
  const run = choice ? joined(line, marked, choice) : marked;
  if (own && choice && rowsOf(run).length === rowsOf(marked).length) {
    const suits = isAmount(choice) ? own.origins === nameOf(line, run) : own.origins !== '' || choice.key === 'weights';
    const isNeeded = !covering(line.entries, run.first).slice(1, 2).some((next) =>
      covers(next, run.last) && isSame(next.choice, choice));
    if (suits && isNeeded) return rewritten(line, own, choice);
  }
  const plain = line.entries.find((entry) => entry.origins === '');
  if (plain && choice?.key === 'weights' && rowsOf(run).length === line.labels.length) {
    const others = line.entries.filter((entry) => entry !== plain);
    return [...rewritten(line, plain, choice), ...others.map((entry) => removed(line, entry))];
  }

  const fresh = choice ? { ...run, origins: '', choice, reason: '' } : undefined;
  const kept = entriesKept(line, run, choice !== null);
  const wanted = line.labels.map((_, row) => (covers(run, row) ? fresh : entryAt(line, row)));
  const added = entriesAdded(line, kept, wanted);
  return [
    ...line.entries.filter((entry) => !kept.includes(entry)).map((entry) => removed(line, entry)),
    ...added.flatMap((entry) => (entry.choice === choice ? [written(line, entry)] : carriedOver(line, entry))),
  ];
}

/**
 * The same entry as "latest N", which moves on with each new origin, or else by its labels.
 * @type {(line: Line, entry: Entry, movesOn: boolean) => Edit[]}
 */
export function renamed(line, entry, movesOn) {
  const count = rowsOf(entry).length;
  const latest = count === 1 ? 'latest' : `latest ${count}`;
  return [removed(line, entry), ...carriedOver(line, { ...entry, origins: movesOn ? latest : nameOf(line, entry) })];
}
