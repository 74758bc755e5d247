'use strict';

const assert = require('node:assert/strict');
const { test } = require('./browser.js');

// The factors are 2, 1.5 and then 1, so chain ladder gives 300, 300, 300, 300, 600 and 900. At a
// loss ratio of 50%, Bornhuetter-Ferguson gives 400 + 500 / 3 for 2024 and 300 + 1,000 / 3 for 2025.
const options = {
  review: 'small.toml',
  files: {
    'small.csv': `origin,12,24,36,48,60,72
2020,100,200,300,300,300,300
2021,100,200,300,300,300,
2022,100,200,300,300,,
2023,100,200,300,,,
2024,200,400,,,,
2025,300,,,,,
`,
    'small_premiums.csv': `origin,premium\n${[0, 1, 2, 3, 4, 5].map((k) => `${2020 + k},1000\n`).join('')}`,
    'small.toml': `format = 1
[data]
file = "small.csv"
basis = "cumulative"
premiums = "small_premiums.csv"
[simulation]
replicates = 100
[defaults]
weights = "paid"
range = { cv = 0.1 }
[defaults.methods.paid]
method = "chain-ladder"
[defaults.methods.bf]
loss-ratio = 0.5
[defaults.origins.latest]
weights = "bf"
reason = "It is young."
`,
  },
};

const selectedIs = (page, row, figure) => page.waitForText(`#sheet-${row}-selected`, figure);

async function savedText(page) {
  await page.click('#save');
  await page.waitForText('#save', 'Saved');
  return page.saved();
}

test('methods, weights, priors and figures by hand are selected', options, async (page) => {
  await page.go({ view: 'selection' });
  await selectedIs(page, 5, '633.3');
  await page.waitForText('#sheet-5-basis', 'It is young.');

  await page.click('#sheet-4-method1');
  await selectedIs(page, 4, '566.67');
  await page.press('ArrowUp');
  await page.press('Enter');
  await page.waitForText('#sheet-3-basis', 'bf');
  assert.match(await savedText(page), /\[lines\.all\.origins\."2023\.\.2024"\]\nweights = "bf"/);

  // The weight that is not typed makes up the rest.
  await page.click('#sheet-5-origin');
  await page.press('ArrowRight');
  await page.press('ArrowRight');
  await page.type('25');
  await page.waitForText('#weights-note', '25% paid, 75% bf');
  await page.press('Enter');
  await selectedIs(page, 5, '700.0');
  await page.waitFor(() => document.activeElement.id === 'sheet-5-method0');
  await page.fill('#weight-paid', '1', 'Tab');
  await page.type('1');
  await page.press('Enter');
  await selectedIs(page, 5, '766.67');

  await page.fill('#prior-bf', '90');
  await page.waitForText('#refusal', '90% or 0.9');
  await page.fill('#prior-bf', '90%');
  await selectedIs(page, 5, '900.0');
  await selectedIs(page, 4, '566.67');
  const priors = await page.evaluate(async () => (await (await fetch('api/view/options?line=all&method=bf')).json())
    .options.filter(({ name }) => name.startsWith('loss-ratio')).map(({ value, source }) => [value, source]));
  assert.deepEqual(priors, [[0.5, 'inherited'], [{ 2025: 0.9 }, 'own']]);

  await page.fill('#hand-loss-ratio', '0.8');
  await selectedIs(page, 5, '800.0');
  await page.fill('#hand-ultimate', '1,234');
  await page.waitForText('#sheet-5-basis', 'by hand');
  await selectedIs(page, 5, '1,234.0');
  await page.fill('#reason', 'One claim.');
  await page.fill('#hand-ultimate', '1,300');
  await selectedIs(page, 5, '1,300.0');
  assert.doesNotMatch(await page.waitForText('#sheet-5-basis'), /One claim/);
  await page.click('#keep-reason');
  await page.waitForText('#sheet-5-basis', 'One claim.');
  await page.click('#run-all');
  await page.fill('#weight-paid', '100');
  assert.match(await page.waitForText('#lost'), /origin 2025: an ultimate of 1,?300\. “One claim\.”/);
  await page.click('#lost button');
  await selectedIs(page, 5, '1,300.0');
  await page.click('#sheet-5-origin');
  await page.click('#run-inherit');
  await page.waitForText('#sheet-5-basis', 'It is young.');

  await page.click('#sheet-6-method0');
  await selectedIs(page, 6, '2,700.0');
  await page.press('a', 'Control');
  await page.press('Delete');
  await page.waitForText('#sheet-5-basis', 'It is young.');
  assert.doesNotMatch(await savedText(page), /lines\.all\.origins/);
});

test('a method is added, replayed and removed', options, async (page) => {
  await page.go({ view: 'selection' });
  await page.click('#add-method');
  await page.waitForText('#models label.muted', 'needs incurred');
  await page.click('#model-expected-loss');
  await page.fill('#add-loss-ratio', '65%');
  await page.waitForText('#sheet-6-method2', '3,900.0');

  await page.click('#add-method');
  await page.click('#model-gamma');
  await page.click('#add-confirm');
  await page.waitForText('.method-list li .remarks', 'positive');
  await page.click('#open-gamma');
  await page.click('#remove-gamma');
  await page.waitFor(() => !document.getElementById('open-gamma'));
  await page.click('#open-bf');
  await page.click('#remove-bf');
  await page.waitForText('#refusal', 'It has weight in 2025');

  // The factors never change, so chain ladder is never revised.
  await page.choose('#replay-dates', '2');
  await page.click('#replay-run');
  assert.match(await page.waitForText('#replay tbody tr', 'paid'), /^paid\d+0\.0%0\.0%/);

  await page.choose('#option-all--range-method', 'paid');
  await page.waitFor(() => document.getElementById('option-all--range-cv').value === '');
});

/** Runs in the page. Each choice is for a random run, and the library says what each origin then has. */
async function chooseAtRandom(count) {
  const { editsFor, entryAt, isSame } = await import('./views/selection/entries.js');
  let seed = 7;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const get = async (address) => (await fetch(`api/${address}`)).json();
  const post = async (verb, body) => {
    const { revision } = await get('state');
    const request = { method: 'POST', headers: { 'Content-Type': 'application/json' } };
    const answer = await fetch(`api/${verb}`, { ...request, body: JSON.stringify({ revision, ...body }) });
    if (!answer.ok) throw new Error(`${JSON.stringify(body)}: ${await answer.text()}`);
  };
  const choices = [{ paid: 1 }, { bf: 1 }, { paid: 0.5, bf: 0.5 }].map((value) => ({ key: 'weights', value }));
  choices.push(null, { key: 'loss-ratio', value: 0.9 }, { key: 'ultimate', value: 950 });

  let sheet = await get('view/selection?line=all');
  const inherited = sheet.origins;
  for (let step = 0; step < count; step += 1) {
    const choice = choices[below(choices.length)];
    const ends = [below(6), below(6)].sort();
    const [first, last] = choice && choice.key === 'ultimate' ? [ends[0], ends[0]] : ends;
    const labels = inherited.map((row) => row.label);
    const line = { name: 'all', labels, entries: sheet.entries, inheritsEntries: sheet.inherits_entries };
    const edits = editsFor(line, { first, last }, choice);
    const before = sheet.origins;
    const { revision } = await get('state');
    if (edits.length > 0) await post('edit', { edits });
    if ((await get('state')).revision !== revision && below(2) === 0) await post('reason', { reason: `Step ${step}.` });
    sheet = await get('view/selection?line=all');
    sheet.origins.forEach((origin, row) => {
      const isMarked = row >= first && row <= last;
      const own = entryAt({ ...line, entries: sheet.entries }, row);
      const wanted =
        isMarked ? choice || (own && own.origins === '' ? own : inherited[row]).choice : before[row].choice;
      const keepsReason = isMarked || before[row].reason === '' || origin.reason === before[row].reason;
      if (isSame(origin.choice, wanted) && keepsReason) return;
      throw new Error(`row ${row}: ${JSON.stringify({ entries: line.entries, first, last, choice, edits })}`);
    });
    if (sheet.entries.length > labels.length + 1) throw new Error(`too many entries after step ${step}`);
  }
}

const withPlainDefaults = options.files['small.toml'].replace(/\[defaults\.origins[^]*/, '');
for (const toml of [options.files['small.toml'], withPlainDefaults]) {
  const files = { ...options.files, 'small.toml': toml };
  test('a choice for some origins leaves the others as they were', { ...options, files },
    (page) => page.evaluate(chooseAtRandom, 30));
}
