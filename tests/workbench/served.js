// Starts the workbench's server on a small review, and talks to it over a plain socket, so that a test
// can send what no browser would. Run a file that uses it with `node FILE PATH-TO-RUNOFF`.
'use strict';

const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const net = require('node:net');
const os = require('node:os');
const path = require('node:path');

const runoff = path.resolve(process.argv[2] ?? 'runoff');
const examples = path.join(__dirname, '../../examples/data');
const patience = Number(process.env.RUNOFF_PATIENCE ?? 120) * 1000;

const children = new Set();
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'runoff-served-'));
process.on('exit', () => {
  for (const child of children) child.kill('SIGKILL');
  fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

const smallReview = `format = 1
title = "Small"

[data]
file = "paid.csv"
basis = "cumulative"

[defaults]
weights = "paid"

[defaults.methods.paid]
method = "mack"

[simulation]
replicates = 640
`;

/** The first true value that the function gives. */
async function until(condition) {
  const deadline = Date.now() + patience;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

function parsedAnswer(bytes) {
  const end = bytes.indexOf('\r\n\r\n');
  if (end < 0) return { status: 0 };
  const [first, ...lines] = bytes.subarray(0, end).toString().split('\r\n');
  const fields = lines.map((line) => line.match(/^(.*?): (.*)$/)).map(([, name, value]) => [name.toLowerCase(), value]);
  const body = bytes.subarray(end + 4);
  const status = Number(first.split(' ')[1]);
  return { status, headers: Object.fromEntries(fields), body, json: () => JSON.parse(body) };
}

/** A running `runoff review ... --edit`. */
class Server {
  constructor(folder, args, env) {
    Object.assign(this, { out: '', err: '', status: undefined });
    // Threads get a small stack, as they do under "ulimit -s unlimited".
    const limited = ['-c', 'ulimit -s 2048 && exec "$@"', 'sh', runoff];
    this.process = spawn('sh', [...limited, 'review', ...args, '--edit'],
      { cwd: folder, env: { ...process.env, ...env } });
    children.add(this.process);
    this.process.stdout.on('data', (text) => (this.out += text));
    this.process.stderr.on('data', (text) => (this.err += text));
    this.process.on('close', (code, signal) => {
      children.delete(this.process);
      this.status = code ?? signal;
    });
  }

  async start() {
    await until(() => this.out.includes('\n') || this.status !== undefined);
    const found = this.out.match(/^(http:\/\/(127\.0\.0\.1:(\d+))\/([0-9a-f]{32})\/)\n/);
    if (!found) throw new Error(`no address: ${this.out}${this.err}`);
    [, this.address, this.host, this.port, this.key] = found;
    return this;
  }

  /** The exit status, after this signal if one is given. */
  async end(signal) {
    if (signal) this.process.kill(signal);
    await until(() => this.status !== undefined);
    return this.status;
  }

  /** Sends these bytes, and gives all that comes back. Its status is 0 if nothing does. */
  send(bytes) {
    return new Promise((resolve) => {
      const parts = [];
      const socket = net.connect(Number(this.port), '127.0.0.1', () => socket.write(bytes));
      socket.setTimeout(patience, () => socket.destroy());
      socket.on('data', (part) => parts.push(part)).on('error', () => {});
      socket.on('close', () => resolve(parsedAnswer(Buffer.concat(parts))));
    });
  }

  /** A request line and headers. A header that is null is left out, and a list is repeated. */
  head(method, target, headers = {}) {
    const fields = Object.entries({ Host: this.host, ...headers }).filter(([, value]) => value !== null);
    const lines = fields.flatMap(([name, values]) => [values].flat().map((value) => `${name}: ${value}\r\n`));
    return `${method} ${target} HTTP/1.1\r\n${lines.join('')}\r\n`;
  }

  get(route, headers) {
    return this.send(this.head('GET', `/${this.key}/${route}`, headers));
  }

  /** `body` is text, or a value to write as JSON. */
  post(route, body, headers = {}) {
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const usual = { 'Content-Type': 'application/json', 'Content-Length': Buffer.byteLength(text) };
    return this.send(this.head('POST', `/${this.key}/${route}`, { ...usual, ...headers }) + text);
  }

  async state() {
    return (await this.get('api/state')).json();
  }

  /** Posts to api/VERB at the latest revision. */
  async act(verb, body = {}) {
    return this.post(`api/${verb}`, { revision: (await this.state()).revision, ...body });
  }

  edit(...edits) {
    return this.act('edit', { edits });
  }
}

/** A folder with review.toml and its data, and an empty one for the command's temporary files. */
class Place {
  constructor() {
    this.folder = fs.mkdtempSync(path.join(scratch, 'review-'));
    this.temporary = fs.mkdtempSync(path.join(scratch, 'temporary-'));
    fs.copyFileSync(path.join(examples, 'paid.csv'), this.path('paid.csv'));
    this.write('review.toml', smallReview);
  }

  path(name) {
    return path.join(this.folder, name);
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  write(name, text, options) {
    fs.writeFileSync(this.path(name), text, options);
  }

  copyExamples() {
    fs.cpSync(examples, this.folder, { recursive: true });
  }

  launch(args, env = {}) {
    return new Server(this.folder, args, { TMPDIR: this.temporary, ...env });
  }

  serve(args = ['review.toml']) {
    return this.launch([...args, '--no-browser']).start();
  }

  /** Runs the command to its end. */
  run(...args) {
    return spawnSync(runoff, args, { cwd: this.folder, encoding: 'utf8', timeout: patience, maxBuffer: Infinity });
  }
}

const tests = [];

async function runTests() {
  for (const { name, body } of tests) {
    try {
      await body(new Place());
      console.log(`passed: ${name}`);
    } catch (error) {
      console.log(`FAILED: ${name}\n${error.stack}`);
      process.exitCode = 1;
    }
    for (const child of children) child.kill('SIGKILL');
  }
}

/** Adds a test, which is given a Place of its own. */
function test(name, body) {
  if (tests.length === 0) setImmediate(runTests);
  tests.push({ name, body });
}

/** An edit of the small review that raises its reserve. */
const tail = (value = 1.05) => ({ method: 'paid', key: 'tail', value });

module.exports = { test, until, tail, smallReview };
