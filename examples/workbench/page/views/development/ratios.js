// The heat map of link ratios, and what a click on it does.

import { h, idOf } from '../../dom.js';
import { amount, compact, factor, percent } from '../../format.js';
import { canExclude } from './edits.js';
import { isOutBy, itemOf, putBack, toggled } from './exclusions.js';

/** @typedef {import('../../types.js').App} App */
/** @typedef {import('./types.js').Cause} Cause */
/** @typedef {import('./types.js').Development} Development */
/** @typedef {import('./types.js').Ratio} Ratio */
/** @typedef {'Ratio' | 'Diagonal' | 'Origin' | 'Claims'} Tool */

/** @type {Record<string, Tool>} */
const toolsByKey = { d: 'Diagonal', o: 'Origin', m: 'Claims' };

/** @type {Record<string, string>} */
const causeWords = {
  'exclude-ratio': 'Ratio',
  'exclude-cell': 'Cell',
  'exclude-origin': 'Origin',
  'exclude-diagonal': 'Diagonal',
  'link-ratios': 'blank among the edited link ratios',
  'latest-diagonals': 'before the latest diagonals',
  'drop-above': 'above the threshold',
  'drop-below': 'below the threshold',
  'latest-ratios': 'not among the latest',
  'drop-high': 'among the highest',
  'drop-low': 'among the lowest',
};

/** @param {Cause} cause */
export function nameOfCause(cause) {
  return `${causeWords[cause.option]} ${cause.item}`.trim();
}

/** @param {Cause} cause */
function sentenceOf(cause) {
  const what = cause.item ? `${nameOfCause(cause)} is left out` : `Left out by a rule, as it is ${nameOfCause(cause)}`;
  const back = cause.option === 'exclude-cell' ? ' A click puts back the cell, with its ratio on each side.' : '';
  return (cause.reason ? `${what}: “${cause.reason}”` : `${what}.`) + back;
}

/**
 * @param {Development} data
 * @param {Ratio} ratio
 */
function wordsOf(data, ratio) {
  const place = `${data.origins[ratio.origin].label}, ${data.steps[ratio.step].label}`;
  const amounts = `${amount(ratio.from)} to ${amount(ratio.to)}`;
  const figure = ratio.ratio === null ? 'no ratio' : factor(ratio.ratio);
  return [`${place}: ${figure}, from ${amounts}. Diagonal ${ratio.diagonal}.`, ...(ratio.left_out || []).map(sentenceOf)]
    .join(' ');
}

/** @param {Ratio} ratio */
function figureOf(ratio) {
  if (ratio.ratio === null) return ratio.to === 0 ? '0/0' : 'from 0';
  const size = Math.abs(ratio.ratio);
  return size < 1e4 ? factor(ratio.ratio, size < 100 ? 3 : 1) : compact(ratio.ratio);
}

export class RatioMap {
  /**
   * @param {App} app
   * @param {Development} data
   * @param {() => Tool} tool What a plain click does.
   * @param {(origin: string, lag: string) => void} showClaims For the cell that a ratio ends in.
   */
  constructor(app, data, tool, showClaims) {
    this.app = app;
    this.data = data;
    this.tool = tool;
    this.showClaims = showClaims;
    /** @type {Map<Ratio, HTMLElement>} */
    this.cells = new Map();
  }

  /**
   * @param {{edits: import('../../types.js').Edit[], note?: string}} change
   * @param {Element} control
   */
  make({ edits, note = '' }, control) {
    const { app, data } = this;
    if (!canExclude(data)) {
      app.refuse(control, `${data.method} does not rest on these link ratios, so none can be left out.`);
    } else if (edits.length === 0) app.refuse(control, note);
    else app.edit(edits, control, note);
  }

  /**
   * @param {number} position
   * @param {Element} control
   */
  toggleOrigin(position, control) {
    const { data } = this;
    const group = data.ratios.filter((ratio) => ratio.origin === position);
    this.make(toggled(data, 'exclude-origin', data.origins[position].label, group), control);
  }

  /**
   * @param {Tool} tool
   * @param {Ratio} ratio
   * @param {HTMLElement} cell
   */
  use(tool, ratio, cell) {
    const { app, data } = this;
    const origin = data.origins[ratio.origin].label;
    const [cause] = ratio.left_out || [];
    if (tool === 'Claims') {
      this.showClaims(origin, data.steps[ratio.step + 1].lag);
    } else if (tool === 'Diagonal') {
      const group = data.ratios.filter((other) => other.diagonal === ratio.diagonal);
      this.make(toggled(data, 'exclude-diagonal', ratio.diagonal, group), cell);
    } else if (tool === 'Origin') {
      this.toggleOrigin(ratio.origin, cell);
    } else if (!cause) {
      this.make(toggled(data, 'exclude-ratio', itemOf(data, ratio), [ratio]), cell);
    } else if (cause.item) {
      this.make({ edits: putBack(data, ratio) }, cell);
    } else {
      app.refuse(cell, `${sentenceOf(cause)} To put it back, choose another average or change “${cause.option}”.`);
    }
  }

  /**
   * Outlines the ratios that a click would act on.
   * @param {(ratio: Ratio) => boolean} test
   */
  outline(test) {
    for (const [ratio, cell] of this.cells) cell.classList.toggle('aimed', test(ratio));
  }

  /** @param {Ratio} ratio */
  cell(ratio) {
    const { data } = this;
    const [cause] = ratio.left_out || [];
    const [origin, { lag }] = [data.origins[ratio.origin].label, data.steps[ratio.step]];
    const { place } = this.app;
    /** @type {(event: MouseEvent) => Tool} */
    const toolOf = (event) => (event.shiftKey ? 'Diagonal' : this.tool());
    const words = wordsOf(data, ratio);
    const cell = h('td', {
      id: idOf('ratio', origin, lag),
      tabindex: -1,
      class: ['ratio', ratio.heat < 0 ? 'low' : 'high', ratio.ratio === null && 'none',
        cause && (cause.item ? 'by-hand' : 'by-rule'), cause && cause.item && cause.reason && 'has-reason',
        place.origin === origin && place.lag === lag && 'current'],
      style: { '--heat': Math.min(1, Math.abs(ratio.heat)).toFixed(2) },
      'aria-label': words,
      'data-about': words,
      title: cause ? (ratio.left_out || []).map(sentenceOf).join('\n') : null,
    }, figureOf(ratio));
    cell.addEventListener('click', (event) => this.use(toolOf(event), ratio, cell));
    cell.addEventListener('contextmenu', (event) => {
      event.preventDefault();
      this.use('Claims', ratio, cell);
    });
    cell.addEventListener('keydown', (event) => {
      const tool = toolsByKey[event.key];
      if (!tool || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.use(tool, ratio, cell);
    });
    cell.addEventListener('mousemove', (event) => {
      const tool = toolOf(event);
      this.outline((other) => (tool === 'Diagonal' && other.diagonal === ratio.diagonal)
        || (tool === 'Origin' && other.origin === ratio.origin));
    });
    cell.addEventListener('mouseleave', () => this.outline(() => false));
    this.cells.set(ratio, cell);
    return cell;
  }

  /**
   * @param {number} position
   * @param {Ratio[]} ratios Those of the origin.
   */
  row(position, ratios) {
    const { label, reserve, weight } = this.data.origins[position];
    const isOut = ratios.some((ratio) => isOutBy(ratio, 'exclude-origin'));
    const acts = ratios.length > 0 && canExclude(this.data);
    const head = h('th', { scope: 'row', class: isOut ? 'by-hand' : null }, label);
    if (acts) {
      Object.assign(head, { id: idOf('origin', label), tabIndex: -1 });
      head.dataset.about = `Click to ${isOut ? 'put back' : 'leave out'} all the link ratios of ${label}.`;
      head.addEventListener('click', () => this.toggleOrigin(position, head));
      head.addEventListener('mouseenter', () => this.outline((ratio) => ratio.origin === position));
      head.addEventListener('mouseleave', () => this.outline(() => false));
    }
    const byStep = new Map(ratios.map((ratio) => [ratio.step, this.cell(ratio)]));
    return h('tr', { class: this.app.place.origin === label ? 'current' : null },
      head,
      this.data.steps.map((_, step) => byStep.get(step) || h('td')),
      h('td', { class: 'aside reserve' }, amount(reserve)),
      h('td', { class: ['aside', 'weight', weight === 0 && 'muted'] }, percent(weight, 0)));
  }

  /**
   * Marks the ratio that ends in the cell whose claims are shown.
   * @param {string} origin
   * @param {string} lag
   */
  markOpened(origin, lag) {
    const { origins, steps } = this.data;
    for (const [ratio, cell] of this.cells) {
      cell.classList.toggle('opened', origins[ratio.origin].label === origin && steps[ratio.step + 1].lag === lag);
    }
  }

  body() {
    const { origins, ratios } = this.data;
    return h('tbody', null, origins.map((_, k) => this.row(k, ratios.filter((ratio) => ratio.origin === k))));
  }
}
