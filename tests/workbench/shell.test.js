// The page around the views, and the book's view.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('./browser.js');

// By hand, in thousands: north's factors are 420 / 300 = 1.4 and 8 / 7, so its reserve is 15 + 60 = 75. Without the
// first ratio of 2023 the first factor is 1.575, which adds 20. Without that of 2022 too it is 1.75, which adds 20
// more. South is twice north.
const paid = { 2021: [100, 175, 200, 200], 2022: [100, 140, 160], 2023: [100, 105], 2024: [100] };
const rowsOf = (line, size) => Object.entries(paid).flatMap(([origin, amounts]) =>
  amounts.map((amount, k) => `${line},${origin},${12 * (k + 1)},${amount * size}\n`));
const dataOf = (...rows) => ['line,origin,lag,paid\n', ...rows.flat()].join('');
const review = `format = 1

[data]
file = "small.csv"
basis = "cumulative"
segment = "line"

[defaults]
range = { cv = 0.1 }

[defaults.methods.paid]
method = "chain-ladder"

[simulation]
replicates = 100
`;
const files = { 'review.toml': review, 'small.csv': dataOf(rowsOf('north', 1000), rowsOf('<b>south', 2000)) };
const north = { view: 'development', line: 'north' };
const focus = (page) => page.evaluate(() => document.activeElement.id);
const wholeReview = (page) => page.waitFor(() => document.querySelector('.book:not(:has(#book-stale))') !== null);

test('quick clicks all count, and can be explained, undone and saved', { files }, async (page) => {
  assert.deepEqual(await page.texts('#lines .clipped'), ['north', '<b>south']);
  await page.go(north);
  await page.evaluate(() => ['ratio-2023-12', 'ratio-2022-12'].forEach((id) => document.getElementById(id).click()));
  await page.waitForText('#reserve', '265,000');
  assert.deepEqual(await page.texts('#line-reserve, #reserve-change, #effect'), ['115,000', '+40,000', '+20,000']);

  await page.press('z', 'Control');
  assert.deepEqual(await page.texts('#reserve, #effect'), ['245,000', '−20,000']);
  await page.click('#ratio-2022-12');
  assert.equal(await focus(page), 'ratio-2022-12');
  await page.press('r');
  await page.type('A <late> claim');
  await page.press('Enter');
  assert.equal(await focus(page), 'ratio-2022-12');

  await page.press('c');
  assert.match((await page.texts('#unsaved .added')).join('\n'), /2022:12[^]*A <late> claim/);
  assert.deepEqual(await page.texts('#history .hint'), ['A <late> claim', 'No reason given']);
  assert.equal(page.saved(), review);
  await page.press('s', 'Control');
  await page.waitForText('#save', 'Saved');
  assert.deepEqual(await page.texts('#reserve-change'), []);
  assert.match(page.command('review', 'review.toml'), /265,000/);
});

test('a bad entry is refused at its control, and the last figures stay', { files }, async (page) => {
  await page.click('#book-settings-summary');
  await page.fill('[aria-label="replicates"]', 'many');
  await page.waitForText('#refusal:not([hidden])', 'replicates');
  assert.deepEqual(await page.evaluate(() => [document.activeElement.value, document.activeElement.ariaInvalid]),
    ['many', 'true']);
  assert.deepEqual(await page.texts('#reserve, #save'), ['225,000', 'Saved']);
  await page.press('Escape');
  assert.deepEqual(await page.texts('#refusal:not([hidden])'), []);

  await page.fill('[aria-label="replicates"]', '1,000', null);
  await page.press('s', 'Control');
  await page.waitForText('#last-change', 'Saved');
  assert.match(page.saved(), /replicates = 1_?000\n/);
});

test('the range is marked as stale until the whole review has run again', { files }, async (page) => {
  const errorOfNorth = async () => (await page.texts('#book-lines tbody tr:first-child td'))[4];
  await wholeReview(page);
  assert.equal(await errorOfNorth(), '7,500');
  await page.go(north);
  await page.click('#ratio-2023-12');
  await page.evaluate(() => {
    const answer = window.fetch;
    const held = new Promise((resolve) => Object.assign(window, { release: resolve }));
    window.fetch = (address, options) => (address.includes('book_whole') ? held : Promise.resolve())
      .then(() => answer(address, options));
  });
  await page.click('#tab-book');
  assert.equal((await page.texts('#book-lines tbody .book-reserve'))[0], '95,000');
  assert.equal((await page.texts('#book-lines tbody .stale'))[1], '7,500');
  await page.evaluate(() => window.release());
  await wholeReview(page);
  assert.equal(await errorOfNorth(), '9,500');
});

test('a file that has changed on disk is not written over, and leaving asks first', { files }, async (page) => {
  await page.go(north);
  await page.click('#ratio-2023-12');
  const theirs = review.replace('"chain-ladder"', '"chain-ladder"\ntail = 1.1');
  fs.writeFileSync(page.file, theirs);
  await page.click('#save');
  await page.waitForText('#changed-on-disk', 'review.toml');
  assert.equal(page.saved(), theirs);
  await page.press('Escape');
  await page.click('#changed-on-disk button');
  // A tenth of the ultimates, which are 3 * 640.
  await page.waitForText('#reserve', '417,000');
  await page.click('#undo');
  await page.waitForText('#reserve', '245,000');
  await page.send('Page.reload');
  await page.waitFor(() => performance.getEntriesByType('navigation')[0].type === 'reload');
  assert.deepEqual(page.dialogs, ['beforeunload']);
});

test('a refusal by the whole review, and a server that has stopped, are said', { files }, async (page) => {
  // As if from another tab, which this one learns of when it is looked at again.
  await page.evaluate(async () => {
    const { revision } = await (await fetch('api/state')).json();
    const edits = [{ line: 'north', table: ['scenarios', 'odd'], key: 'weights', value: 'nil' }];
    const headers = { 'Content-Type': 'application/json' };
    await fetch('api/edit', { method: 'POST', headers, body: JSON.stringify({ revision, edits }) });
    window.dispatchEvent(new Event('focus'));
  });
  await page.waitForText('#refused', "scenario 'odd'");
  await page.click('#refused button');
  await wholeReview(page);
  assert.deepEqual(await page.texts('.notice'), []);

  await page.evaluate(() => {
    window.answer = window.fetch;
    window.fetch = () => Promise.reject(new TypeError('Failed to fetch'));
  });
  await page.click('#redo');
  await page.waitForText('#stopped', 'Everything was saved');
  await page.evaluate(() => {
    window.fetch = window.answer;
  });
  await page.click('#stopped button');
  assert.deepEqual(await page.texts('.notice'), []);
});

const withGap = dataOf(rowsOf('north', 1000)).replace('2024,12,100000', '2024,12,0');

test('one triangle has no book, and its warning is accepted with a reason', {
  files: { 'review.toml': review, 'small.csv': withGap },
}, async (page) => {
  assert.deepEqual(await page.texts('#tabs a'),
    ['Summary', 'Development', 'Selection', 'Diagnostics', 'Scenarios', 'Data']);
  assert.deepEqual(await page.texts('#tabs [aria-current], #lines:not([hidden])'), ['Development']);
  await page.press('V', 'Shift');
  await page.click('#book-warnings button', 'Accept…');
  await page.type('Nothing is reported yet.');
  await page.press('Enter');
  await page.waitForText('.book-reason', 'Nothing is reported yet.');
  await page.click('#save');
  await page.waitForText('#save', 'Saved');
  assert.match(page.command('review', 'review.toml', '--strict'), /15,000/);
});
