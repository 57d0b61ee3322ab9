import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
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
