import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../../domain/records/log/events.js';
import { employeeIdOf } from '../../../domain/records/log/subjects.js';
import type { Par } from '../../../domain/records/pay/par.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import { defaultCheckDate, type Schedule } from '../../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../../domain/values/codecs.js';
import { byText, groupBy } from '../../../domain/values/collections.js';
import { dec, decOrZero, isZero, money, sum } from '../../../domain/values/decimal.js';
import { type Fault, orThrow } from '../../../domain/values/refusal.js';
import type { Rehearsal } from '../../core/declarations.js';
import { entryOf } from '../../core/records.js';
import type { View } from '../../core/view.js';
import { compute } from '../../pay/compute.js';
import { decideRetro, type RetroReport, retro } from '../../retro/retro.js';
import type { RetroLine } from '../../retro/retro-lines.js';
import { type Both, type ComingRun, comingRuns } from './coming-runs.js';

/** A side is null where there is no check at all. */
export interface Compared extends Both<DecimalText | null> {
  readonly change: DecimalText;
}

export interface CheckEffect extends ComingRun {
  readonly checkDate: IsoDate;
  readonly gross: Compared;
  /** As on a PAR: type C is the employer's, and does not lower the net. */
  readonly deductions: readonly (Compared & { readonly gtn: string; readonly name: string; readonly type: string })[];
  readonly net: Compared;
  /** What the compute would say of the employee after the change, or why it would not run. */
  readonly warnings: readonly Fault[];
}

export interface RetroEffect extends Compared {
  readonly schedule: Schedule;
  readonly periodEnd: IsoDate;
  /** False for what `retro` only lists, until it is run for this employee by name. */
  readonly queued: boolean;
}

export interface PayEffect {
  readonly employeeId: EmployeeId;
  readonly name: string;
  /** The next check first. Each includes the retro that it would pay. */
  readonly checks: readonly CheckEffect[];
  readonly retro: readonly RetroEffect[];
  readonly retroWarnings: readonly Fault[];
}

type Run = ComingRun & { readonly employees: readonly EmployeeId[] };

interface Computed {
  readonly pars: ReadonlyMap<EmployeeId, Par>;
  readonly warningsOf: (employeeId: EmployeeId) => readonly Fault[];
}

interface Future {
  readonly retro: Pick<RetroReport, 'lines' | 'held' | 'warnings'>;
  readonly computes: ReadonlyMap<Run, Computed>;
}

function parsSince(before: View, after: View): Map<EmployeeId, Par> {
  const records = after.log.everyRecord(before.log.lastRecord()?.position, 'EmployeePaid');
  const entries = Array.from(records, (record) => entryOf(record) as Entry<'EmployeePaid'>);
  return new Map(entries.map(({ subject, data }) => [employeeIdOf(subject), data]));
}

/** What the campus's `retro` and then its computes would do for these employees. */
function futureOf(start: Rehearsal, employees: readonly EmployeeId[], runs: readonly Run[]): Future {
  const among = new Set(employees);
  const settled = orThrow(
    start.asCampus().run({ ...retro, decide: (input, context) => decideRetro(input, context, among) }, {}),
  );
  const computes = new Map<Run, Computed>();
  let ledger = settled.after;
  for (const run of runs) {
    const { view } = ledger;
    const employee = run.employees.filter((employeeId) => view.employee(employeeId));
    const ran = ledger.run(compute, { cycle: run.cycle, periodEnd: run.periodEnd, employee });
    if (E.isLeft(ran)) {
      const { cause, remedy, faults } = ran.left;
      const why = [{ cause: `the compute would be refused: ${cause}`, remedy }, ...faults];
      computes.set(run, {
        pars: new Map(),
        warningsOf: (id) => why.filter(({ employeeId = id }) => employeeId === id),
      });
      continue;
    }
    ledger = ran.right.after;
    const warnings = groupBy(ran.right.result.warnings, ({ employeeId }) => employeeId);
    computes.set(run, { pars: parsSince(view, ledger.view), warningsOf: (id) => warnings.get(id) ?? [] });
  }
  return { retro: settled.result, computes };
}

function compared<T>(both: Both<T | undefined>, figureOf: (side: T) => DecimalText): Compared {
  const [without = null, changed = null] = [both.without, both.with].map((side) => side && figureOf(side));
  return {
    without,
    with: changed,
    change: money(decOrZero(changed ?? undefined).minus(decOrZero(without ?? undefined))),
  };
}

const totalOf = (lines: readonly { readonly amount: DecimalText }[]): DecimalText =>
  money(sum(lines, ({ amount }) => dec(amount)));

function checkEffect(employeeId: EmployeeId, run: Run, futures: Both<Future>, view: View): CheckEffect {
  const { cycle, periodEnd } = run;
  const [without, changed] = [futures.without.computes.get(run), futures.with.computes.get(run)];
  const pars = { without: without?.pars.get(employeeId), with: changed?.pars.get(employeeId) };
  const taken = [pars.with, pars.without].flatMap((par) => par?.deductions ?? []);
  const gtns = groupBy(
    taken.filter(({ amount }) => !isZero(dec(amount))),
    ({ gtn }) => gtn,
  );
  return {
    cycle,
    periodEnd,
    checkDate: (pars.with ?? pars.without)?.checkDate ?? defaultCheckDate(cycle, periodEnd),
    gross: compared(pars, ({ grosses }) => grosses.total),
    deductions: Array.from(gtns, ([gtn, [{ type }]]) => ({
      gtn,
      name: view.tables('gtn').get(gtn)?.name ?? gtn,
      type,
      ...compared(pars, ({ deductions }) => totalOf(deductions.filter((line) => line.gtn === gtn))),
    })),
    net: compared(pars, ({ net }) => net),
    warnings: changed?.warningsOf(employeeId) ?? [],
  };
}

function retroEffects(employeeId: EmployeeId, futures: Both<Future>): RetroEffect[] {
  return (['lines', 'held'] as const)
    .flatMap((list) => {
      const own = ({ retro: report }: Future): RetroLine[] =>
        report[list].filter((line) => line.employeeId === employeeId);
      const lines = { without: own(futures.without), with: own(futures.with) };
      const periods = groupBy([...lines.without, ...lines.with], (line) => `${line.schedule} ${line.periodEnd}`);
      return Array.from(periods.values(), (ofPeriod) => ({
        schedule: ofPeriod[0].schedule,
        periodEnd: ofPeriod[0].periodEnd,
        queued: list === 'lines',
        ...compared(lines, (side) => totalOf(side.filter((line) => ofPeriod.includes(line)))),
      }));
    })
    .sort(byText(({ periodEnd }) => periodEnd));
}

/** One run for each period, in the order of the pay days. */
function runsOf(coming: readonly (ComingRun & { readonly employeeId: EmployeeId })[]): Run[] {
  const periods = groupBy(coming, ({ cycle, periodEnd }) => `${cycle} ${periodEnd}`);
  return Array.from(periods.values(), (own) => ({
    cycle: own[0].cycle,
    periodEnd: own[0].periodEnd,
    employees: own.map(({ employeeId }) => employeeId),
  })).sort(byText(({ cycle, periodEnd }) => defaultCheckDate(cycle, periodEnd)));
}

export function payEffects(
  employees: readonly EmployeeId[],
  ledgers: Both<Rehearsal>,
  today: IsoDate,
  through: IsoDate | undefined,
): PayEffect[] {
  if (employees.length === 0) return [];
  const views = { without: ledgers.without.view, with: ledgers.with.view };
  const runs = runsOf(
    employees.flatMap((employeeId) =>
      comingRuns(employeeId, views, today, through).map((run) => ({ ...run, employeeId })),
    ),
  );
  const futures = {
    without: futureOf(ledgers.without, employees, runs),
    with: futureOf(ledgers.with, employees, runs),
  };
  return employees.map((employeeId) => {
    const checks = runs
      .filter((run) => run.employees.includes(employeeId))
      .map((run) => checkEffect(employeeId, run, futures, views.with));
    const telling = checks.filter(({ net, warnings }) => net.without || net.with || warnings.length > 0);
    return {
      employeeId,
      name: views.with.employee(employeeId)?.elements.name ?? '',
      checks: telling.length > 0 ? telling : checks.slice(0, 1),
      retro: retroEffects(employeeId, futures),
      retroWarnings: futures.with.retro.warnings.filter((warning) => warning.employeeId === employeeId),
    };
  });
}
