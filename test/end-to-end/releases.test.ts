import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { EVENT_TYPES } from '../../domain/records/log/events.js';
import { node } from '../support/cli.js';
import { exported, pathFor } from '../support/files.js';
import { unpacked } from '../support/fixtures.js';
import { csv, freshLedger, ID, inDatabase } from '../support/ledger.js';

const typesIn = (folder) =>
  inDatabase(folder, (db) => db.prepare('SELECT DISTINCT type FROM events ORDER BY type').pluck().all());

/** Verifies it as it was stored and once it is rebuilt, and makes each of its files again. */
async function openedWhole(fixture) {
  const ledger = await freshLedger(unpacked(fixture));
  const against = join(fixture, 'checkpoint.json');
  const { position, hash } = JSON.parse(readFileSync(against, 'utf8'));
  const verified = { problem: null, events: position, headHash: hash };
  expect(await ledger.verify({ against })).toMatchObject(verified);
  await ledger.rebuild();
  expect(await ledger.verify({ against })).toMatchObject(verified);
  const ids = (await ledger.listFiles()).rows.map(({ id }) => String(id));
  expect(ids.toSorted()).toEqual(readdirSync(join(fixture, 'issued')).sort());
  for (const id of ids)
    expect((await exported(ledger, undefined, { id })).text).toBe(readFileSync(join(fixture, 'issued', id), 'latin1'));
  return ledger;
}

// The ledger of format-1, carried on by release 0.1.0 and never made again. A raise from 1,000.00 to 1,100.00 was
// backdated over two months, of which the turnaround put one at 1,050.00; then 201 people were hired with no job.
describe('the ledger of release 0.1.0', () => {
  const FIXTURE = 'test/fixtures/format-1-continued';

  test('holds every type of event that the release had', () => {
    const types = `AppointmentDeleted AppointmentSet BankAccountDeleted BankAccountSet CommitClosed ComputeCompleted
      CoverageDeleted CoverageSet DeductionSet DependentDeleted DependentSet DistributionDeleted DistributionSet
      EmployeeChanged EmployeeHired EmployeePaid FileIssued FsaElectionDeleted FsaElectionSet FurloughAccrued
      LedgerCreated OpeningBalanceSet ParsHidden ParsRestored ProcessApplied PtoCleared ResultListed RetroRateCorrected
      RetroReviewed SecretOpened SubsystemSwitched SuspenseAged TableRowDeleted TableRowSet TimeFileReceived
      TokenGranted TokenRevoked TransactionEntered TransactionWithdrawn`;
    expect(typesIn(unpacked(FIXTURE))).toEqual(types.split(/\s+/));
  });

  test('opens whole, verifies, gives its files back and answers its keys', async () => {
    const ledger = await openedWhole(FIXTURE);
    expect((await ledger.pars()).map(({ grosses }) => grosses.total)).toEqual(['1000.00', '1300.00', '1250.00']);
    const answers = [
      await ledger.retro({ key: 'turnaround', corrections: csv(`employee_id,sequence,new_rate\n${ID},1,1050`) }),
      await ledger.compute({ cycle: 'MO', periodEnd: '2026-03-31', key: 'march' }),
      await ledger.compute({ cycle: 'BW', periodEnd: '2026-10-10', key: 'nobody' }),
    ];
    expect(answers.map(({ status }) => status)).toEqual(['repeated', 'repeated', 'repeated']);
    expect(answers[2].result.activeUnpaid).toHaveLength(201);
    // The corrected rate still holds, so nothing more is owed.
    expect((await ledger.retro({ employee: [ID] })).result.amount).toBe('0.00');
  });
});

describe('a ledger of make-fixture.mjs', () => {
  async function answersItsKeys(fixture) {
    const ledger = await openedWhole(fixture);
    for (const text of readFileSync(join(fixture, 'commands.jsonl'), 'utf8').trim().split('\n')) {
      const { name, input, position } = JSON.parse(text);
      expect(await ledger[name](input), name).toMatchObject({ status: 'repeated', position });
    }
  }

  test.each(readdirSync('test/fixtures').filter((name) => name.startsWith('release-')))(
    'as kept in %s, opens whole, verifies, gives its files back and answers its keys',
    (name) => answersItsKeys(join('test/fixtures', name)),
  );

  test('as this release makes it, holds every type of event', async () => {
    const fixture = pathFor('fixture');
    const { status, stderr } = await node(['test/fixtures/make-fixture.mjs', fixture]);
    expect(status, stderr).toBe(0);
    expect(typesIn(unpacked(fixture))).toEqual(EVENT_TYPES.toSorted());
    await answersItsKeys(fixture);
  });
});
