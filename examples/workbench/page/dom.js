// Elements from plain values. Text is only ever set as text, so a label cannot become markup.

/** @typedef {Node | string | number | null | undefined | false} Leaf */
/** @typedef {Leaf | Leaf[] | (Leaf | Leaf[])[] | (Leaf | Leaf[] | (Leaf | Leaf[])[])[]} Child */
/** @typedef {Record<string, any>} Attributes */

const svgTags = new Set([
  'svg', 'g', 'path', 'line', 'polyline', 'polygon', 'rect', 'circle', 'text', 'tspan', 'title',
  'defs', 'pattern', 'clipPath',
]);

/**
 * @param {HTMLElement | SVGElement} element
 * @param {string} name
 * @param {any} value
 */
function setAttribute(element, name, value) {
  if (value === null || value === undefined) return;
  if (name.startsWith('on')) {
    element.addEventListener(name.slice(2).toLowerCase(), value);
  } else if (name === 'style') {
    for (const [key, part] of Object.entries(value)) element.style.setProperty(key, String(part));
  } else if (name === 'class' && Array.isArray(value)) {
    element.setAttribute(name, value.filter(Boolean).join(' '));
  } else if (typeof value === 'boolean' && !name.startsWith('aria-')) {
    element.toggleAttribute(name, value);
  } else {
    element.setAttribute(name, String(value));
  }
}

/**
 * Replaces all that an element holds. Null, undefined and false are left out.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  const leaves = /** @type {Leaf[]} */ (children.flat(8));
  const shown = leaves.filter((leaf) => leaf !== null && leaf !== undefined && leaf !== false);
  element.replaceChildren(...shown.map((leaf) => (leaf instanceof Node ? leaf : String(leaf))));
}

/**
 * An element of HTML or SVG. `class` may be a list, whose false items are left out. `style` is an
 * object of properties, which the security policy allows. `onclick` and its like are listeners.
 *
 *     h('td', { class: ['number', out && 'excluded'], style: { '--heat': 0.4 }, onclick }, '1.05')
 *
 * @template {string} Tag
 * @param {Tag} tag
 * @param {Attributes | null} [attributes]
 * @param {...Child} children
 * @returns {Tag extends keyof HTMLElementTagNameMap ? HTMLElementTagNameMap[Tag] : SVGElement}
 */
export function h(tag, attributes, ...children) {
  const element = svgTags.has(tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes || {})) setAttribute(element, name, value);
  fill(element, ...children);
  return /** @type {any} */ (element);
}

/**
 * An element that must be there.
 * @param {string} id
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no element ${id}.`);
  return element;
}

/**
 * An `id` from labels, which may hold spaces.
 * @param {...(string | number)} parts
 */
export function idOf(...parts) {
  return parts.map((part) => encodeURIComponent(part)).join('-');
}

/**
 * A titled part of a view. `tools` stand at the right of the title.
 * @param {string | {title: string, hint?: Child, tools?: Child, class?: string}} head
 * @param {...Child} children
 */
export function card(head, ...children) {
  const parts = typeof head === 'string' ? { title: head } : head;
  return h('section', { class: ['card', parts.class], 'aria-label': parts.title },
    h('header', null,
      h('h2', null, parts.title),
      parts.hint ? h('span', { class: 'hint' }, parts.hint) : null,
      parts.tools ? h('div', { class: 'tools' }, parts.tools) : null),
    ...children);
}

/**
 * A row of buttons, of which one is chosen.
 * @param {string} id
 * @param {string} label
 * @param {string[]} choices
 * @param {string} chosen
 * @param {(choice: string, button: Element) => void} choose
 */
export function segmented(id, label, choices, chosen, choose) {
  return h('div', { id, class: 'segmented', role: 'group', 'aria-label': label },
    choices.map((choice) => {
      const button = h('button', { id: idOf(id, choice), 'aria-pressed': choice === chosen }, choice);
      button.addEventListener('click', () => choose(choice, button));
      return button;
    }));
}

/**
 * Notes and warnings, or nothing if there are none.
 * @param {import('./types.js').Remark[]} remarks
 */
export function remarkList(remarks) {
  if (remarks.length === 0) return null;
  return h('ul', { class: 'remarks' }, remarks.map((remark) => h('li', null,
    h('span', { class: ['badge', remark.level] }, remark.level),
    h('span', null, remark.text))));
}

/**
 * Calls `action` once, when the element is on the page and has its size.
 * @param {Element} element
 * @param {() => void} action
 */
export function whenShown(element, action) {
  const observer = new ResizeObserver(() => {
    if (!element.isConnected) return;
    observer.disconnect();
    action();
  });
  observer.observe(element);
}
