import type { Employee } from '../../domain/records/employee/record.js';
import { inKeyOrder } from '../../domain/records/log/events.js';
import type { AlteredCell } from '../../domain/records/log/integrity-events.js';
import { employeeIdIn, type Subject, tableSubject } from '../../domain/records/log/subjects.js';
import { groupBy } from '../../domain/values/collections.js';
import type { Fault } from '../../domain/values/refusal.js';
import { storedName } from '../../projections/cells.js';
import { controlTables } from '../../projections/control-tables.js';
import { edb } from '../../projections/edb.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import { describeDifference, differencesBetween, isSame } from '../core/differences.js';
import type { LogRecord } from '../core/ports.js';
import { entryOf } from '../core/records.js';
import type { View } from '../core/view.js';

/** The tables that hold the accounts of vendors, and the campus's own. */
const TABLES = ['ngo', 'originator'] as const;

function altered(projection: string, subject: Subject, stored: unknown, logged: unknown): AlteredCell[] {
  const differences = differencesBetween(stored, logged);
  return differences.length > 0
    ? [{ projection, part: WHOLE, subject, snapshot: false, was: 'changed', differences }]
    : [];
}

/** Going through the log in order is quicker than going through it by subject, which jumps from pay to pay. */
const accountRecordsIn = ({ log }: View): Map<Subject, LogRecord[]> =>
  groupBy(
    ['BankAccountSet', 'BankAccountDeleted'].flatMap((type) => [...log.everyRecord(0, type)]),
    ({ subject }) => subject,
  );

/** The accounts that a bank file would read from `stored`, where `logged` has others. */
export function alteredAccounts(stored: View, logged: View): AlteredCell[] {
  const found: AlteredCell[] = [];
  const accountRecords = accountRecordsIn(stored);
  for (const [subject, state] of stored.stored.statesOf(storedName(edb), WHOLE)) {
    const { bankAccount } = (JSON.parse(state) as Employee | null) ?? {};
    // Its own few events nearly always give the account, at a fraction of the cost of the whole record.
    const entries = (accountRecords.get(subject) ?? []).map(entryOf).sort(inKeyOrder);
    const own = foldPart<Employee | null>(edb, WHOLE, entries);
    if (isSame(bankAccount, own?.bankAccount)) continue;
    const record = logged.state<Employee | null>(edb, subject);
    found.push(...altered(edb.name, subject, { bankAccount }, { bankAccount: record?.bankAccount }));
  }
  const rowsIn = (view: View, name: (typeof TABLES)[number]): object => ({
    [name]: Object.fromEntries(view.tables(name)),
  });
  return found.concat(
    TABLES.flatMap((name) =>
      altered(controlTables.name, tableSubject(name), rowsIn(stored, name), rowsIn(logged, name)),
    ),
  );
}

export const warningOf = ({ subject, differences }: AlteredCell): Fault => ({
  employeeId: employeeIdIn(subject as Subject),
  cause: `ALTERED: the stored ${differences.slice(0, 1).map(describeDifference)}. The file has the log's account`,
  remedy: 'run verify, which fails until an admin has acknowledged this',
});
