// The server's part in a review: starting, changing, saving, outputs and stopping.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test, until, tail, smallReview } = require('./served.js');

// Of paid.csv by the chain ladder, worked out independently.
const [latest, ultimate] = [6640, 7819.6916];
const assertNear = (found, expected) => assert.ok(Math.abs(found - expected) < 1e-3, `${found} is not ${expected}`);

/** The name, checksum and size of each part of a workbook, but for the one with its time of writing. */
function partsOf(zip) {
  const parts = [];
  for (let at = zip.readUInt32LE(zip.length - 6); zip.readUInt32LE(at) === 0x02014b50;) {
    const [name, extra, comment] = [28, 30, 32].map((field) => zip.readUInt16LE(at + field));
    parts.push([zip.toString('utf8', at + 46, at + 46 + name), zip.readUInt32LE(at + 16), zip.readUInt32LE(at + 24)]);
    at += 46 + name + extra + comment;
  }
  assert.ok(parts.length > 10);
  return parts.filter(([name]) => name !== 'docProps/core.xml');
}

test('a change is shown with its effect, undone, redone and saved', async (place) => {
  const server = await place.serve();
  const changed = (await server.edit(tail(1.05))).json();
  assertNear(changed.saved_reserve, ultimate - latest);
  assertNear(changed.reserve, 1.05 * ultimate - latest);
  assertNear(changed.history[0].effect, 0.05 * ultimate);
  assert.deepEqual(changed.lines[0].methods, ['paid']);
  assert.deepEqual(changed.unsaved.map((line) => [line.is_added, line.text]), [[true, 'tail = 1.05']]);

  assert.equal((await server.act('reason', { reason: 'Slow.' })).json().history[0].reason, 'Slow.');
  assert.deepEqual((await server.act('undo')).json().unsaved, []);
  assert.equal((await server.act('undo')).status, 400);
  assert.equal((await server.act('redo')).json().reserve, changed.reserve);
  assert.equal((await server.edit(tail('long'))).status, 400);
  assert.equal(place.read('review.toml'), smallReview);

  assert.equal((await server.act('save')).json().saved_reserve, changed.reserve);
  assert.match(place.read('review.toml'), /tail = .*1\.05.*Slow\./);
  assert.equal(await server.end('SIGINT'), 0);
  assert.deepEqual(fs.readdirSync(place.folder).sort(), ['paid.csv', 'review.toml']);
});

test('of several tabs at one revision, only the first may change it', async (place) => {
  const server = await place.serve();
  const { revision } = await server.state();
  const tabs = [1.01, 1.02, 1.03, 1.04].map((value) => server.post('api/edit', { revision, edits: [tail(value)] }));
  assert.deepEqual((await Promise.all(tabs)).map((answer) => answer.status).sort(), [200, 409, 409, 409]);
  for (const verb of ['reason', 'undo', 'redo', 'save', 'reload']) {
    assert.equal((await server.post(`api/${verb}`, { revision, reason: 'Late.' })).status, 409, verb);
  }
  assert.equal((await server.state()).history.length, 1);
  assert.equal(place.read('review.toml'), smallReview);
});

test('a file that has changed on disk is not written over', async (place) => {
  const server = await place.serve();
  await server.edit(tail());
  const theirs = smallReview.replace('Small', 'Theirs');
  place.write('review.toml', theirs);
  assert.equal((await server.state()).changed_on_disk, true);
  assert.equal((await server.act('save')).json().error.code, 'changed_on_disk');
  assert.equal(place.read('review.toml'), theirs);
  assert.equal((await server.act('reload')).json().title, 'Theirs');
});

test("each output is the command's, byte for byte", async (place) => {
  place.copyExamples();
  const server = await place.serve();
  await server.edit({ line: 'motor', ...tail(1.01), reason: '<b>Slow</b>.' },
    { table: ['simulation'], key: 'replicates', value: 640 });
  assert.equal((await server.act('save')).status, 200);
  const flags = { report: '--output', 'board-paper': '--board-paper', ledger: '--ledger', results: '--results' };
  const hasWorkbooks = !/without workbooks/.test(place.run('triangle', 'paid.csv', '--cumulative', '--workbook', 'x.xlsx').stderr);
  if (hasWorkbooks) Object.assign(flags, { workbook: '--workbook', 'audit-workbook': '--audit-workbook' });
  const run = place.run('review', 'review.toml', ...Object.entries(flags).flatMap(([name, flag]) => [flag, name]));
  assert.equal(run.status, 0, run.stderr);
  for (const name of Object.keys(flags)) {
    const [served, written] = [(await server.get(`api/output/${name}`)).body, fs.readFileSync(place.path(name))];
    if (name.endsWith('workbook')) assert.deepEqual(partsOf(served), partsOf(written));
    else assert.ok(served.equals(written), name);
  }
  assert.deepEqual(fs.readdirSync(place.temporary), []);

  const results = JSON.parse(place.read('results'));
  assert.deepEqual((await server.get('api/view/results')).json(), results);
  const totalIn = async (query) => {
    const reserves = (await server.get(`api/view/tables${query}`)).json().tables.find((one) => one.name === 'reserves');
    return reserves.columns.find((column) => column.key === 'reserve').values.at(-1);
  };
  assert.equal(await totalIn(''), results.total.reserve);
  assert.equal(await totalIn('?line=motor'), results.segments.find((line) => line.segment === 'motor').total.reserve);
});

test('a slow review holds up neither a change nor stopping', async (place) => {
  const slow = 'replicates = 20_000_000';
  place.write('review.toml', smallReview.replace('replicates = 640', slow));
  const server = await place.serve(['review.toml', '--threads', '1']);
  const answers = [];
  const ask = (answer) => answer.then(({ status }) => answers.push(status));
  const waiting = [server.act('save'), ...Array.from({ length: 12 }, () => server.get('api/view/results'))].map(ask);
  // All but four views give way, so that a browser has a connection left.
  await until(() => answers.length === 8);
  assert.equal((await server.state()).whole_is_ready, false);
  assert.equal((await server.edit(tail())).status, 200);
  await Promise.all(waiting);
  assert.deepEqual(answers, Array(13).fill(409));

  await server.act('undo');
  const last = server.get('api/output/report');
  await server.state();
  assert.equal(await server.end('SIGINT'), 0);
  assert.notEqual((await last).status, 200);
});

test('Ctrl-C shows unsaved changes, and must be pressed again', async (place) => {
  const server = await place.serve();
  for (const value of [1.05, 1.07]) {
    await server.edit(tail(value));
    server.process.kill('SIGINT');
    await until(() => new RegExp(`\\[defaults.methods.paid]\n\\+ tail = ${value}\n.*Ctrl-C again`).test(server.err));
  }
  assert.equal(await server.end('SIGINT'), 1);
  assert.deepEqual(fs.readdirSync(place.folder).sort(), ['paid.csv', 'review.toml']);
  assert.equal(place.read('review.toml'), smallReview);
});

test('unsaved changes outlast a closed terminal or a kill, in a file as private as the review', async (place) => {
  fs.chmodSync(place.path('review.toml'), 0o600);
  for (const [signal, kept] of [['SIGHUP', 'review.unsaved.toml'], ['SIGTERM', 'review.unsaved-2.toml']]) {
    const server = await place.serve();
    await server.edit(tail());
    assert.equal(await server.end(signal), 1);
    assert.ok(server.err.includes('+ tail = 1.05') && server.err.includes(kept), server.err);
    assert.equal(place.read(kept).replace('tail = 1.05\n', ''), smallReview);
    assert.equal(fs.statSync(place.path(kept)).mode & 0o777, 0o600);
  }
  assert.equal(place.read('review.toml'), smallReview);
});

test('--init --edit writes a starting file, and never over another', async (place) => {
  const init = ['--init', 'paid.csv', '--cumulative'];
  for (const [name, given] of [['paid.toml', []], ['paid-2.toml', []], ['mine.toml', ['mine.toml']]]) {
    const server = await place.serve([...init, ...given]);
    const state = await server.state();
    assert.equal(state.file, name);
    assert.equal(state.reserve, JSON.parse(place.run('review', name, '--format', 'json').stdout).total.reserve);
  }
  const refused = place.launch([...init, 'review.toml', '--no-browser']);
  assert.equal(await refused.end(), 2);
  assert.match(refused.err, /there already/);
  assert.equal(place.read('review.toml'), smallReview);
});

test('wrong usage and a bad file are refused before any address is printed', async (place) => {
  place.write('bad.toml', smallReview.replace('mack', 'mock'));
  const cases = [
    [[], 2, /give a review file/],
    [['review.toml', '--port', '65536'], 2, /0 to 65535/],
    [['review.toml', '--output', 'x.html'], 2, /cannot take --output/],
    [['review.toml', '--strict'], 2, /cannot take --strict/],
    [['--next', 'review.toml'], 2, /--next/],
    [['absent.toml'], 1, /absent\.toml/],
    [['bad.toml'], 1, /line 12.*mock/],
    [['paid.csv'], 1, /give --init/],
  ];
  for (const [args, status, words] of cases) {
    const server = place.launch([...args, '--no-browser']);
    assert.equal(await server.end(), status, server.err);
    assert.match(server.err, words);
    assert.equal(server.out, '');
  }
  assert.match(place.run('review', 'review.toml', '--port', '0').stderr, /--edit/);
});
