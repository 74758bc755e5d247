// Drives the workbench in real Chromium, over its debugging pipe. It needs Node 18 and no packages.
//
//   const { test } = require("./browser.js");
//   test("undo restores the reserve", { review: "review.toml" }, async (page) => {
//     await page.go({ view: "development", line: "motor" });
//     await page.click("#undo");
//     await page.waitForText("#reserve", "1,234");
//   });
//
// Run a file with `node FILE PATH-TO-RUNOFF`. Each test has its own copy of examples/data, and its
// own command serving it. Any error in the page's console fails the test. Nothing waits for a fixed
// time: each step waits for its condition, and gives up after `patience`.
'use strict';

const { execFileSync, spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const readline = require('node:readline');

const runoff = path.resolve(process.argv[2] ?? 'runoff');
const examples = path.join(__dirname, '../../examples/data');
const patience = Number(process.env.RUNOFF_PATIENCE ?? 120) * 1000;
const skipped = 77;

/** The processes that are running, to be ended however this one ends. */
const children = new Set();
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'runoff-workbench-'));
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

function start(program, args, options) {
  const child = spawn(program, args, options);
  children.add(child);
  child.on('exit', () => children.delete(child));
  return child;
}

/** The promise's value, or an error that says what did not happen in time. */
function inTime(promise, what) {
  let timer;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`gave up waiting for ${what}`)), patience);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

function findChromium() {
  const folders = process.env.PATH.split(path.delimiter);
  return ['chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));
}

/** Chromium with a private profile, and its protocol: JSON messages, each ended by a zero byte. */
class Browser {
  constructor(program) {
    const flags = `--headless --no-sandbox --disable-gpu --disable-dev-shm-usage --no-first-run --disable-sync
      --disable-background-networking --disable-component-update --disable-default-apps --disable-extensions
      --disable-breakpad --no-proxy-server --remote-debugging-pipe`.split(/\s+/);
    flags.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', `--user-data-dir=${scratch}/profile`);
    this.process = start(program, flags, { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
    this.count = 0;
    this.calls = new Map();
    this.pages = new Map();
    let unread = '';
    this.process.stdio[4].setEncoding('utf8').on('data', (text) => {
      const messages = (unread + text).split('\0');
      unread = messages.pop();
      for (const message of messages) this.receive(JSON.parse(message));
    });
    this.process.on('exit', () => {
      for (const call of this.calls.values()) call.reject(new Error('Chromium has ended'));
    });
  }

  receive({ id, result, error, method, params, sessionId }) {
    if (method) return this.pages.get(sessionId)?.receive(method, params);
    const call = this.calls.get(id);
    this.calls.delete(id);
    return error ? call.reject(new Error(`${call.method}: ${error.message}`)) : call.resolve(result);
  }

  send(method, params = {}, sessionId = undefined) {
    const id = ++this.count;
    this.process.stdio[3].write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    return inTime(new Promise((resolve, reject) => this.calls.set(id, { method, resolve, reject })), method);
  }

  async close() {
    const ended = once(this.process, 'exit');
    this.send('Browser.close').catch(() => {});
    await inTime(ended, 'Chromium to end');
  }
}

// These three run in the page.

/** The first element that matches and whose text includes `words`. */
function find(selector, words) {
  return [...document.querySelectorAll(selector)].find((element) => element.textContent.includes(words));
}

/** The middle of the element, once it is enabled, in view and not covered. */
function middleOf(element) {
  if (!element || element.disabled) return null;
  const exposed = () => {
    const box = element.getBoundingClientRect();
    const at = { x: box.left + box.width / 2, y: box.top + box.height / 2 };
    return box.width > 0 && element.contains(document.elementFromPoint(at.x, at.y)) ? at : null;
  };
  if (!exposed()) element.scrollIntoView({ block: 'center', inline: 'center', behavior: 'instant' });
  return exposed();
}

/** Counts the requests whose answers have not been read yet, except those that nobody waits for. */
function countRequests() {
  window.requestsUnderWay = 0;
  const counted = (call) =>
    function (...args) {
      if (args[1]?.priority === 'low') return call.apply(this, args);
      window.requestsUnderWay++;
      return call.apply(this, args).finally(() => setTimeout(() => window.requestsUnderWay--));
    };
  window.fetch = counted(window.fetch);
  for (const name of ['json', 'text', 'blob']) Response.prototype[name] = counted(Response.prototype[name]);
}

const keyCodes = {
  Backspace: 8, Tab: 9, Enter: 13, Escape: 27, ' ': 32, PageUp: 33, PageDown: 34, End: 35, Home: 36,
  ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40, Delete: 46,
};
const modifierBits = { Alt: 1, Control: 2, Meta: 4, Shift: 8 };
const bitsOf = (names) => names.reduce((bits, name) => bits | modifierBits[name], 0);

/** A tab that shows the workbench. */
class Page {
  constructor(browser, sessionId, folder, file, address) {
    Object.assign(this, { browser, sessionId, folder, file, address });
    /** What the console has shown. A test that expects an error takes it out. */
    this.errors = [];
    /** The kinds of the dialogs that have opened. Each is accepted. */
    this.dialogs = [];
    browser.pages.set(sessionId, this);
  }

  send(method, params) {
    return this.browser.send(method, params, this.sessionId);
  }

  receive(method, params) {
    if (method === 'Runtime.exceptionThrown') {
      this.errors.push(params.exceptionDetails.exception?.description ?? params.exceptionDetails.text);
    } else if (method === 'Runtime.consoleAPICalled' && ['error', 'assert'].includes(params.type)) {
      this.errors.push(params.args.map((arg) => arg.value ?? arg.description).join(' '));
    } else if (method === 'Log.entryAdded' && params.entry.level === 'error') {
      const { text, url = '' } = params.entry;
      const isRefusal = /status of 4\d\d/.test(text) && url.includes('/api/');
      if (!isRefusal) this.errors.push(`${text} ${url}`);
    } else if (method === 'Page.javascriptDialogOpening') {
      this.dialogs.push(params.type);
      this.send('Page.handleJavaScriptDialog', { accept: true }).catch(() => {});
    }
  }

  /** Calls the function in the page. Its arguments and result are JSON, and it may call `find`. */
  async evaluate(action, ...args) {
    const expression = `(() => { ${find}; ${middleOf}; return (${action})(...${JSON.stringify(args)}); })()`;
    const answer = await this.send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true });
    if (answer.exceptionDetails) throw new Error(answer.exceptionDetails.exception?.description);
    return answer.result.value;
  }

  /** The first true value that the function gives in the page. */
  async waitFor(condition, ...args) {
    const deadline = Date.now() + patience;
    for (;;) {
      const value = await this.evaluate(condition, ...args).catch((error) => {
        if (!/context|navigated/.test(error.message)) throw error;
      });
      if (this.errors.length > 0) throw new Error(`the console shows: ${this.errors.join('\n')}`);
      if (value) return value;
      if (Date.now() > deadline) throw new Error(`gave up waiting for ${condition} of ${JSON.stringify(args)}`);
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }

  /** Waits until no request is under way, and the page has been drawn with the answers. */
  settle() {
    return this.waitFor(async () => {
      const quiet = () => document.readyState === 'complete' && window.requestsUnderWay === 0
        && !document.querySelector('link[data-loading]');
      const frame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      return quiet() && (await frame(), quiet()) && (await frame(), quiet());
    });
  }

  /** The text of the first element that matches and includes `words`, once there is one. */
  async waitForText(selector, words = '') {
    const [text] = await this.waitFor((s, w) => find(s, w) && [find(s, w).textContent], selector, words);
    return text;
  }

  /** The text of every element that matches now. */
  texts(selector) {
    return this.evaluate((s) => [...document.querySelectorAll(s)].map((element) => element.textContent), selector);
  }

  /** Goes to a place, such as `{ view: "data", line: "motor" }`. */
  async go(place) {
    await this.evaluate((hash) => void (location.hash = hash), new URLSearchParams(place).toString());
    await this.settle();
  }

  /** Clicks, with the mouse, the first element that matches and includes `words`. */
  async click(selector, words = '', { modifiers = [], count = 1 } = {}) {
    await this.settle();
    const at = await this.waitFor((s, w) => middleOf(find(s, w)), selector, words);
    const mouse = { ...at, modifiers: bitsOf(modifiers) };
    await this.send('Input.dispatchMouseEvent', { type: 'mouseMoved', ...mouse });
    for (let clickCount = 1; clickCount <= count; clickCount++) {
      for (const type of ['mousePressed', 'mouseReleased']) {
        await this.send('Input.dispatchMouseEvent', { type, button: 'left', clickCount, ...mouse });
      }
    }
    await this.settle();
  }

  /** Presses a key, such as "Enter", "ArrowDown" or "z", with modifiers such as "Control". */
  async press(key, ...modifiers) {
    await this.stroke(key, modifiers);
    await this.settle();
  }

  async stroke(key, modifiers = []) {
    const letter = /^[a-z0-9]$/i.test(key) ? key.toUpperCase().charCodeAt(0) : 0;
    const event = { key, windowsVirtualKeyCode: keyCodes[key] ?? letter, modifiers: bitsOf(modifiers) };
    const typed = key === 'Enter' ? '\r' : key;
    const types = [...typed].length === 1 && modifiers.every((name) => name === 'Shift');
    await this.send('Input.dispatchKeyEvent', { type: 'keyDown', text: types ? typed : undefined, ...event });
    await this.send('Input.dispatchKeyEvent', { type: 'keyUp', ...event });
  }

  /** Types where the focus is. */
  async type(text) {
    for (const key of text) await this.stroke(key);
  }

  /** Replaces what a field holds, and presses `last` unless that is null. */
  async fill(selector, text, last = 'Enter') {
    await this.click(selector);
    await this.stroke('a', ['Control']);
    await (text === '' ? this.stroke('Backspace') : this.type(text));
    if (last) await this.press(last);
  }

  /** Chooses from a <select> by value or by words. Its list is no part of the page, so cannot be clicked. */
  async choose(selector, choice) {
    await this.settle();
    await this.waitFor((s, c) => {
      const select = document.querySelector(s);
      const option = [...(select?.options ?? [])].find((each) => each.value === c || each.text === c);
      if (!option) return false;
      select.focus();
      option.selected = true;
      for (const type of ['input', 'change']) select.dispatchEvent(new Event(type, { bubbles: true }));
      return true;
    }, selector, choice);
    await this.settle();
  }

  /** What the server answers to a GET, such as "api/state". */
  get(address) {
    return this.evaluate(async (a) => (await fetch(a)).json(), address);
  }

  dark(isDark = true) {
    const features = [{ name: 'prefers-color-scheme', value: isDark ? 'dark' : 'light' }];
    return this.send('Emulation.setEmulatedMedia', { features });
  }

  resize(width, height) {
    return this.send('Emulation.setDeviceMetricsOverride', { width, height, deviceScaleFactor: 1, mobile: false });
  }

  /** Writes a PNG file. */
  async screenshot(file) {
    await this.settle();
    fs.writeFileSync(file, (await this.send('Page.captureScreenshot')).data, 'base64');
  }

  /** The review file as it is on disk. */
  saved() {
    return fs.readFileSync(this.file, 'utf8');
  }

  /** Runs the command in the test's folder, and gives its standard output. */
  command(...args) {
    const options = { cwd: this.folder, encoding: 'utf8', maxBuffer: Infinity, stdio: ['ignore', 'pipe', 'pipe'] };
    return execFileSync(runoff, args, options);
  }
}

/** Starts the command, and gives its process and the address that it prints. */
async function serve(folder, args) {
  const server = start(runoff, ['review', ...args, '--edit', '--no-browser'], { cwd: folder });
  let complaints = '';
  server.stderr.on('data', (text) => (complaints += text));
  const line = new Promise((resolve, reject) => {
    readline.createInterface({ input: server.stdout }).once('line', resolve);
    server.on('error', reject).on('close', () => reject(new Error(`the command has ended: ${complaints}`)));
  });
  const [address] = (await inTime(line, 'the address')).match(/http:\/\/127\.0\.0\.1:\S+/);
  return { server, address };
}

async function runTest(browser, { review = 'review.toml', files = {}, args = [review] }, body) {
  const folder = fs.mkdtempSync(path.join(scratch, 'review-'));
  fs.cpSync(examples, folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, typeof content === 'function' ? content(fs.readFileSync(file, 'utf8')) : content);
  }
  const { server, address } = await serve(folder, args);
  const { targetId } = await browser.send('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await browser.send('Target.attachToTarget', { targetId, flatten: true });
  const page = new Page(browser, sessionId, folder, path.join(folder, review), address);
  try {
    for (const domain of ['Page', 'Runtime', 'Log']) await page.send(`${domain}.enable`);
    await page.send('Emulation.setFocusEmulationEnabled', { enabled: true });
    await page.send('Page.addScriptToEvaluateOnNewDocument', { source: `(${countRequests})()` });
    await page.resize(1366, 768);
    await page.dark(false);
    await page.send('Page.navigate', { url: address });
    await page.settle();
    await body(page);
    await page.settle();
  } finally {
    browser.pages.delete(sessionId);
    await browser.send('Target.closeTarget', { targetId });
    server.kill('SIGKILL');
  }
}

const tests = [];

async function runTests() {
  const program = findChromium();
  if (!program) process.exit(skipped);
  const browser = new Browser(program);
  for (const { name, options, body } of tests) {
    try {
      await runTest(browser, options, body);
      console.log(`passed: ${name}`);
    } catch (error) {
      console.log(`FAILED: ${name}\n${error.stack}`);
      process.exitCode = 1;
    }
  }
  await browser.close();
}

/**
 * Adds a test. A file's tests run in turn, in one browser.
 * @param {string} name
 * @param {object} options
 * @param {string} [options.review] The review file, review.toml by default.
 * @param {Object<string, string | ((text: string) => string)>} [options.files] Files to write first:
 *     the text of each, or a function of the example's text.
 * @param {string[]} [options.args] What follows `runoff review`, if not just the review file.
 * @param {(page: Page) => Promise<void>} body
 */
function test(name, options, body) {
  if (tests.length === 0) setImmediate(runTests);
  tests.push({ name, options, body });
}

module.exports = { test };
