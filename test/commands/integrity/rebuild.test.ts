import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { freshLedger, ID, inDatabase, refusalOf } from '../../support/ledger.js';
import { alterRecord, integrityEntries, sql } from '../../support/tampering.js';

async function paidLedger() {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { ssn: '000-12-3456' } });
  const before = await ledger.head();
  await ledger.pay('MO', '2026-01-31');
  return { ledger, before, head: await ledger.head() };
}

const rowsOf = (ledger) =>
  inDatabase(ledger.folder, (db) => ['cells', 'events'].map((table) => db.prepare(`SELECT * FROM ${table}`).all()));

/** As if a release with another version of one projection had stored the rest. */
const ANOTHER_RELEASE = "UPDATE projections SET version = replace(version, 'holds@', 'holds@0')";

describe('a lost tail', () => {
  test.each([
    ['as stored', ''],
    ['under another release', ANOTHER_RELEASE],
    ['with the mark of the head gone too', "DELETE FROM cells WHERE projection = 'head'"],
  ])('is not written over by a rebuild or a command, %s', async (_, more) => {
    const { ledger, before } = await paidLedger();
    sql(ledger, `DELETE FROM events WHERE position > ${before}; ${more}`);
    const evidence = rowsOf(ledger);
    const attempts = [
      () => ledger.rebuild(),
      () => ledger.load('funds', 'fund\n1'),
      () => ledger.load('funds', 'fund\n1', { reason: 'no rebuild', dryRun: true }),
      () => ledger.preview({ kind: 'deductions', file: [{ employee_id: ID, gtn: '396', amount: '1' }] }),
    ];
    for (const attempt of attempts)
      expect(await refusalOf(attempt())).toMatchObject({
        code: 'lost-tail',
        cause: expect.stringContaining(`positions ${before + 1} to `),
      });
    expect(rowsOf(ledger)).toEqual(evidence);
    expect(await ledger.verify()).toMatchObject({ ok: false, firstBadPosition: before + 1, problem: { in: 'log' } });
  });

  test('is seen though its events made no cell', async () => {
    const { ledger, head } = await paidLedger();
    await ledger.reveal({ employeeId: ID, reason: 'a look' });
    sql(ledger, `DELETE FROM events WHERE position > ${head}`);
    expect([(await ledger.verify()).firstBadPosition, (await refusalOf(ledger.rebuild())).code]).toEqual([
      head + 1,
      'lost-tail',
    ]);
  });

  test('goes on the record with its reason and what it had paid, without the key', async () => {
    const { ledger: first, before, head } = await paidLedger();
    sql(first, `DELETE FROM events WHERE position > ${before}`);
    rmSync(join(first.folder, 'ledger.key'));
    const ledger = await freshLedger(first.folder);
    const { position, found } = await ledger.rebuild({ reason: 'the disk failed' });
    const [entry, ...others] = await integrityEntries(ledger);
    expect([position, others, entry.reason, entry.data]).toEqual([before + 2, [], 'the disk failed', found]);
    expect(found.lostTail).toEqual({ from: before + 1, through: head });
    expect(found.cells.find(({ projection }) => projection === 'year-to-date')).toMatchObject({
      subject: `employee:${ID}`,
      was: 'stray',
      differences: expect.arrayContaining([{ input: 'totals.total', recorded: '5000.00', logged: null }]),
    });
    expect((await ledger.verify()).ok).toBe(true);
  });
});

describe('a rebuild', () => {
  test('of a sound ledger records nothing', async () => {
    const { ledger, head } = await paidLedger();
    const stored = rowsOf(ledger);
    expect(await ledger.rebuild({ reason: 'routine' })).toEqual({
      position: head,
      subjects: expect.any(Number),
      projections: expect.any(Array),
    });
    sql(ledger, ANOTHER_RELEASE);
    await ledger.record();
    expect(rowsOf(ledger)).toEqual(stored);
  });

  test('records each cell that was changed, lost or made up, with secrets masked', async () => {
    const { ledger } = await paidLedger();
    alterRecord(ledger, ID, ({ distributions: [line], elements }) => {
      line.rate = '9000.00';
      elements.ssn.sealed = 'AAAA';
    });
    sql(
      ledger,
      `UPDATE cells SET state = '{' WHERE projection = 'balances';
       UPDATE cells SET subject = 'employee:900000009' WHERE projection = 'year-to-date'`,
    );
    const { altered, cells } = (await ledger.rebuild()).found;
    expect([altered, cells.map(({ was, projection, subject }) => `${was} ${projection} ${subject}`)]).toEqual([
      4,
      [
        `changed edb employee:${ID}`,
        `changed balances employee:${ID}`,
        `missing year-to-date employee:${ID}`,
        'stray year-to-date employee:900000009',
      ],
    ]);
    expect(cells[0].differences).toEqual([
      { input: 'elements.ssn', recorded: '***-**-****', logged: '***-**-****' },
      { input: 'distributions.11.rate', recorded: '9000.00', logged: '5000.00' },
    ]);
    expect((await ledger.rebuild()).found).toBeUndefined();
  });

  test('that another release makes necessary records what differed in the projections that it shares', async () => {
    const { ledger } = await paidLedger();
    alterRecord(ledger, ID, ({ elements }) => Object.assign(elements, { fica: 'E' }));
    sql(ledger, ANOTHER_RELEASE);
    expect((await ledger.record()).fica).toBe('N');
    expect((await integrityEntries(ledger)).map(({ data }) => data.cells[0].differences)).toEqual([
      [{ input: 'elements.fica', recorded: 'E', logged: 'N' }],
    ]);
  });
});
