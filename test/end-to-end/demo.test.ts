import { readFileSync } from 'node:fs';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { STORIES } from '../../adapters/demo/stories.js';
import { QUERIES } from '../../commands/catalog.js';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { cliOn, fileWith } from '../support/cli.js';
import { emptyFolder, ledgerFolder } from '../support/ledger.js';
import { running, until } from '../support/service.js';

const folder = emptyFolder();
const { ok, json } = cliOn(folder);
let shown = '';

beforeAll(async () => {
  shown = (await ok('demo')).stdout;
  await ok('token', 'create', 'sample', '--role', 'auditor');
});

test('the demo holds two years of a campus, verifies, and adds nothing when run again', async () => {
  const verified = await json('verify');
  const { employees, computes, position, replay } = await json('demo');
  // 24 MO, 24 MA, 47 SM and 52 BW periods, and one off cycle.
  expect([employees, computes, position]).toEqual([260, 148, verified.events]);
  // 7,850 with merits of 4% and then 3%.
  expect(replay.moments.map(({ rate }) => rate)).toEqual(['7850.00', '7850.00', '8164.00', '8164.00', '8408.92']);
  expect(replay.insertion.answers.map(({ homeDept }) => homeDept)).toEqual(['100100', '100200']);
  expect(shown).toMatch(/Replay of employee 900000012[\s\S]*Merit increases of 4%/);
  expect(await json('show', 'waiting')).toEqual([]);
});

test('its stories: retro pay, a rush check, a transfer and a furlough', async () => {
  const [retro, cancelled, moved, furloughed] = await Promise.all(
    STORIES.map(({ command }) => json(...command.split(' '))),
  );
  // 900 a month for December to March.
  expect(retro.filter(({ label }) => label.startsWith('RA ')).map(({ value }) => value)).toEqual(
    Array(4).fill('900.00'),
  );
  expect(cancelled.slice(14, 17).map(({ payType, periodEnd }) => `${payType} ${periodEnd}`)).toEqual(
    ['current', 'cancellation', 'rush'].map((type) => `${type} 2026-02-28`),
  );
  expect(moved.flatMap(({ code }) => (code === 'AU' ? [] : code)).sort()).toEqual(['E1', 'E3']);
  expect(furloughed.map(({ field }) => field)).toEqual(
    expect.arrayContaining(['mcb', 'distributions.12.dos', 'hours.pto']),
  );
});

test('its lost check is voided and written again for the same amount, with no new PAR', async () => {
  const payments = await json(...STORIES.at(-1).command.split(' '));
  const [lost, replacement, ...others] = payments.filter(({ par }) => par === 24);
  expect([lost.status, replacement.kind, replacement.status, replacement.amount, others]).toEqual([
    'void',
    'replacement',
    'issued',
    lost.amount,
    [],
  ]);
});

test('its careers: a rehire, a move to biweekly and an unpaid leave, with nothing left for retro', async () => {
  const [rehired, moved, away] = await Promise.all(STORIES.slice(4).map(({ command }) => json(...command.split(' '))));
  // 9,817.60 for 15 of November's 20 weekdays, and for 10 of May's 21. The vacation that is paid out is another line.
  expect(rehired.slice(11, 13).map(({ periodEnd, earnings }) => [periodEnd, earnings[0].gross])).toEqual([
    ['2025-11-30', '7363.20'],
    ['2026-05-31', '4675.14'],
  ]);
  // 9,744.80 x 12 / 26.
  expect(moved[0].value).toBe('4497.60');
  // 9,651.51 for 11 of September's 22 weekdays.
  expect(away.find(({ periodEnd }) => periodEnd === '2026-09-30').paid).toBe('4825.76');
  expect((await json('retro', '--dry-run')).lines).toEqual([]);
});

test('audit finds its three schemes, a slip and a late form, and nothing else', async () => {
  const [ghost, host, diverted, raised] = ['900000260', '900000044', '900000052', '900000031'];
  expect((await json('audit')).map(({ test, employeeId }) => [test, employeeId])).toEqual([
    ...['shared-account', 'shared-address'].flatMap((test) => [
      [test, host],
      [test, ghost],
    ]),
    ['account-changed-near-pay', diverted],
    ['own-record', raised],
    ['backdated', '900000012'],
    ['rate-jump', raised],
    ['rate-jump', '900000102'],
    ['one-hand', ghost],
    ['pay-change', raised],
  ]);
  const actors = new Set((await json('timeline', '--as-of', '2026-12-10')).map(({ actor }) => actor));
  expect([actors.size, [...actors].filter((actor) => !/^[a-z]+\.[a-z]+$/.test(actor))]).toEqual([8, []]);
});

const readmeCommands = [
  ...readFileSync('README.md', 'utf8').matchAll(/^npx payledger ((?:show|history|diff|explain|verify)[^#\n]*)/gm),
].map(([, line]) => line.trim());
const listings = ['show employee', 'show par', 'show balances', 'history gtn', 'history ledger'];

// The sample campus has no approval rules, so that it can be tried alone.
const examples = Object.values(QUERIES).flatMap(({ name, example }) => (name === 'show proposals' ? [] : example));

const theirs = () => fileWith('employee_id,item,amount\n900000012,gross,1.00');

test.each([...examples, ...readmeCommands, ...listings])('on the demo, %s prints its answer', async (line) => {
  const { stdout } = await ok(...line.split(/ +/).map((word) => (word === 'other-system.csv' ? theirs() : word)));
  expect(stdout).not.toMatch(/Nothing to show|undefined|\[object|NaN/);
  expect(stdout.split('\n').length).toBeGreaterThan(2);
});

test('the demo does not touch a real ledger', async () => {
  const { status, stderr } = await cliOn(ledgerFolder()).run('demo');
  expect([status, stderr]).toEqual([1, expect.stringContaining('not the demo')]);
});

test('served, it prints the replay and a link that signs in', async () => {
  const { seen, stop } = running(['demo', '--serve', '--port', '0', '--ledger', folder]);
  const [link] = await until(() => /http:\S+#token=\S+(?=\n)/.exec(seen.stdout));
  const browser = await launch();
  onTestFinished(() => browser.close());
  const { rows, page, open } = await consoleTab(browser, link);
  expect(await page.locator('h1').textContent()).toBe('What needs attention');
  await open('employees');
  expect(await rows('Employees')).toHaveLength(50);
  expect(page.url()).not.toContain('token');
  expect(await stop('SIGINT')).toEqual({
    status: 0,
    stdout: expect.stringContaining('Replay of employee'),
    stderr: '',
  });
});
