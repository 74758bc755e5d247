'use strict';

const assert = require('node:assert/strict');
const { test } = require('./browser.js');

// By volume, the factors are 1.5, 1.2 and 1.1. The first step's link ratios are 2, 1.5 and 1.25.
const files = {
  'small.csv': 'origin,12,24,36,48\n2022,100,200,240,264\n2023,200,300,360,\n2024,200,250,,\n2025,1000,,,\n',
  'small.toml': `format = 1
[data]
file = "small.csv"
basis = "cumulative"
[simulation]
replicates = 100
[defaults]
weights = "paid"
range = { cv = 0.1 }
[defaults.methods.paid]
method = "mack"
latest-ratios = 3
[defaults.methods.odp]
`,
};

test('factors are selected by eye', { review: 'small.toml', files }, async (page) => {
  const factorIs = (figure) => page.waitFor((f) => document.getElementById('factor-12').value === f, figure);
  await page.go({ view: 'development', method: 'paid' });
  await page.waitForText('#own-reserve', '1,096');

  await page.click('#ratio-2022-12');
  await factorIs('1.3750');
  await page.fill('#reason', 'One large claim.');
  await page.click('#ratio-2023-12', '', { modifiers: ['Shift'] });
  await page.waitForText('#ratio-2022-24.by-hand');
  await page.click('#undo');
  await page.waitForText("#ratio-2022-12.by-hand[title*='One large claim.']");
  await page.click('#ratio-2022-12');
  await factorIs('1.5000');

  await page.press('ArrowDown');
  await page.press('o');
  await page.waitForText('#ratio-2023-24.by-hand');
  await page.click('#origin-2023.by-hand');

  await page.click('#average-4-12');
  await page.waitForText('#ratio-2022-12.by-rule');
  await page.click('#average-1-12');
  await factorIs('1.5833');
  await page.fill('#factor-24', '1.25');
  await page.click('#tail-bondy');
  await page.waitForText('#tail-bondy[aria-pressed=true]');
  await page.fill('#tail-typed', '1.2');
  // 264 x 0.2 + 360 x 0.32 + 250 x 0.65 + 1,000 x (4.75 / 3 x 1.65 - 1)
  await page.waitForText('#own-reserve', '1,943');
  await page.click('#save');
  assert.match(page.saved(), /"12:simple"/);
  assert.doesNotMatch(page.saved(), /exclude-|drop-/);

  await page.click('#average-0');
  await factorIs('1.5000');
  await page.waitFor(() => document.getElementById('factor-24').value === '1.2000');

  await page.click('#method-odp');
  await page.waitForText('#own-notices', 'has no selected factors');
  await page.waitForText('#own-notices', 'has no weight');
});
