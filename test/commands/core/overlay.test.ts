import { expect, onTestFinished, test } from 'vitest';
import { connectTo } from '../../../adapters/ledger/folder.js';
import { refold } from '../../../commands/core/commit.js';
import { headMark } from '../../../commands/core/lost-tail.js';
import { Overlay } from '../../../commands/core/overlay.js';
import { View } from '../../../commands/core/view.js';
import { STORED_PROJECTIONS } from '../../../projections/cells.js';
import { freshLedger, ID, OTHER } from '../../support/ledger.js';

const SUBJECTS = [`employee:${ID}`, `employee:${OTHER}`, 'table:funds', 'ledger'];

/** Every answer that a command can get from a reader, for the log from a position on. */
function answersOf(reader, from, records) {
  const cuts = [{}, ...records.flatMap(({ enteredAt: asOf, position: knownAt }) => [{ asOf }, { knownAt }])];
  const heading = (record) => record && [record.position, record.hash];
  return {
    last: [heading(reader.lastRecord()), reader.highestCellPosition()],
    log: [
      [...reader.everyRecord(from - 2)],
      [...reader.everyRecord(from - 9, 'EmployeePaid')],
      reader.recordsAfter(from - 2, 5),
    ],
    subjects: [...reader.everySubject('employee:')],
    commits: [reader.closingWithKey('k'), reader.closingsOf('compute')],
    atEach: records.map(({ position, recordedAt }) => [
      reader.recordAt(position),
      reader.closingFrom(position),
      reader.lastClosingBy(recordedAt),
      Array.from(reader.closingsBack(position), heading),
    ]),
    ofEach: SUBJECTS.map((subject) => [
      cuts.map((cut) => [reader.records(subject, cut).map(heading), heading(reader.lastRecordOf(subject, cut))]),
      records.map((after) => [
        reader.records(subject, { after, except: ['EmployeePaid'] }).map(heading),
        reader.firstRecordAfter(subject, after.enteredAt),
      ]),
      reader.records(subject, { holding: 'LATE' }),
    ]),
    cells: STORED_PROJECTIONS.filter(({ name }) => name !== 'tables').map(({ name }) => [
      SUBJECTS.map((subject) => reader.cellsOf(name, subject)),
      ['', ...reader.partsOf(name)].map((part) => [
        part,
        [true, false].map((emptyToo) => reader.subjectsWith(name, part, emptyToo)),
        [...reader.statesOf(name, part)],
        reader.cellsAmong(name, part, SUBJECTS).sort((a, b) => a.subject.localeCompare(b.subject)),
      ]),
    ]),
  };
}

test('an overlay answers as the store does once the same events are in it', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-01-05' });
  await ledger.pay('MO', '2026-01-31');
  await ledger.add('time', { code: 'FT', period_end: '2026-02-28', amount: '10' });
  const { store } = connectTo(ledger.folder);
  onTestFinished(() => store.close());
  const before = store.read().reader;
  const from = before.lastRecord().position;

  await ledger.hire({ id: OTHER });
  await ledger.add('employees', { name: 'LATE,SAMPLE' }, { enteredAt: '2025-06-01', insert: true, reason: 'Late' });
  await ledger.load('funds', 'fund\n20001', { key: 'k' });
  await ledger.pay('MO', '2026-02-28');
  const after = store.read().reader;
  const records = [...after.everyRecord(from)];
  const overlay = new Overlay(new View(before, new Map()));
  for (const record of records) overlay.append(record);
  for (const subject of new Set(records.map((record) => record.subject))) refold(overlay, subject);
  overlay.putCell(headMark(records.at(-1)));

  expect(answersOf(overlay, from, records)).toEqual(answersOf(after, from, records));
  expect(before.lastRecord().position).toBe(from);
});
