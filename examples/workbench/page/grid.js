// A table that is one stop for Tab, in which the arrow keys move.

const stopSelector = '[tabindex], button:not(:disabled), input:not(:disabled), select:not(:disabled), a[href]';

/** @type {Map<string, string>} The id of the stop that last had the focus, by the grid's id. */
const lastStops = new Map();

/** @typedef {{element: HTMLElement, row: number, column: number}} Stop */

/**
 * @param {HTMLTableElement} table
 * @returns {Stop[]} In reading order.
 */
function stopsOf(table) {
  return [...table.rows].flatMap((line, row) => {
    let column = 0;
    return [...line.cells].flatMap((cell) => {
      const found = cell.matches(stopSelector) ? [cell] : [...cell.querySelectorAll(stopSelector)];
      const first = column;
      column += cell.colSpan;
      return found.map((stop) => ({ element: /** @type {HTMLElement} */ (stop), row, column: first }));
    });
  });
}

/**
 * @param {Stop[]} stops
 * @param {Stop} from
 * @param {KeyboardEvent} event
 * @returns {Stop | undefined}
 */
function stopAfter(stops, from, event) {
  const row = stops.filter((stop) => stop.row === from.row);
  const above = stops.filter((stop) => stop.column === from.column && stop.row < from.row).reverse();
  const below = stops.filter((stop) => stop.column === from.column && stop.row > from.row);
  const span = event.ctrlKey ? stops : row;
  switch (event.key) {
    case 'ArrowLeft': return row[row.indexOf(from) - 1] || from;
    case 'ArrowRight': return row[row.indexOf(from) + 1] || from;
    case 'ArrowUp': return above[0] || from;
    case 'ArrowDown': return below[0] || from;
    case 'PageUp': return above.slice(0, 10).pop() || from;
    case 'PageDown': return below.slice(0, 10).pop() || from;
    case 'Home': return span[0];
    case 'End': return span[span.length - 1];
    default: return undefined;
  }
}

/**
 * Whether a key moves the caret within a text box, and so is not the grid's.
 * @param {HTMLElement} element
 * @param {string} key
 */
function movesCaret(element, key) {
  if (!(element instanceof HTMLInputElement) || element.selectionStart === null) return false;
  const { selectionStart: start, selectionEnd: end, value } = element;
  if (start === 0 && end === value.length) return false;
  if (key === 'ArrowLeft') return end !== 0;
  if (key === 'ArrowRight') return start !== value.length;
  return key === 'Home' || key === 'End';
}

/**
 * Makes a grid of a finished table. Its stops are the cells that have a `tabindex`, and the
 * controls in other cells. The table and each stop need an `id`. Enter or Space clicks a cell, and
 * Alt with Down opens a list.
 * @param {HTMLTableElement} table
 */
export function grid(table) {
  const stops = stopsOf(table);
  table.setAttribute('role', 'grid');
  if (stops.length === 0) return table;
  let current = stops.find((stop) => stop.element.id === lastStops.get(table.id)) || stops[0];
  for (const stop of stops) stop.element.tabIndex = stop === current ? 0 : -1;

  table.addEventListener('focusin', (event) => {
    const stop = stops.find((one) => one.element === event.target);
    if (!stop) return;
    current.element.tabIndex = -1;
    current = stop;
    current.element.tabIndex = 0;
    lastStops.set(table.id, current.element.id);
  });

  table.addEventListener('keydown', (event) => {
    const { element } = current;
    if (event.defaultPrevented || event.altKey || event.target !== element) return;
    if ((event.key === 'Enter' || event.key === ' ') && element instanceof HTMLTableCellElement) {
      event.preventDefault();
      element.click();
      return;
    }
    const next = movesCaret(element, event.key) ? undefined : stopAfter(stops, current, event);
    if (!next) return;
    event.preventDefault();
    next.element.focus();
    if (next.element instanceof HTMLInputElement) next.element.select();
  });
  return table;
}
