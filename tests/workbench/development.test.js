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

const withReasons = {
  review: 'small.toml',
  files: { ...files,
    'small.toml': files['small.toml'].replace('latest-ratios = 3', `tail = { value = 1.03, reason = "Raised." }
select.24 = { value = 1.25, reason = "As the market." }
exclude-origin = [{ value = 2023, reason = "A strike." }]
[defaults.methods.spare]
method = "chain-ladder"`).replace('[defaults.methods.paid]', '[lines.all.methods.paid]') },
};

async function savedText(page) {
  await page.click('#save');
  await page.waitForText('#save', 'Saved');
  return page.saved();
}

test('no click or entry changes more than it says', withReasons, async (page) => {
  await page.go({ view: 'development', method: 'paid' });
  for (const [box, text, meant] of [['#factor-12', '1,550', '1.550'], ['#factor-tail', '5%', '1.05']]) {
    await page.fill(box, text);
    await page.waitForText('#refusal:not([hidden])', `Did you mean ${meant}?`);
    await page.press('Escape');
  }
  await page.fill('#factor-12', '-3');
  assert.doesNotMatch(await page.waitForText('#refusal:not([hidden])', '-3'), /toml/);
  await page.press('Escape');

  await page.fill('#factor-tail', '1.02');
  await page.waitForText('#keep-reason:not([hidden])');
  await page.press('k');
  await page.waitFor(() => document.getElementById('reason').value === 'Raised.');
  assert.match(await savedText(page), /tail = { value = 1.02, reason = "Raised." }/);
  await page.fill('#factor-tail', '1.01');
  assert.match(await savedText(page), /tail = 1.01\n/);

  await page.click('#ratio-2023-12');
  await page.waitFor(() => document.getElementById('factor-12').value === '1.5000');
  assert.match(await savedText(page), /exclude-ratio = \[\s*{ value = "2023:24", reason = "A strike." },\s*]/);

  await page.click('#average-1');
  await page.waitForText('#lost', 'the factor typed at 24, 1.25. “As the market.”');
  await page.click('#lost button');
  await page.waitFor(() => document.getElementById('factor-24').value === '1.2500');

  // Without the latest diagonal the first factor is 5 / 3, which adds 1,000 / 6 x 1.2 x 1.1.
  await page.click('#method-spare');
  await page.waitForText('#give-weight');
  await page.click('#ratio-2024-12', '', { modifiers: ['Shift'] });
  await page.waitForText('#note', '2022 at 36-48 stays');
  await page.waitForText('#own-effect', 'spare moves by +220');
  await page.click('#ratio-2024-12.by-hand', '', { modifiers: ['Shift'] });
  await page.waitForText('#own-effect', '−220');

  await page.click('#options-spare-summary');
  await page.fill('[aria-label="exclude-diagonal"]', '2025');
  await page.waitForText('#notices', 'spare is no longer fitted');
  await page.click('#notices button');
  await page.waitFor(() => !document.querySelector('.notice'));
});
