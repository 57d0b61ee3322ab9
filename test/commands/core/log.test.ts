import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connectTo } from '../../../adapters/ledger/folder.js';
import { ledgerOn } from '../../../adapters/ledger/ledger.js';
import { initLedger, openLedger } from '../../../adapters/library/index.js';
import {
  emptyFolder,
  freshLedger,
  ID,
  inDatabase,
  ledgerFolder,
  refusalOf,
  withShorthands,
} from '../../support/ledger.js';

async function paidLedger() {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { ssn: '000-12-3456' } });
  await ledger.pay('MO', '2026-01-31');
  await ledger.pay('MO', '2026-02-28');
  const [first, second] = (await ledger.pars()).map(({ position }) => position);
  return { ledger, first, second, sql: (statement) => inDatabase(ledger.folder, (db) => db.exec(statement)) };
}

const recordsIn = (folder) => inDatabase(folder, (db) => db.prepare('SELECT * FROM events ORDER BY position').all());

test('the chain can be checked from the documented format alone, and each commit is closed', async () => {
  const { ledger } = await paidLedger();
  let previous = '0'.repeat(64);
  const records = recordsIn(ledger.folder);
  for (const [index, r] of records.entries()) {
    const header = JSON.stringify([
      index + 1,
      r.commit_id,
      r.subject,
      r.type,
      r.version,
      r.entered_at,
      r.recorded_at,
      r.actor,
    ]);
    previous = createHash('sha256').update(`${previous}\n${header}\n${r.payload}`).digest('hex');
    expect(r.hash).toBe(previous);
    expect(r.type === 'CommitClosed').toBe(r.commit_id !== records[index + 1]?.commit_id);
  }
  expect(await ledger.verify()).toMatchObject({
    ok: true,
    events: records.length,
    headHash: previous,
    firstBadPosition: null,
  });
  expect(new Set(records.map(({ actor }) => actor))).toEqual(new Set([userInfo().username]));
  expect(JSON.parse(records[0].payload).formatVersion).toBe(1);
});

describe('idempotency keys', () => {
  test('the same input gets the first result, even after the ledger has moved on; other input is refused', async () => {
    const ledger = await freshLedger();
    await ledger.hire();
    const rename = (name, key) => ledger.import({ kind: 'employees', file: [{ employee_id: ID, name }], key });
    const first = await rename('A', 'k');
    const { position } = await rename('B');
    expect(await rename('A', 'k')).toEqual({ ...first, status: 'repeated' });
    expect((await refusalOf(rename('C', 'k'))).code).toBe('key-reused');
    expect((await refusalOf(ledger.pay('MO', '2026-01-31', { key: 'k' }))).code).toBe('key-reused');
    expect([(await ledger.record()).name, await ledger.head()]).toEqual(['B', position]);
  });

  test('a key is kept by a command that changed nothing, but not by one that was refused', async () => {
    const ledger = await freshLedger();
    await ledger.pay('MO', '2026-01-31', { key: 'empty' });
    await refusalOf(ledger.pay('MO', '2026-01-30', { key: 'refused' }));
    await ledger.hire();
    expect([
      (await ledger.pay('MO', '2026-01-31', { key: 'empty' })).paid,
      (await ledger.pay('MO', '2026-01-31', { key: 'refused' })).paid,
    ]).toEqual([0, 1]);
  });
});

test('a fault at the end of a long file undoes all that went before it', async () => {
  const ledger = await freshLedger();
  const before = recordsIn(ledger.folder);
  const rows = Array.from({ length: 300 }, (_, n) => `${n + 1},NAME,${n === 299 ? '7' : '100100'},MO,2020-01-01`);
  await refusalOf(ledger.load('employees', ['employee_id,name,home_dept,pay_schedule,hire_date', ...rows].join('\n')));
  expect([recordsIn(ledger.folder), (await ledger.showEmployee()).rows]).toEqual([before, []]);
});

describe('known-at', () => {
  test('a wall clock that goes back neither lowers recorded time nor changes an answer', async () => {
    const folder = ledgerFolder();
    const ledger = withShorthands(ledgerOn({ ...connectTo(folder), now: () => '2001-01-01T00:00:00.000000Z' }), folder);
    onTestFinished(ledger.close);
    await ledger.hire();
    const knownAt = (await ledger.entries()).at(-1).recordedAt;
    const answer = await ledger.showEmployee({ knownAt });
    await ledger.add('employees', { name: 'LATER' });
    const times = recordsIn(folder).map(({ recorded_at }) => recorded_at);
    expect(times).toEqual(times.toSorted());
    expect(await ledger.showEmployee({ knownAt })).toEqual(answer);
  });

  test('it resolves to the end of a commit, and past the head it is the head', async () => {
    const { ledger, first } = await paidLedger();
    const head = await ledger.head();
    const at = async (knownAt) => {
      const { position, rows } = await ledger.showPar({ knownAt });
      return [position, rows.length];
    };
    const answers = [
      await at(0),
      await at('2001-01-01'),
      await at(first - 1),
      await at(first),
      await at(head + 99),
      await at('2999-01-01'),
    ];
    expect(answers).toEqual([
      [0, 0],
      [0, 0],
      [first - 1, 0],
      [first + 2, 1],
      [head, 2],
      [head, 2],
    ]);
  });
});

describe('SSNs', () => {
  test('no file of the ledger holds one, and every view masks it', async () => {
    const { ledger } = await paidLedger();
    await ledger.add('changes', { element: 'EDB0111', value: '000654321' }, { key: 'with a digest' });
    const views = [
      await ledger.showEmployee(),
      await ledger.entries(),
      await ledger.history({ id: 'ledger' }),
      await ledger.diff({ from: '2000-01-01', to: '2999-01-01' }),
    ];
    const stored = readdirSync(ledger.folder).map((file) => readFileSync(join(ledger.folder, file), 'latin1'));
    for (const text of [JSON.stringify(views), ...stored]) expect(text).not.toMatch(/000-?12-?3456|000-?65-?4321/);
    expect(JSON.stringify(views)).not.toContain('sealed');
    expect([(await ledger.record()).ssn, (await ledger.entries())[0].data.fields.ssn]).toEqual([
      '***-**-4321',
      '***-**-3456',
    ]);
    expect((await ledger.add('employees', { ssn: '000-65-4321' })).events).toBe(0);
  });

  test.each([
    ['is gone', (file) => rmSync(file)],
    ['is another', (file) => writeFileSync(file, 'ab'.repeat(32))],
  ])('when the key %s, the ledger reads, verifies and rebuilds, but records nothing', async (_, spoil) => {
    const { folder } = (await paidLedger()).ledger;
    spoil(join(folder, 'ledger.key'));
    const ledger = await freshLedger(folder);
    await ledger.rebuild();
    expect([(await ledger.record()).ssn, (await ledger.verify()).ok]).toEqual(['***-**-****', true]);
    expect((await refusalOf(ledger.add('employees', { name: 'X' }))).code).toBe('missing-key');
  });
});

describe('verify', () => {
  test.each([
    [
      'a changed amount',
      (at) => `UPDATE events SET payload = replace(payload, '5000.00', '5000.01') WHERE position >= ${at}`,
    ],
    ['a changed actor', (at) => `UPDATE events SET actor = 'someone' WHERE position = ${at}`],
    ['a changed stamp', (at) => `UPDATE events SET entered_at = '2020-01-01T00:00:00.000000Z' WHERE position = ${at}`],
    ['a deleted event', (at) => `DELETE FROM events WHERE position = ${at}`],
    ['a log cut short between commits', (at) => `DELETE FROM events WHERE position >= ${at}`],
  ])('names the position of %s', async (_, tamper) => {
    const { ledger, first, sql } = await paidLedger();
    sql(tamper(first));
    expect(await ledger.verify()).toMatchObject({ ok: false, firstBadPosition: first, problem: { in: 'log' } });
  });

  test('a log that ends inside a commit fails, and takes no more', async () => {
    const { ledger, second, sql } = await paidLedger();
    sql(`DELETE FROM events WHERE position > ${second}`);
    expect((await ledger.verify()).firstBadPosition).toBe(second + 1);
    expect((await refusalOf(ledger.pay('MO', '2026-03-31'))).code).toBe('unreadable-event');
  });

  test.each([
    ['changed', `UPDATE cells SET state = replace(state, '10000.00', '1.00') WHERE projection = 'year-to-date'`, true],
    ['lost', `DELETE FROM cells WHERE projection = 'year-to-date'`, true],
    [
      'made up',
      `INSERT INTO cells SELECT projection, part, 'employee:1', folded, since, entered_at, position, state FROM cells WHERE projection = 'edb'`,
      false,
    ],
  ])('finds a stored projection that was %s, and rebuild mends it', async (_, tamper, hasPosition) => {
    const { ledger, second, sql } = await paidLedger();
    const before = await ledger.balances();
    sql(tamper);
    expect(await ledger.verify()).toMatchObject({
      ok: false,
      firstBadPosition: hasPosition ? second : null,
      problem: { in: 'projections' },
    });
    await ledger.rebuild();
    expect([(await ledger.verify()).ok, await ledger.balances()]).toEqual([true, before]);
  });
});

test('projections of another version rebuild by themselves', async () => {
  const { ledger, sql } = await paidLedger();
  const before = await ledger.showBalances();
  sql(`UPDATE projections SET version = 'older'; UPDATE cells SET state = '{}'`);
  expect(await ledger.showBalances()).toEqual(before);
});

test.each([`type = 'EmployeeCloned'`, 'version = 1', 'version = 3', `payload = '{"net":5}'`])(
  'an event with %s halts what reads it, by position',
  async (change) => {
    const { ledger, first, sql } = await paidLedger();
    sql(`UPDATE events SET ${change} WHERE position = ${first}`);
    for (const attempt of [ledger.rebuild, ledger.pars, () => ledger.balances({ knownAt: first })])
      expect(await refusalOf(attempt())).toMatchObject({
        code: 'unreadable-event',
        cause: expect.stringContaining(`position ${first} `),
      });
  },
);

describe('opening', () => {
  test('init makes a private key, is safe to repeat, and never changes a ledger', async () => {
    const folder = join(emptyFolder(), 'new');
    expect((await initLedger(folder, { dryRun: true })).status).toBe('dry-run');
    expect((await refusalOf(openLedger(folder))).code).toBe('no-ledger');
    expect((await refusalOf(initLedger(folder, { timeZone: 'Mars/Olympus' }))).code).toBe('bad-value');
    const made = await initLedger(folder, { campus: '4', timeZone: 'Asia/Tokyo' });
    expect(await initLedger(folder)).toMatchObject({
      status: 'unchanged',
      position: made.position,
      result: { campus: '04' },
    });
    expect((await refusalOf(initLedger(folder, { campus: '05' }))).code).toBe('ledger-exists');
    expect(statSync(join(folder, 'ledger.key')).mode & 0o077).toBe(0);
    const ledger = await freshLedger(folder);
    await ledger.load('funds', 'fund\n1', { enteredAt: '2025-01-01T09:00' });
    expect((await ledger.history({ id: 'funds' })).rows[0].enteredAt).toBe('2025-01-01T00:00:00.000000Z');
  });

  test('a ledger of a later format is refused', async () => {
    const folder = ledgerFolder();
    inDatabase(folder, (db) => db.pragma('user_version = 2'));
    expect((await refusalOf(openLedger(folder))).code).toBe('newer-format');
  });
});
