import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { answers, bankFile, entriesIn, owedBy, paymentsOf, untied } from '../support/bank.js';
import { exported } from '../support/files.js';
import { emptyFolder, freshLedger } from '../support/ledger.js';

// Written by the release that knew of no payments, and never made again. Its key guards nothing.
// Everyone has 6,000.00 a month, untaxed. January was sent, and February is computed. On February 2:
// - TWICE, who has 300.00 of 457(b), was cancelled, reissued and deposited again;
// - BY_HAND got a check for 500.00 less 50.00 of 457(b);
// - RUSHED was cancelled after the deposit, and handed rush check R1.
const FIXTURE = 'test/fixtures/first-payments';
const [TWICE, BY_HAND, RUSHED] = ['900000001', '900000002', '900000003'];
const IDS = readdirSync(join(FIXTURE, 'issued')).sort();
const issued = (id) => readFileSync(join(FIXTURE, 'issued', id), 'latin1');
const enteredAt = '2026-02-25';

async function opened() {
  const folder = emptyFolder();
  writeFileSync(join(folder, 'ledger.db'), gunzipSync(readFileSync(join(FIXTURE, 'ledger.db.gz'))));
  cpSync(join(FIXTURE, 'ledger.key'), join(folder, 'ledger.key'));
  return freshLedger(folder);
}

test('its payments are known, and whoever had the money twice owes it', async () => {
  const ledger = await opened();
  expect(await Promise.all([TWICE, BY_HAND, RUSHED].map((id) => paymentsOf(ledger, id)))).toEqual([
    ['1 deposit 5700.00 issued', '3 deposit 5700.00 issued', '4 deposit 5700.00 unissued'],
    ['1 check 6000.00 issued', '2 check 450.00 issued', '3 check 6000.00 unissued'],
    ['1 deposit 6000.00 issued', '3 check 6000.00 issued', '4 deposit 6000.00 unissued'],
  ]);
  expect(await Promise.all([TWICE, BY_HAND, RUSHED].map((id) => owedBy(ledger, id)))).toEqual([
    '5700.00',
    '0.00',
    '6000.00',
  ]);
  expect(await untied(ledger, '2026-01', '2026-02')).toEqual([]);
});

test('of two deposits with one trace, the cancelled one comes back first, and each only once', async () => {
  const ledger = await opened();
  const [first, second] = IDS.slice(0, 2).map((id) => entriesIn(issued(id).split('\n'))[0]);
  expect(second).toEqual(first);
  const { file } = answers([first, 'R24']);
  await ledger.bankReturns({ file, enteredAt });
  expect((await ledger.bankReturns({ file, enteredAt })).status).toBe('unchanged');
  expect([(await paymentsOf(ledger, TWICE)).slice(0, 2), await owedBy(ledger, TWICE)]).toEqual([
    ['1 deposit 5700.00 returned', '3 deposit 5700.00 issued'],
    '0.00',
  ]);
  const another = { content: file.content.replace('999999990000001', '999999990000002') };
  expect((await ledger.bankReturns({ file: another, enteredAt })).result.lines.map(({ par }) => par)).toEqual([3]);
  expect(await untied(ledger, '2026-01', '2026-02')).toEqual([]);
});

test('its compute can be undone, the next file puts the vendor right, and old files come back byte for byte', async () => {
  const ledger = await opened();
  const [{ position }] = (await ledger.showComputes()).rows;
  await ledger.undo({ position, reason: 'too early', enteredAt });
  await ledger.compute({ cycle: 'MO', periodEnd: '2026-02-28', enteredAt });
  // February's 300.00 goes against the 300.00 that was sent twice.
  expect((await bankFile(ledger, '2026-02-27', enteredAt)).sent).toEqual([
    'PAYROLL 22 5700.00',
    'PAYROLL 22 6000.00',
    'PLAN 65270 22 50.00',
  ]);
  for (const id of IDS) expect((await exported(ledger, undefined, { id })).text, id).toBe(issued(id));
  expect([await untied(ledger, '2026-01', '2026-02'), (await ledger.verify()).problem]).toEqual([[], null]);
});
