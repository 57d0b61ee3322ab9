import { afterAll, expect, test } from 'vitest';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { atTheDesk, shows } from '../support/desk.js';
import { ID, OTHER } from '../support/ledger.js';
import { tokenFor } from '../support/service.js';
import { xlsx } from '../support/workbooks.js';

const browser = await launch();
afterAll(() => browser.close());

test('a PAR is cancelled by keyboard, and paid again by a rush check that is lost and replaced', async () => {
  const { ledger, page, open, click, sees, rows, field, preview, confirm, violations, lastCommit } =
    await atTheDesk(browser);
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await open(`employees/${ID}/pars/2`);
  await page.getByRole('button', { name: 'Cancel', exact: true }).press('Enter');
  await sees('This is a preview');
  await page.keyboard.press('Escape');
  await shows(focused).toBe('Cancel');
  await page.keyboard.press('Enter');
  await sees('This is a preview');
  await page.getByLabel('Let the period be paid again').press('Space');
  await page.keyboard.press('Enter');
  await shows(() => rows('New pay records')).toEqual([
    expect.stringMatching(/^3, cancellation\|2026-02-28\|.*\|-5,000.00\|/),
  ]);
  expect(await violations()).toEqual([]);
  await page.getByLabel('Reason').press('Enter');
  expect(await ledger.pars()).toHaveLength(2);
  await page.keyboard.type('Wrong account\n');
  await sees('Recorded.');
  expect(await lastCommit()).toMatchObject({ command: 'cancel', reason: 'Wrong account' });
  await click('Close');
  await page.getByRole('button', { name: 'Reissue' }).waitFor();

  await click('Rush check');
  await field('Check number').fill('A1');
  await preview();
  await confirm();
  await click('See PAR 4');
  await click('Replace');
  await field('Number of a check written now, if any').fill('A2');
  await preview();
  await sees('Check A1 is void');
  await confirm('Lost in the mail');
  expect((await ledger.pars()).map(({ payType, grosses }) => `${payType} ${grosses.total}`).slice(2)).toEqual([
    'cancellation -5000.00',
    'rush 5000.00',
  ]);
  const { rows: payments } = await ledger.showPayments({ employeeId: ID, par: 4 });
  expect(payments.map(({ checkNumber, status }) => `${checkNumber} ${status}`)).toEqual(['A1 void', 'A2 issued']);
});

test('waiting time is withdrawn, a commit is undone and a hold is released, each where it is shown', async () => {
  const { ledger, page, open, click, sees, rows, confirm, violations } = await atTheDesk(browser);
  const time = (hours) => ({ employee_id: OTHER, code: 'TX', period_end: '2026-04-11', hours });
  const { batch } = await ledger.load('time', ['8', '6', '4'].map(time));
  const [first] = await ledger.waiting();
  await open(`employees/${OTHER}/pay`);
  await click(`Withdraw transaction ${first.transaction}`);
  await confirm();
  await click('Close');
  await shows(() => rows('Waiting')).toHaveLength(2);
  await open('waiting');
  expect(await violations()).toEqual([]);
  await click(`Withdraw the whole batch ${batch}`);
  await confirm('Sent twice', '2 transactions withdrawn');
  await click('Close');
  await sees('Nothing is waiting');

  await ledger.add('distributions', { distribution: '11', rate: '5050' });
  await open(`entries/${(await ledger.entries()).at(-1).position}`);
  await click('Undo this commit');
  await shows(() => rows('Before and after')).toEqual([expect.stringMatching(/Rate\|.*5,?050.00\|.*5,?000.00/)]);
  await confirm('Keyed wrongly');
  expect((await ledger.record()).distributions[0].rate).toBe('5000.00');

  const account = { routing: '121000358', account: '123456789' };
  await ledger.load('bank', [{ employee_id: OTHER, ...account }]);
  const [{ message }] = (await ledger.add('bank', account, { dryRun: true })).warnings;
  await ledger.load('messages', [{ message, severity: 'hold' }]);
  await ledger.add('bank', account);
  await ledger.pay('MO', '2026-03-31');
  await open(`employees/${ID}`);
  await sees('Pay is on hold');
  await open('holds');
  expect(await violations()).toEqual([]);
  await page.getByRole('button', { name: /^Release hold/ }).click();
  await confirm('They are married');
  await sees('Run the MO compute for 2026-03-31 again');
  await click('Close');
  await sees('Nobody is held');
  expect(await page.evaluate(() => document.activeElement.tagName)).toBe('MAIN');
  await page.getByLabel('Also those released').check();
  await sees('By operator: They are married');
});

test('a form or an action that needs a second person says so, and records nothing', async () => {
  const { ledger, page, open, click, fill, preview, confirm } = await atTheDesk(browser);
  await ledger.add('distributions', { distribution: '11', rate: '5050' });
  const raised = await ledger.head();
  await ledger.load('approvals', [{ rule: 'bank-change' }, { rule: 'undo' }]);
  async function propose() {
    await confirm('Asked for', 'This needs a second person');
    const link = await page.getByRole('link', { name: 'See the proposals' }).getAttribute('href');
    expect([link, await page.getByText(/Recorded\.|Confirm and/).count()]).toEqual(['#/proposals', 0]);
  }
  await open(`employees/${ID}/change/bank`);
  await fill('New bank account', { 'Routing number': '121000358', 'Account number': '123456789' });
  await preview();
  await propose();
  await open(`entries/${raised}`);
  await click('Undo this commit');
  await propose();
  expect(await ledger.record()).toMatchObject({ bankAccount: null, distributions: [{ rate: '5050.00' }] });
  const [bank] = (await ledger.showProposals()).rows.filter(({ command }) => command === 'amend');
  await ledger.approve({ proposal: bank.proposal });
  expect((await ledger.record()).bankAccount.account).toBe('****6789');
});

test('an auditor, and anyone who looks at the past, is offered no action', async () => {
  const { ledger, service, ...operator } = await atTheDesk(browser);
  await ledger.add('time', { code: 'FT', period_end: '2026-03-31', amount: '10' });
  const auditor = await consoleTab(browser, `${service.url}/#token=${await tokenFor(ledger, 'auditor')}`);
  const head = await ledger.head();
  const offered = async ({ open, page }, time = '') => {
    let count = 0;
    for (const view of [
      `employees/${ID}/pars/1`,
      `employees/${ID}/pay`,
      `employees/${ID}/change`,
      `entries/${head}`,
      'waiting',
      'hire',
    ]) {
      await open(view + time);
      const buttons = page.locator('main').getByRole('button', { name: /^(Cancel|Rush|Withdraw|Undo|Preview)/ });
      count += Math.min(1, await buttons.count());
    }
    return count;
  };
  expect([await offered(operator), await offered(operator, `?knownAt=${head}`), await offered(auditor)]).toEqual([
    6, 0, 0,
  ]);
  await auditor.page.context().close();
});

test('a file is loaded from one sheet of a workbook, without a column and with its dates day first', async () => {
  const { ledger, page, open, click, sees, field } = await atTheDesk(browser);
  const sheet = (begin) => [
    ['employee_id', 'begin', 'comment'],
    [ID, begin, 'not ours'],
  ];
  await open('operate/load');
  await page.getByLabel('The file holds').selectOption('absences');
  await page.locator('main summary').first().click();
  await field('Sheet').fill('May');
  await field('Ignore').fill('comment');
  await page.getByLabel(/^Dates/).selectOption('day-first');
  const buffer = Buffer.from(
    xlsx([
      { name: 'April', rows: sheet('6/4/2026') },
      { name: 'May', rows: sheet('4/5/2026') },
    ]).content,
  );
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'leave.xlsx', mimeType: 'application/octet-stream', buffer });
  await click('Confirm and record');
  await sees('1 entry recorded');
  expect((await ledger.record()).absences.map(({ begin }) => begin)).toEqual(['2026-05-04']);
});
