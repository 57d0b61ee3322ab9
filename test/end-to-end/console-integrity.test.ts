import { afterAll, expect, test } from 'vitest';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { freshLedger, ID } from '../support/ledger.js';
import { served, tokenFor } from '../support/service.js';
import { alterRecord, sql } from '../support/tampering.js';

const browser = await launch();
afterAll(() => browser.close());

test('an admin rebuilds over a lost tail, sees an altered rate that was paid, and acknowledges it', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const [token, operator] = [await tokenFor(ledger, 'admin'), await tokenFor(ledger, 'operator')];
  const since = { content: JSON.stringify(await ledger.checkpoint()) };
  alterRecord(ledger, ID, ({ distributions: [line] }) => Object.assign(line, { rate: '9000.00' }));
  const { position: head } = await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31' });
  const [{ position }] = await ledger.pars();
  await ledger.load('funds', 'fund\n1');
  sql(ledger, `DELETE FROM events WHERE position > ${head}`);

  const service = await served(ledger.folder);
  const { post } = service.as(token);
  expect(await post('rebuild')).toMatchObject({ status: 409, body: { code: 'lost-tail' } });
  expect((await post('rebuild', { reason: 'a bad disk' })).status).toBe(200);
  expect((await post('verify', { since })).body).toMatchObject({ ok: false, pars: 1, firstBadPosition: position });
  expect((await service.as(operator).post('acknowledge', { position, reason: 'mine' })).status).toBe(403);

  const { page, open, sees, click, rows, troubles } = await consoleTab(browser, `${service.url}/#token=${token}`);
  await open('integrity');
  await click('Verify the ledger');
  await sees(`Verification failed in the pay, at position ${position}`);
  const finding = `${position}|${ID}|PAR 1|distributions.11.rate|9000.00|5000.00`;
  expect(await rows('Findings')).toEqual([`${finding}|Acknowledge`]);
  expect(await rows('Rebuilds')).toEqual([expect.stringContaining(`|admin|${head + 1} to ${head + 2}|2|a bad disk`)]);
  await page.getByRole('button', { name: 'Acknowledge', exact: true }).click();
  await page.getByLabel('What was done').fill('<b>case 17</b>');
  await click('Record the acknowledgement');
  await sees('Verified.');
  expect([await rows('Findings'), troubles]).toEqual([[`${finding}|Acknowledged by admin: <b>case 17</b>`], []]);
});
