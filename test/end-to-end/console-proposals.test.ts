import { afterAll, expect, test } from 'vitest';
import { launch } from '../support/chromium.mjs';
import { atTheDesk, shows } from '../support/desk.js';
import { ID } from '../support/ledger.js';
import { asCaller } from '../support/office.js';

const browser = await launch();
afterAll(() => browser.close());

test('a second person approves by keyboard, rejects with a reason, and can only withdraw their own', async () => {
  const { ledger, service, token, page, open, click, sees, rows, confirm, violations } = await atTheDesk(browser);
  await ledger.load('approvals', 'rule\nraise\nbank-change\nbank-file');
  await ledger.load('originator', 'company_name,company_id,bank_name,routing\nSample,1234567890,Bank,121000358');
  const clerk = asCaller(ledger.folder, 'clerk');
  const raise = await clerk.add('distributions', { distribution: '11', rate: '6000' }, { reason: '<b>merit</b>' });
  const bank = await clerk.add('bank', { routing: '121000358', account: '123456789' });
  await open('proposals');
  await shows(() => rows('Proposals')).toEqual([
    expect.stringMatching(/^Raise \d+\|SAMPLE,PAT 900000001\|clerk\|.*\|<b>merit<\/b>\|Pending$/),
    expect.stringMatching(/^Bank change \d+\|/),
  ]);
  expect(await violations()).toEqual([]);

  await click(`Raise ${raise.proposal}`);
  await shows(() => rows('Before and after')).toEqual([expect.stringMatching(/Rate\|5,000.00.*\|6,000.00/)]);
  await page.getByRole('button', { name: 'Approve', exact: true }).press('Enter');
  await sees('It still does what is shown');
  expect(await violations()).toEqual([]);
  await page.getByLabel(/^Reason/).press('Enter');
  await sees('Recorded.');
  expect((await ledger.entries()).findLast(({ type }) => type === 'DistributionSet')).toMatchObject({
    actor: 'clerk',
    approvedBy: 'operator',
  });

  await open(`employees/${ID}/history`);
  await sees('clerk, approved by operator');

  await open(`proposals/${bank.proposal}`);
  await sees('****6789');
  await click('Reject');
  await confirm('Not known to the employee');
  await click('Close');
  await sees('Not known to the employee');
  expect((await ledger.record({ employeeId: ID })).bankAccount).toBe(null);

  const file = await clerk.export({ name: 'nacha', checkDate: '2026-03-01', dryRun: true });
  expect(file.result.needsApproval).toEqual(['bank-file']);
  const { body } = await service.as(token).post('export', { name: 'nacha', checkDate: '2026-03-01' });
  await open(`proposals/${body.proposal}`);
  await sees('another operator must approve it');
  expect(await page.getByRole('button', { name: 'Approve' }).count()).toBe(0);
  await click('Withdraw');
  await confirm();
  const closed = (await ledger.showProposals({ all: true })).rows.map(({ status }) => status);
  expect(closed).toEqual(['approved', 'rejected', 'withdrawn']);
});
