import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { ID, OTHER } from '../support/ledger.js';
import { served, tokenFor } from '../support/service.js';
import { office } from '../support/staff.js';

const browser = await launch();
afterAll(() => browser.close());

test('an auditor goes from a finding to its entry, its commit and its changes, and saves them', async () => {
  const { as, folder } = office();
  const [ann, bob] = [as('ann'), as('bob')];
  await ann.hire({ employee: { name: '<B>SAMPLE</B>,PAT' } });
  await ann.hire({ id: OTHER });
  await ann.pay('MO', '2026-01-31');
  await ann.parInquiry({ mode: 'delete', periodEnd: '2026-01-31', cycle: 'MO' });
  await bob.load('distributions', [
    { employee_id: ID, distribution: '11', rate: '7000' },
    { employee_id: OTHER, distribution: '11', rate: '5500' },
  ]);
  const [token, { url }] = [await tokenFor(ann, 'auditor'), await served(folder)];
  const { page, sees, click, open, rows, troubles, violations } = await consoleTab(browser, `${url}/#token=${token}`);
  const cells = async (table, from, to) => (await rows(table)).map((row) => row.split('|').slice(from, to).join('|'));

  await open('audit');
  expect(await cells('Findings', 0, 3)).toEqual([
    `Rate jump|Medium|${ID} <B>SAMPLE</B>,PAT`,
    `Hidden PAR|Medium|${ID} <B>SAMPLE</B>,PAT`,
    `Hidden PAR|Medium|${OTHER} SAMPLE,PAT`,
  ]);
  expect(await violations()).toEqual([]);
  await page.getByLabel('Test').selectOption('rate-jump');
  await page.getByLabel('Rise of over, in percent').fill('5');
  await click('Run the tests');
  await sees('up 10.0%');
  const [download] = await Promise.all([page.waitForEvent('download'), click('Save as CSV')]);
  expect(readFileSync(await download.path(), 'utf8')).toMatch(/^test,.*\r\n.*up 40\.0%.*\r\n.*up 10\.0%.*\r\n$/);

  await click(String((await ann.entries()).at(-1).position));
  await sees('See every change that it made');
  expect(await cells('Touched', 0, 1)).toEqual([ID, OTHER]);
  await click('See every change that it made');
  await sees('Save as xlsx');
  expect(await cells('Activity', 1, 6)).toEqual([
    `${OTHER}|Distribution 11 · Rate|5,000.00|5,500.00|bob`,
    `${ID}|Distribution 11 · Rate|5,000.00|7,000.00|bob`,
  ]);
  expect(await violations()).toEqual([]);
  await page.getByLabel('Actor').fill('ann');
  await click('Show changes');
  await sees('No change is like that.');

  await open(`employees/${ID}/history`);
  await sees('Distribution 11 · Rate: 5,000.00 → 7,000.00');
  await open(`employees/${ID}/pay`);
  await sees('Hidden from inquiry');
  expect(troubles).toEqual([]);
});
