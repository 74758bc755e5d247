// A whole quarter on the example's book, by the mouse and the keys. The command must then give the
// figures that the page showed, from the file that it saved.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('./browser.js');

/** The example, with comments beside what will be edited, and few replicates. */
function annotated(text) {
  return text
    .replace('replicates = 10_000', 'replicates = 200')
    .replace('[lines.motor.methods.paid]\n', '# Agreed with the claims team.\n$&')
    .replace('weights = { paid = 0.25, incurred = 0.75 }', '$&  # Look again each year.');
}

const commentsOf = (text) => text.match(/#.*/g);
const inFigures = (amount) => amount.toLocaleString('en-US', { maximumFractionDigits: 0 }).replace(/^-0$/, '0');
const asNumber = (text) => Number(text.replace(/,/g, '').replace('−', '-'));

/** Waits for the view, and for every figure in it. */
async function drawn(page) {
  await page.waitFor(() => document.getElementById('view').getAttribute('aria-busy') === 'false');
  await page.settle();
}

const totalShown = (page) => page.waitForText('#reserve');

/** Does something that must move the reserve by what the page says, and gives a reason for it. */
async function judge(page, reason, action) {
  const before = await totalShown(page);
  await action();
  await page.waitFor((old) => document.getElementById('reserve').textContent !== old, before);
  const moved = asNumber(await totalShown(page)) - asNumber(before);
  const effect = asNumber(await page.waitForText('#effect'));
  assert.ok(Math.abs(moved - effect) <= 1, `the reserve moved by ${moved}, not ${effect}`); // All are rounded.
  if (reason) await page.fill('#reason', reason);
  await drawn(page);
}

async function selectFactors(page) {
  await page.click('#line-motor');
  await page.click('#tab-development');
  await page.click('#method-paid');
  await judge(page, 'A backlog was cleared.', () => page.click('#ratio-2022-24'));
  await judge(page, 'As in the market.', () => page.fill('#factor-36', '1.03'));
  await judge(page, 'Some injuries are still open.', () => page.fill('#tail-typed', '1.01'));
}

async function makeBadEntry(page) {
  const before = await totalShown(page);
  await page.fill('#factor-36', '-3');
  await page.waitForText('#refusal:not([hidden])', '-3');
  await page.waitFor(() => document.getElementById('factor-36').getAttribute('aria-invalid') === 'true');
  assert.equal(await totalShown(page), before);
  await page.press('Escape');
}

async function selectUltimates(page) {
  await page.click('#tab-selection');
  await page.click('#sheet-4-origin');
  await judge(page, 'The case reserves have been reviewed.', () =>
    page.click('#sheet-5-method1', '', { modifiers: ['Shift'] }));

  await page.click('#line-liability');
  await page.waitForText('#sheet-0-basis', '75% incurred');
  await page.click('#sheet-0-basis');
  await judge(page, '', () => page.fill('#weight-paid', '40'));
  await page.waitForText('#sheet-0-basis', '60% incurred, 40% paid');
  await page.click('#sheet-0-basis');
  await page.press('r');
  await page.type('Payments have become steadier.');
  await page.press('Enter');
  await page.waitForText('#sheet-0-basis', 'steadier');
}

async function undoSlip(page) {
  const before = await totalShown(page);
  await page.click('#sheet-3-selected');
  await judge(page, '', async () => {
    await page.type('9,876,543');
    await page.press('Enter');
  });
  await page.press('z', 'Control');
  await page.waitForText('#reserve', before);
}

/** By line: its reserve, and each origin's ultimate, selected and by method. */
async function figuresShown(page, lines) {
  const shown = {};
  for (const line of lines) {
    await page.click(`#line-${line}`);
    await page.waitForText('#figures dt', line);
    await drawn(page);
    shown[line] = {
      reserve: await page.waitForText('#line-reserve'),
      selected: await page.texts('#sheet tbody .chosen'),
      methods: await page.texts('#sheet tbody .estimate'),
    };
  }
  return shown;
}

function figuresOf(results) {
  return Object.fromEntries(results.segments.map(({ segment, total, origins }) => [segment, {
    reserve: inFigures(total.reserve),
    selected: origins.map((origin) => inFigures(origin.ultimate)),
    methods: origins.flatMap((origin) => Object.values(origin.ultimates).map(inFigures)),
  }]));
}

test('the command gives the page’s figures from the saved file', { files: { 'review.toml': annotated } },
  async (page) => {
    const original = page.saved();
    await selectFactors(page);
    await makeBadEntry(page);
    await selectUltimates(page);
    await undoSlip(page);
    assert.equal(page.saved(), original);
    await page.press('s', 'Control');
    await page.waitForText('#save', 'Saved');

    const results = JSON.parse(page.command('review', 'review.toml', '--format', 'json'));
    assert.equal(await totalShown(page), inFigures(results.total.reserve));
    assert.deepEqual(await figuresShown(page, ['motor', 'property', 'liability', 'marine']), figuresOf(results));

    const reasonFor = (line, choice) =>
      results.judgements.find((row) => row.line === line && choice.test(`${row.subject}: ${row.choice}`)).reason;
    assert.match(reasonFor('motor', /2022:24/), /A backlog was cleared\./);
    assert.match(reasonFor('motor', /2021:12/), /One large settlement/);
    assert.match(reasonFor('motor', /1\.03/), /As in the market\./);
    assert.equal(reasonFor('motor', /tail = 1\.01/), 'Some injuries are still open.');
    assert.equal(reasonFor('motor', /2023\.\.2024/), 'The case reserves have been reviewed.');
    assert.equal(reasonFor('liability', /40% paid/), 'Payments have become steadier.');

    const saved = page.saved();
    assert.deepEqual(commentsOf(saved), commentsOf(original));
    assert.ok(saved.includes('weights = { paid = 0.4, incurred = 0.6 }  # Look again each year.\n'));
    assert.doesNotMatch(saved, /9_?876/);
    const gone = original.split('\n').filter((line) => !saved.split('\n').includes(line));
    assert.deepEqual(gone.map((line) => line.split(' ')[0]), ['weights', 'reason', 'exclude-ratio']);
  });
