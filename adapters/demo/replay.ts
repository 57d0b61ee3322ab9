import type { DiffRow } from '../../commands/queries/diff.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { invariant } from '../../domain/values/refusal.js';
import type { Ledger } from '../ledger/ledger.js';
import type { Plain } from '../ledger/plain.js';

const FEATURED = '900000012';
const MOMENTS = ['2024-12-15', '2025-03-01', '2025-08-01', '2026-03-01', '2026-12-10'];
const AFTER_THE_INSERTION = '2026-03-01';

interface Moment {
  readonly asOf: string;
  readonly homeDept: string;
  readonly rate: string | undefined;
  readonly pars: number;
  readonly lastNet: string | undefined;
  readonly vacationHours: string | undefined;
}

export interface Replay {
  readonly employeeId: string;
  readonly name: string;
  readonly moments: readonly Moment[];
  readonly changes: readonly Plain<DiffRow>[];
  readonly insertion: {
    readonly enteredAt: Instant;
    readonly asOf: string;
    readonly answers: readonly { readonly knownAt: number; readonly homeDept: string | undefined }[];
  };
}

async function momentOf(ledger: Ledger, asOf: string): Promise<Moment> {
  const at = { employeeId: FEATURED, asOf };
  const [employee] = (await ledger.showEmployee(at)).rows;
  invariant(employee, 'the sample campus has its featured employee');
  const pars = (await ledger.showPar(at)).rows;
  return {
    asOf,
    homeDept: employee.homeDept,
    rate: employee.distributions.findLast(({ begin }) => begin <= asOf)?.rate,
    pars: pars.length,
    lastNet: pars.at(-1)?.net,
    vacationHours: (await ledger.showBalances(at)).rows[0]?.hours.vacation,
  };
}

/** One employee through time, read back with the ordinary queries. */
export async function replayOf(ledger: Ledger): Promise<Replay> {
  const history = await ledger.history({ id: FEATURED });
  const inserted = history.rows.find((entry) => entry.inserted);
  invariant(inserted, 'the sample campus has an inserted entry');
  const answerAt = async (knownAt: number): Promise<Replay['insertion']['answers'][number]> => {
    const { position, rows } = await ledger.showEmployee({ employeeId: FEATURED, asOf: AFTER_THE_INSERTION, knownAt });
    return { knownAt: position, homeDept: rows[0]?.homeDept };
  };
  const { rows: changes } = await ledger.diff({ id: FEATURED, from: '2025-06-01', to: '2025-06-25' });
  return {
    employeeId: FEATURED,
    name: (await ledger.showEmployee({ employeeId: FEATURED })).rows[0]?.name ?? '',
    moments: await Promise.all(MOMENTS.map((asOf) => momentOf(ledger, asOf))),
    changes: changes.filter(({ field }) => /\.(rate|begin|end)$/.test(field)),
    insertion: {
      enteredAt: inserted.enteredAt,
      asOf: AFTER_THE_INSERTION,
      answers: [await answerAt(inserted.position - 1), await answerAt(history.position)],
    },
  };
}
