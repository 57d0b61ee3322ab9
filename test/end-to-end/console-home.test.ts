import { readFileSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { auditedLedger } from '../support/audited.js';
import { BANK } from '../support/bank.js';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { ID } from '../support/ledger.js';
import { served, tokenFor } from '../support/service.js';

const browser = await launch();
afterAll(() => browser.close());

const shows = (look) => expect.poll(look, { timeout: 30_000 });
const APRIL = 'pay-day?cycle=MO&periodEnd=2025-04-30';

async function signedIn(role, options = {}) {
  const { ledger } = await auditedLedger();
  await ledger.load('originator', `company_name,company_id,bank_name,routing\nSample,123456789,Bank,${BANK}`);
  const token = await tokenFor(ledger, role, options);
  const tab = await consoleTab(browser, `${(await served(ledger.folder)).url}/#token=${token}`);
  onTestFinished(async () => {
    await tab.page.context().close();
    expect(tab.troubles).toEqual([]);
  });
  /** Tabs to a control and presses Enter. */
  async function press(name) {
    const control = tab.page.getByRole('button', { name, exact: true });
    await control.waitFor();
    for (let tabs = 0; !(await control.evaluate((own) => own === document.activeElement)); tabs++) {
      expect(tabs, `${name} is reached by the keyboard`).toBeLessThan(150);
      await tab.page.keyboard.press('Tab');
    }
    await tab.page.keyboard.press('Enter');
  }
  const cards = () => tab.page.locator('.card h2').allTextContents();
  const card = (name) => tab.page.getByRole('region', { name, exact: true }).textContent();
  return { ledger, ...tab, press, cards, card };
}

test('a pay day, by keyboard, from its time file and retro to the bank file', async () => {
  const { page, ledger, open, sees, rows, press, card, violations } = await signedIn('operator');
  await ledger.add('distributions', { distribution: '12', rate: '5600' });
  await open('home');
  expect(await card('Outstanding retro')).toContain('SAMPLE,PATRICIAFrom 2025-03-01: retro has yet to run');
  await page.getByRole('link', { name: /period ending 2025-04-30/ }).press('Enter');
  const buffer = Buffer.from(`employee_id,code,period_end,dos,amount\n${ID},FT,2025-04-30,BYN,250`);
  await page.locator('[type=file]').setInputFiles({ name: 'time.csv', mimeType: 'text/csv', buffer });
  await press('Confirm and record');
  await sees('1 transaction waiting');
  await press('Preview retro');
  await sees('Retro finds 1 difference, $100.00 in all');
  await press('Queue the differences');
  await sees('2 transactions waiting');
  await press('Preview');
  await sees('This would pay 2 employees');
  const top = async (locator) => (await locator.boundingBox()).y;
  expect(await top(page.getByRole('region', { name: 'Largest changes table' }))).toBeLessThan(
    await top(page.getByRole('button', { name: 'Run the compute' })),
  );
  await press('Run the compute');
  await press('Reconcile 2025-05');
  await sees('The books of 2025-05 tie.');
  // 5,600 for April, 100 of retro for March, and the 250.
  expect((await ledger.pars()).at(-1).grosses.total).toBe('5950.00');
  expect((await rows('Still to do')).join()).toContain('Export nacha (month 2025-05)');
  const [saved] = await Promise.all([page.waitForEvent('download'), press('Issue the bank file')]);
  expect(readFileSync(await saved.path(), 'latin1')).toMatch(/^101 /);
  await shows(() => card('Issue')).toContain('Issued');
  expect(await violations()).toEqual([]);
});

test('a bank file that needs a second person is said to be proposed, and waits at home', async () => {
  const { ledger, open, sees, click, card } = await signedIn('operator');
  await ledger.load('approvals', 'rule\nbank-file');
  await open('pay-day?cycle=MO&periodEnd=2025-03-31');
  await click('Issue the bank file');
  await sees('Proposed, and not done yet.');
  expect((await ledger.listFiles()).rows).toEqual([]);
  await click('Home');
  await shows(() => card('Proposals')).toContain('Proposed by you');
});

test("an auditor's home starts with the findings, and a card says when its subsystem is off", async () => {
  const { page, ledger, open, cards, card } = await signedIn('auditor');
  expect((await cards()).slice(0, 2)).toEqual(['Audit findings', 'Last checkpoint']);
  expect(await card('Last checkpoint')).toContain('None known');
  await ledger.checkpoint();
  await ledger.disableSubsystem({ subsystem: 'PI' });
  await open('home');
  expect([await card('Last checkpoint'), await card('Holds'), await page.getByRole('alert').count()]).toEqual([
    expect.stringContaining('Today'),
    expect.stringContaining('Switched off'),
    0,
  ]);
});

test("a department's operator loads records and time, and is offered nothing of the campus's", async () => {
  const { page, open, cards } = await signedIn('operator', { department: ['100200'] });
  expect(await cards()).toEqual(['Pay days', 'Holds', 'Proposals', 'Outstanding retro', 'Returned deposits']);
  expect(await page.locator('main').textContent()).not.toMatch(/SAMPLE,PAT|\$/);
  await open(APRIL);
  expect(await page.locator('.steps h2').allTextContents()).toEqual(['Load', 'The campus does the rest']);
  const kinds = await page.getByLabel('The file holds').locator('option').allTextContents();
  expect(['Time', 'Employees', 'GTN'].map((kind) => kinds.includes(kind))).toEqual([true, true, false]);
});

test('codes have words, figures units, a cancelled PAR its badge, and a report sorts on screen', async () => {
  const { page, ledger, open, rows, press, sees } = await signedIn('auditor');
  await ledger.add('deductions', [
    { gtn: '229', amount: '6' },
    { gtn: '206', amount: '84.50' },
  ]);
  await ledger.cancel({ employeeId: ID, par: 1 });
  await open(`employees/${ID}`);
  await sees("U UCRP, the university's pension plan");
  expect((await rows('Deductions')).sort()).toEqual(['206 Medical premium|$84.50 a month', '229 403(b) percent|6%']);
  await open(`employees/${ID}/pars/1`);
  expect(await page.locator('.panel-head .badge').allTextContents()).toEqual(['Cancelled by PAR 4']);
  await open(`employees/${ID}/history`);
  expect((await rows('History')).find((row) => row.endsWith('Merit'))).toContain('Backdated');
  await open(`employees/${ID}/payments`);
  expect((await rows('Payments')).at(-1)).toMatch(/^PAR 1\|Check\|.*Void/);
  await open('reports?report=check-register&report.month=2025-04');
  await press('Show report');
  await page.getByRole('region', { name: 'Report table' }).waitFor();
  expect(await rows('Report')).toHaveLength(2);
  const names = async () => (await rows('Report')).map((row) => row.includes('PATRICIA'));
  await press('Name');
  await shows(names).toEqual([false, true]);
  await page.keyboard.press('Enter');
  await shows(names).toEqual([true, false]);
});

test('the slash key, the fold of the header, and the new pages under axe in light and dark', async () => {
  const { page, open, press, violations } = await signedIn('admin');
  await page.keyboard.press('/');
  await page.keyboard.type('a/b');
  expect(await page.getByRole('searchbox').inputValue()).toBe('a/b');
  for (const view of [
    'home',
    APRIL,
    `employees/${ID}`,
    `employees/${ID}/payments`,
    'reports?report=check-register&report.month=2025-04&show=true',
  ]) {
    await open(view);
    for (const [colorScheme, width] of [
      ['light', 1440],
      ['dark', 390],
    ]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      const wide = await page.evaluate(() => document.documentElement.scrollWidth);
      expect([view, colorScheme, await violations(), wide]).toEqual([view, colorScheme, [], width]);
    }
  }
  const ground = () => page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const dark = await ground();
  expect((await page.getByRole('banner').boundingBox()).height).toBeLessThan(60);
  await press('Menu');
  await press('Light mode');
  await open('home');
  expect([dark, await ground()]).toEqual(['rgb(15, 20, 27)', 'rgb(245, 246, 248)']);
});
