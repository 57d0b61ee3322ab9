import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { fileWith } from '../support/cli.js';
import { pathFor, paying } from '../support/files.js';
import { freshLedger, ID } from '../support/ledger.js';
import { accepts, stranger } from '../support/outsider.js';
import { served, tokenFor } from '../support/service.js';

const browser = await launch();
afterAll(() => browser.close());

test('the console downloads a proof, checks one that is dropped on it, says with whose key, and rotates', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const [token, { url }] = [await tokenFor(ledger, 'admin'), await served(ledger.folder)];
  const { page, sees, click, open, troubles, violations } = await consoleTab(browser, `${url}/#token=${token}`);
  const saved = async (button) => {
    const [download] = await Promise.all([page.waitForEvent('download'), click(button)]);
    return readFileSync(await download.path(), 'utf8');
  };
  const drop = async (text) => {
    const dataTransfer = await page.evaluateHandle((content) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'sent.proof'));
      return transfer;
    }, text);
    await page.getByText('Drop a proof here').dispatchEvent('drop', { dataTransfer });
  };
  await open('proofs');
  const { verifier } = JSON.parse(await saved('Sign a checkpoint now'));
  await page.getByLabel('Employee id').fill(ID);
  const proof = await saved('Download the proof');
  expect(accepts(JSON.parse(proof), verifier)).toBe(true);

  await click('Rotate the key');
  await sees('The key is now');
  await drop(proof);
  await sees(/Proved.*3 entries.*this ledger's own verifier key/);
  await page.getByLabel('Verifier key').fill(verifier);
  await drop(proof.replace('5000', '9000'));
  await sees(/The proof fails.*does not match its hash.*the verifier key that you gave/);
  await page.getByLabel('Verifier key').fill(stranger('someone').verifier);
  await drop(proof);
  await sees('not signed with that verifier key');
  expect([troubles, await violations()]).toEqual([[], []]);
});

test('the console draws a sample, compares a PAR file and a table, and downloads an extract', async () => {
  const [ledger, out] = [await freshLedger(), pathFor()];
  await ledger.hire(paying('500'));
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30' });
  await ledger.export({ name: 'par', month: '2026-01', out });
  const [token, { url }] = [await tokenFor(ledger, 'auditor'), await served(ledger.folder)];
  const { page, sees, click, open, rows, troubles, violations } = await consoleTab(browser, `${url}/#token=${token}`);
  const saved = async (button) => (await Promise.all([page.waitForEvent('download'), click(button)]))[0];
  await open('audit/sample');
  for (const [label, text] of Object.entries({ Month: '2026-01', 'How many': '5', Seed: 'x' }))
    await page.getByLabel(label, { exact: true }).fill(text);
  await click('Draw');
  await sees('Drawn from 1 PAR');
  expect(await rows('Sample')).toEqual([`1|SAMPLE,PAT|${ID}|1|current|2026-01-30|500.00|500.00`]);

  await open('audit/parallel-run');
  await page.getByLabel('Month', { exact: true }).fill('2026-01');
  await page.getByLabel('Drop a PAR file').setInputFiles(out);
  await click('Compare');
  await sees('No differences');
  await page.getByLabel('Drop a PAR file').setInputFiles(fileWith(`employee_id,item,amount\n${ID},gross,510`));
  await sees('Totals by cause');
  expect(await rows('Differences')).toEqual([`${ID}|SAMPLE,PAT|gross|500.00|510.00|-10.00|Gross differs`]);
  expect((await saved('Save as xlsx')).suggestedFilename()).toBe('compare-pay-2026-01.xlsx');
  expect(await violations()).toEqual([]);

  await click('Extract');
  const extract = readFileSync(await (await saved('Download the extract')).path(), 'latin1');
  expect([extract.startsWith('SQLite format 3'), extract.includes('SAMPLE,PAT'), troubles]).toEqual([true, true, []]);
});
