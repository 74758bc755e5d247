// Who may reach the server, and what it does with requests that no page of its own would send.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const zlib = require('node:zlib');
const { test, until, tail, smallReview } = require('./served.js');

const mebibyte = 1 << 20;

test('it listens on 127.0.0.1 alone, and a second server cannot share the port', async (place) => {
  const server = await place.serve();
  if (process.platform === 'linux') {
    const port = `:${Number(server.port).toString(16).toUpperCase().padStart(4, '0')}`;
    const tables = ['/proc/net/tcp', '/proc/net/tcp6'].filter(fs.existsSync);
    const rows = tables.flatMap((file) => fs.readFileSync(file, 'utf8').split('\n')).map((row) => row.trim().split(/\s+/));
    const listening = rows.filter((row) => row[3] === '0A' && row[1].endsWith(port));
    assert.deepEqual(listening.map((row) => row[1]), [`0100007F${port}`]);
  }
  const second = place.launch(['--init', 'paid.csv', '--cumulative', '--port', server.port, '--no-browser']);
  assert.equal(await second.end(), 1);
  assert.match(second.err, new RegExp(`port ${server.port} .* in use.*another --port`));
  assert.equal(second.out, '');
  assert.ok(!fs.existsSync(place.path('paid.toml')));

  await server.state();
  await server.end('SIGINT');
  const next = await place.serve(['review.toml', '--port', server.port]);
  assert.equal(next.port, server.port);
  assert.notEqual(next.key, server.key);
  assert.equal((await next.send(next.head('GET', `/${server.key}/api/state`))).status, 403);
});

test('a request needs the key, and no other Host or Origin', async (place) => {
  const server = await place.serve();
  const { key, host, port } = server;
  const refused = (answer, what) => {
    assert.equal(answer.status, 403, what);
    assert.ok(!`${JSON.stringify(answer.headers)}${answer.body}`.includes(key));
  };
  const nearly = [key.slice(0, -1), `${key}0`, `${key.slice(0, -1)}x`, `x${key.slice(1)}`, `x/${key}`];
  for (const target of ['/', '/api/state', `/?${key}`, ...nearly.map((wrong) => `/${wrong}/api/state`)]) {
    refused(await server.send(server.head('GET', target)), target);
  }
  // These names are only text in a header.
  for (const Host of [null, '127.0.0.1', `localhost:${port}`, `other.invalid:${port}`, `${host}0`, [host, host]]) {
    refused(await server.get('api/state', { Host }), `Host ${Host}`);
  }
  const own = `http://${host}`;
  const change = { revision: (await server.state()).revision, edits: [tail()] };
  for (const Origin of ['null', 'http://127.0.0.1', `https://${host}`, `${own}.other.invalid`, [own, 'null']]) {
    refused(await server.get('api/state', { Origin }), `Origin ${Origin}`);
    refused(await server.post('api/edit', change, { Origin }), `Origin ${Origin}`);
  }
  assert.deepEqual((await server.state()).unsaved, []);
  assert.equal((await server.post('api/edit', change, { Origin: own })).status, 200);
  assert.equal((await server.send(server.head('GET', `/${key}`))).headers.location, server.address);
});

test('a body is refused unread, and is never taken for another request', async (place) => {
  const server = await place.serve();
  const target = `/${server.key}/api/edit`;
  // No body is sent, so a server that tried to read one would time out with 400.
  const statusOf = async (headers) =>
    (await server.send(server.head('POST', target, { 'Content-Type': 'application/json', ...headers }))).status;
  assert.equal(await statusOf({ 'Content-Length': 9, Origin: 'null' }), 403);
  assert.equal(await statusOf({ 'Content-Length': 9, Host: 'other.invalid' }), 403);
  assert.equal(await statusOf({ 'Content-Length': mebibyte + 1 }), 413);
  assert.equal(await statusOf({ 'Content-Length': '9'.repeat(30) }), 413);
  for (const length of [null, '-1', '1e3', [2, 9]]) assert.equal(await statusOf({ 'Content-Length': length }), 411);
  assert.equal(await statusOf({ 'Transfer-Encoding': 'chunked' }), 411);
  assert.equal(await statusOf({ 'Transfer-Encoding': 'chunked', 'Content-Length': 9 }), 411);
  assert.equal(await statusOf({ 'Content-Length': 9, 'Content-Encoding': 'br' }), 415);
  assert.equal(await statusOf({ 'Content-Length': 9, 'Content-Type': 'multipart/form-data; boundary=x' }), 415);

  const change = JSON.stringify({ revision: (await server.state()).revision, edits: [tail()] });
  const headers = { 'Content-Type': 'application/json', 'Content-Length': change.length };
  const packed = zlib.gzipSync(change);
  const head = server.head('POST', target, { ...headers, 'Content-Length': packed.length, 'Content-Encoding': 'gzip' });
  await server.send(Buffer.concat([Buffer.from(head), packed]));
  await server.post('api/edit', server.head('POST', target, headers) + change, { Origin: 'null' });
  assert.deepEqual((await server.state()).unsaved, []);
  assert.equal((await server.post('api/edit', change.padEnd(mebibyte))).status, 200);
});

test('malformed and oversized requests get a refusal, and change nothing', async (place) => {
  const server = await place.serve();
  const { revision } = await server.state();
  const edits = [
    7, [7], [[]], [tail(null)], [{ line: 7 }], [{ table: 'x' }],
    [{ ...tail(), action: 'x' }], [{ ...tail(), lines: 'x' }],
  ];
  edits.push([{ ...tail(), table: Array(2e5).fill('a') }], [{ ...tail(), key: 'a.'.repeat(2e5) }]);
  const bodies = [
    '', '{', 'null', '[]', '{"revision": 1e999}', '{"revision": "\\ud800',
    '['.repeat(mebibyte), '{"a":'.repeat(1e5),
  ];
  const objects = [{ edits: [tail()] }, { revision }, ...edits.map((list) => ({ revision, edits: list }))];
  for (const body of [...bodies, ...objects]) {
    const answer = await server.post('api/edit', body);
    assert.equal(answer.status, 400, JSON.stringify(body).slice(0, 80));
    assert.equal(typeof answer.json().error.text, 'string');
  }
  for (const route of ['api/view/absent', 'api/view/tables?line=%ff%00%', 'api/view/']) {
    assert.equal((await server.get(route)).status, 400, route);
  }
  assert.equal((await server.get('x'.repeat(8000))).status, 414);
  assert.equal((await server.get('x'.repeat(100000))).status, 414);
  assert.equal((await server.get('api/state', { Long: 'x'.repeat(9000) })).status, 400);
  assert.equal((await server.get('api/state', { Many: Array(20).fill('x'.repeat(4000)) })).status, 431);
  assert.equal((await server.send(server.head('DELETE', `/${server.key}/api/state`))).status, 405);
  assert.equal((await server.get('api/undo')).status, 404);
  for (const noise of ['\r\n', 'GET\r\n\r\n', '\0\xff\r\n\r\n']) assert.equal((await server.send(noise)).status, 400);
  assert.equal((await server.state()).revision, revision);
});

test('an answer is whole and plain, whatever range or compression is asked for', async (place) => {
  const server = await place.serve();
  const { body } = await server.get('api/state');
  const many = (part) => Array(Math.floor(8100 / (part.length + 1))).fill(part).join(',');
  for (const range of ['0-1', '99999-', '-99999', '5-2', '9'.repeat(8100) + '-', many('0-'), many('-'), 'x']) {
    const answer = await server.get('api/state', { Range: `bytes=${range}`, 'Accept-Encoding': 'gzip, br' });
    assert.ok(answer.status === 200 ? answer.body.equals(body) : answer.status >= 400, range.slice(0, 20));
  }
  assert.deepEqual((await server.get('api/state', { 'Accept-Encoding': 'gzip, br' })).body, body);
});

test("it serves the page's own files, and no other", async (place) => {
  const server = await place.serve();
  const page = path.join(__dirname, '../../examples/workbench/page');
  const namesIn = (folder) =>
    fs.readdirSync(path.join(page, folder), { withFileTypes: true })
      .flatMap((entry) => (entry.isDirectory() ? namesIn(`${folder}${entry.name}/`) : `${folder}${entry.name}`));
  for (const name of namesIn('')) {
    assert.deepEqual((await server.get(name)).body, fs.readFileSync(path.join(page, name)), name);
  }
  const others = ['review.toml', 'paid.csv', '../review.toml', '%2e%2e/review.toml', 'views/../dom.js', 'views'];
  for (const name of [...others, place.path('paid.csv'), 'dom.js%00', 'api/output/paid.csv']) {
    assert.equal((await server.get(name)).status, 404, name);
  }
});

test('an edit cannot name another file', async (place) => {
  place.write('other.csv', place.read('paid.csv').replace(/\d+\s*$/, 'private'));
  const server = await place.serve();
  const naming = (file) => [
    { table: ['data'], key: 'file', value: file },
    { table: ['data'], key: 'premiums', value: file },
    { table: ['discount'], key: 'file', value: file },
    { key: 'last-review', value: file },
    { method: 'bf', value: { method: 'bf', 'loss-ratio': 0.7, premiums: file } },
  ];
  for (const [k, edit] of naming('other.csv').entries()) {
    const answer = await server.edit(edit);
    assert.equal(answer.status, 400, JSON.stringify(edit));
    // Nor does the refusal tell whether there is such a file.
    const absent = await server.edit(naming('absent.csv')[k]);
    assert.equal(answer.json().error.text.replaceAll('other', 'absent'), absent.json().error.text);
  }
  assert.deepEqual((await server.state()).unsaved, []);
  assert.equal(place.read('review.toml'), smallReview);
});

test('every answer tells the browser what it may not do', async (place) => {
  const server = await place.serve();
  const pages = await Promise.all(['report', 'board-paper'].map((name) => server.get(`api/output/${name}`)));
  const others = await Promise.all([
    server.get(''), server.get('api/state'), server.get('x'), server.send('x\r\n\r\n'),
  ]);
  for (const { headers } of [...pages, ...others]) {
    assert.equal(headers['x-content-type-options'], 'nosniff');
    assert.equal(headers['cache-control'], 'no-store');
    assert.equal(headers['referrer-policy'], 'no-referrer');
    assert.equal(headers['x-frame-options'], 'DENY');
    assert.equal(headers['access-control-allow-origin'], undefined);
    assert.match(headers['content-security-policy'], /^default-src 'none';.*frame-ancestors 'none'/);
  }
  for (const { headers } of others) assert.doesNotMatch(headers['content-security-policy'], /unsafe|\*/);
  for (const { headers } of pages) {
    assert.match(headers['content-security-policy'], /style-src 'unsafe-inline';/);
    assert.doesNotMatch(headers['content-security-policy'], /script-src/);
  }
});

test('the browser is given a private file and not the key, and the file is removed', async (place) => {
  // A name that a shell would split.
  const browser = 'a browser; of sorts';
  place.write(browser, '#!/bin/sh\n{ printf "%s\\n" "$@"; env; } >part && mv part given\n', { mode: 0o700 });
  for (const isVisited of [true, false]) {
    const server = await place.launch(['review.toml'], { BROWSER: place.path(browser) }).start();
    await until(() => fs.existsSync(place.path('given')));
    const given = place.read('given');
    fs.rmSync(place.path('given'));
    assert.ok(!given.includes(server.key));
    const [file] = given.split('\n');
    assert.ok(fs.readFileSync(file, 'utf8').includes(`url=${server.address}`));
    assert.equal(fs.statSync(file).mode & 0o777, 0o600);
    assert.equal(fs.statSync(path.dirname(file)).mode & 0o777, 0o700);
    await (isVisited ? server.get('') : server.end('SIGINT'));
    await until(() => fs.readdirSync(place.temporary).length === 0);
  }
  const server = await place.launch(['review.toml'], { BROWSER: place.path('absent') }).start();
  await until(() => server.err.includes('No browser could be started'));
  assert.equal((await server.get('api/state')).status, 200);
});
