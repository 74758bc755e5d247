'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { test } = require('./browser.js');

// Every name and reason would add an element if it were not kept as text.
const marked = (name) => `<i id=injected>${name}`;
const [motor, home, paid, claim, storm, reason] = ['motor', 'home', 'paid', 'B', 'storm', 'why'].map(marked);

/** Six years of claims that settle over three. In 2023, claim B of 2021 is raised by 90,000. */
function listing() {
  const rows = ['claim,line,accident_date,transaction_date,paid,case,event'];
  for (const line of [motor, home]) {
    for (let year = 2020; year <= 2025; year++) {
      for (let k = 1; k <= 24; k++) {
        const size = 100 * (k * k + ((year * k) % 7));
        const margin = 10 * (year % 3);
        [[size, 3 * size], [2 * size + margin, margin - 2 * size], [size, -size - margin]].forEach((amounts, lag) =>
          rows.push([`${year}-${k}`, line, `${year}-03-01`, `${year + lag}-06-30`, amounts, '']));
      }
    }
  }
  rows.push([claim, motor, '2021-05-01', '2023-05-01', 0, 90000, '']);
  rows.push(['S', motor, '2025-05-01', '2025-06-01', 0, 700, storm]);
  return rows.join('\n');
}

const files = {
  'listing.csv': listing(),
  'marked.toml': `format = 1
title = "${marked('title')}"
valuation = 2025-12-31
[data]
file = "listing.csv"
basis = "incremental"
grain = "year"
segment = "line"
claim = "claim"
value = "paid"
case = "case"
case-column = "movements"
event = "event"
[simulation]
replicates = 100
[defaults]
weights = "${paid}"
range = { cv = 0.1 }
reason = "${reason}"
methods."${paid}" = { method = "chain-ladder", tail = { value = 1.0, reason = "${reason}" } }
methods.consensus = {}
[lines."${motor}"]
events."${storm}" = { ibnr = 300, reason = "${reason}" }
[treaties."${marked('quota')}"]
type = "quota-share"
share = 0.25
[scenarios."${marked('dearer')}"]
inflation = 0.02
reason = "${reason}"
`,
};

const numberOf = (text) => Number(text.replace('−', '-').replace(/[+,]/g, ''));
const byId = (...parts) => `[id="${parts.map(encodeURIComponent).join('-')}"]`;

async function checkText(page) {
  assert.deepEqual(await page.texts('#injected'), []);
  assert.deepEqual(await page.texts('#view [aria-label="This view cannot be shown"]'), []);
}

async function checkClaims(page) {
  await page.go({ view: 'data', line: motor });
  await page.click('#data-measure-incurred');
  await page.click('#data-basis-incremental');
  await page.click('#data-2021-36');
  await page.waitForText('#claims-table tbody tr:first-child', `${claim}+90,000`);
  // Each of the other 24 claims has paid what it had reserved, less 20.
  const movements = (await page.texts('#claims-table td:first-of-type')).map(numberOf);
  assert.equal(movements.pop(), 90000 - (24 * 20));
  assert.equal(movements.reduce((a, b) => a + b), numberOf(await page.waitForText('#data-2021-36')));
  await page.waitForText('#claims-table', 'the rest, of which 5 moved');
  await checkText(page);
}

async function checkDiagnostics(page) {
  await page.go({ view: 'diagnostics', line: motor });
  const [, origin, lag] = (await page.waitForText('#residual-0')).match(/(\d+), lag (\d+)/);
  await checkText(page);
  await page.click('#residual-0');
  await page.waitForText(`#ratio-${origin}-${lag - 12}.current`);

  await page.go({ view: 'bridge', line: motor });
  await page.click('#bridge-table a', '2025');
  await page.waitForText('#view h2', 'consensus: 2025');
  const steps = (await page.texts('#waterfall td.number')).map(numberOf);
  const reserve = steps.pop();
  assert.ok(Math.abs(steps.reduce((a, b) => a + b) - reserve) <= steps.length / 2, 'the steps add up, as rounded');
}

async function checkLargeClaims(page) {
  const reserve = async () => (await page.get('api/state')).reserve;
  const before = await reserve();
  await page.go({ view: 'large', line: motor });
  await page.fill('input[aria-label="ibnr"]', '1,300');
  assert.ok(Math.abs((await reserve()) - before - 1000) < 1e-6);
  await page.fill('input[aria-label="threshold"]', '100,000');
  await page.waitForText('#large-parts', 'excess');
  await page.waitForText('#large-treaties', marked('quota'));
  await checkText(page);
  await page.fill('input[aria-label="threshold"]', '');
  assert.ok(Math.abs((await reserve()) - before - 1000) < 1e-6);
}

async function checkScenarios(page) {
  const name = marked('tail');
  await page.go({ view: 'scenarios', line: home });
  await page.fill('#new-scenario', name);
  await page.fill(byId('scenario', name, 'rate-shift'), '1%');
  await page.click(byId('add-key', name));
  await page.choose(byId('add-key', name, 'method'), paid);
  await page.fill(byId('add-key', name, 'value'), '1.1');
  await page.click(byId('scenario', marked('dearer'), 'remove'));
  await page.click('#save');
  await checkText(page);

  page.command('review', 'marked.toml', '--results', 'results.json');
  const { segments, scenarios } = JSON.parse(fs.readFileSync(`${page.folder}/results.json`, 'utf8'));
  const tenth = segments.find(({ segment }) => segment === home).total.ultimate / 10;
  assert.deepEqual(scenarios.map(({ scenario }) => scenario), [name]);
  assert.ok(Math.abs(scenarios[0].total.change.reserve - tenth) < 1e-6);
  await page.waitForText(`${byId('effects', name)} tfoot`, `+${Math.round(tenth).toLocaleString('en-US')}`);
}

test('a line is looked into, and its labels stay text', { review: 'marked.toml', files }, async (page) => {
  for (const view of ['book', 'development', 'selection']) {
    await page.go({ view, line: motor });
    await page.waitForText('#view', '<i id=injected>');
    await checkText(page);
  }
  await checkClaims(page);
  await checkDiagnostics(page);
  await checkLargeClaims(page);
  await checkScenarios(page);

  fs.appendFileSync(`${page.folder}/listing.csv`, `\nLATE,${home},2021-05-01,2023-05-01,5,0,`);
  await page.go({ view: 'data', line: home, origin: '2021', lag: '36' });
  await page.waitForText('.claims', 'has changed');
});
