import * as E from 'fp-ts/lib/Either.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import { appointmentOf, departmentOf, distributionOf, type Employee } from '../../domain/records/employee/record.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { lineKey } from '../../domain/records/pay/furlough-lines.js';
import type { EarningsLine, Par } from '../../domain/records/pay/par.js';
import { findTitle } from '../../domain/records/tables/title-lookup.js';
import { factorOf, hoursAt } from '../../domain/rules/leave/furlough-accrual.js';
import { bandFor, derivedMcb, NO_BAND } from '../../domain/rules/leave/furlough-bands.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { Schedule } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { earlier, groupBy } from '../../domain/values/collections.js';
import { dec, isZero, money, negated, sum, written } from '../../domain/values/decimal.js';
import { batchNumber } from '../../domain/values/fields/codes.js';
import { type Fault, invariant, refuse } from '../../domain/values/refusal.js';
import { type FurloughLines, furlough } from '../../projections/furlough.js';
import { payPeriods } from '../../projections/par-history.js';
import { type CommandContext, command, type Decision, type Result } from '../core/declarations.js';
import { optional, output, value } from '../core/parameters.js';
import { tabulated } from '../core/tabulated.js';

/** The reporting file's fields, in its order. */
const FIELDS = [
  'location',
  'payCycleEnd',
  'payCycle',
  'payType',
  'employeeId',
  'name',
  'homeDept',
  'code',
  'periodEnd',
  'title',
  'cto',
  'unit',
  'representation',
  'appointmentType',
  'appointmentBasis',
  'titleBasis',
  'distribution',
  'fau',
  'dos',
  'mcb',
  'srbHours',
  'reduction',
  'factor',
  'subjectHours',
  'accrued',
  'paySchedule',
] as const;

type AccrualLine = Readonly<Record<(typeof FIELDS)[number], string | undefined>> & { readonly accrued: DecimalText };

export interface Accrual extends Result {
  readonly hours: DecimalText;
  readonly batches: readonly {
    readonly schedule: string;
    readonly batch: string;
    readonly transactions: number;
    readonly hours: DecimalText;
  }[];
  readonly lines: readonly AccrualLine[];
}

const ACCRUAL_DOS = 'FUA';

/** The appointment as it stood for the line when it was paid, since its unit then decided the reduction. */
function paidUnder(
  employeeId: EmployeeId,
  { decidedAt }: Par,
  line: EarningsLine,
  { current }: CommandContext,
): Partial<Record<'unit' | 'representation' | 'type', string | undefined>> {
  const then = current.narrowed({ knownAt: decidedAt });
  const known = then.employee(employeeId);
  if (!known) return {};
  const distribution = distributionOf(known, line.distribution);
  const record = recordOn(known, earlier(line.periodEnd, distribution?.end));
  const appointment = appointmentOf(record, line.appointment ?? distribution?.appointment);
  const title = findTitle(then.tables, line.title, departmentOf(record, appointment));
  return { ...appointment, unit: appointment?.unit ?? title?.unit };
}

function accrualOf(
  employeeId: EmployeeId,
  employee: Employee,
  par: Par,
  line: EarningsLine,
  paid: ReturnType<typeof paidUnder>,
  context: CommandContext,
): AccrualLine | undefined {
  const { tables } = context.atStamp;
  const { name, paySchedule, mcb: onRecord } = employee.elements;
  const appointment = appointmentOf(employee, distributionOf(employee, line.distribution)?.appointment);
  const title = findTitle(tables, line.title, departmentOf(employee, appointment));
  const [unit, representation] = [paid.unit ?? title?.unit, paid.representation ?? 'C'];
  const mcb = onRecord === undefined ? derivedMcb(employee, line.periodEnd, tables) : dec(onRecord);
  const band = mcb && bandFor(mcb, unit, representation, tables);
  if (!band || isZero(dec(band.reductionPercent))) return undefined;
  const factor = factorOf(band, title, appointment?.basis);
  return {
    location: context.settings.campus,
    payCycleEnd: par.periodEnd,
    payCycle: par.cycle,
    payType: par.payType,
    employeeId,
    name,
    homeDept: par.homeDept,
    code: line.code,
    periodEnd: line.periodEnd,
    title: line.title,
    cto: title?.cto,
    unit,
    representation,
    appointmentType: paid.type,
    appointmentBasis: appointment?.basis,
    titleBasis: title?.basis,
    distribution: line.distribution,
    fau: line.fau,
    dos: line.dos,
    mcb: money(mcb),
    srbHours: line.hours,
    reduction: band.reductionPercent,
    factor,
    subjectHours: written(hoursAt(line.hours, band, '1', 2), 2),
    accrued: written(hoursAt(line.hours, band, factor, 6), 6),
    paySchedule,
  };
}

/** Nothing, if any pending line has no band: an employee is accrued for whole or left for the next run. */
function accrualsOf(
  employeeId: EmployeeId,
  employee: Employee,
  { pending, accrued }: FurloughLines,
  context: CommandContext,
): AccrualLine[] | undefined {
  const periodEnds = [...new Set(pending.map(({ periodEnd }) => periodEnd))];
  const pars = context.current
    .entriesSince(employeeSubject(employeeId), payPeriods, periodEnds, ['EmployeePaid'])
    .map(({ data }) => data);
  const known = { ...accrued };
  const lines = pending.flatMap((reference) => {
    const par = pars.find(({ controlNumber }) => controlNumber === reference.par);
    const line = par?.earnings[reference.sequence - 1];
    invariant(par && line, 'a pending line is on a PAR');
    const original = pars.find(({ controlNumber }) => controlNumber === par.cancels) ?? par;
    const accrual = accrualOf(employeeId, employee, par, line, paidUnder(employeeId, original, line, context), context);
    if (!accrual) return [];
    // A cancelled line takes back what it was given, whatever the band is by now.
    const given = par.cancels === undefined ? undefined : known[lineKey({ ...reference, par: par.cancels })];
    known[lineKey(reference)] = accrual.accrued;
    return given === undefined ? accrual : { ...accrual, accrued: negated(given) };
  });
  return lines.length === pending.length ? lines : undefined;
}

const hoursOf = (lines: readonly { accrued: DecimalText }[]): DecimalText =>
  written(
    sum(lines, ({ accrued }) => dec(accrued)),
    6,
  );

export function* decideAccrual(
  batches: Readonly<Partial<Record<Schedule, string>>>,
  context: CommandContext,
): Decision<Accrual> {
  const { current, progress } = context;
  const lines: AccrualLine[] = [];
  const posted: { schedule: Schedule; batch: string; accrued: DecimalText }[] = [];
  const warnings: Fault[] = [];
  const employeeIds = current.employeeIds(furlough);
  for (const [index, employeeId] of employeeIds.entries()) {
    progress('Accruing furlough', index + 1, employeeIds.length);
    const subject = employeeSubject(employeeId);
    const state = current.state<FurloughLines>(furlough, subject);
    const employee = state.pending.length > 0 ? current.employee(employeeId) : undefined;
    if (!employee) continue;
    const schedule = employee.elements.paySchedule;
    const batch = batches[schedule];
    const own = batch === undefined ? undefined : accrualsOf(employeeId, employee, state, context);
    if (!own || batch === undefined) {
      warnings.push({
        employeeId,
        ...(batch
          ? NO_BAND
          : { cause: `there is no ${schedule} batch number`, remedy: 'run this again with one; the lines wait' }),
      });
      continue;
    }
    lines.push(...own);
    yield {
      subject,
      type: 'FurloughAccrued',
      data: {
        lines: state.pending.map(({ par, sequence }, at) => ({ par, sequence, hours: own[at]?.accrued ?? '0' })),
      },
    };
    const hours = hoursOf(own);
    if (isZero(dec(hours))) continue;
    posted.push({ schedule, batch: `LA${batch}`, accrued: hours });
    const periodEnd = own
      .map((line) => line.periodEnd)
      .sort()
      .at(-1) as IsoDate;
    yield {
      subject,
      type: 'TransactionEntered',
      data: { code: 'LA', periodEnd, cycle: schedule, batch: `LA${batch}`, dos: ACCRUAL_DOS, hours },
    };
  }
  const bySchedule = Array.from(
    groupBy(posted, ({ schedule }) => schedule),
    ([schedule, own]) => ({ schedule, batch: own[0].batch, transactions: own.length, hours: hoursOf(own) }),
  );
  return E.right({ hours: hoursOf(lines), batches: bySchedule, lines, warnings });
}

export const accrualFile = ({ lines }: Accrual): Iterable<readonly string[]> => tabulated(lines, FIELDS);

const batchFor = (schedule: Schedule): ReturnType<typeof optional<string, string>> =>
  optional(value('NNN', `the batch number of the ${schedule} transactions`, batchNumber));

export const accrueFurlough = command({
  name: 'furlough accrue',
  summary: 'Queue the furlough hours that each SRB line has earned, as LA transactions (PPP641)',
  example: 'furlough accrue --mo-batch 101 --bw-batch 102 --out accrual.tsv',
  role: 'operator',
  subsystem: 'TF',
  campusWide: true,
  parameters: {
    moBatch: batchFor('MO'),
    bwBatch: batchFor('BW'),
    maBatch: batchFor('MA'),
    smBatch: batchFor('SM'),
    out: output('write the reporting file here'),
  },
  *decide({ moBatch: MO, bwBatch: BW, maBatch: MA, smBatch: SM }, context): Decision<Accrual> {
    if (!MO && !BW && !MA && !SM)
      return refuse('usage', '[64103] all batch numbers are blank', 'give one for each pay schedule to accrue');
    return yield* decideAccrual({ MO, BW, MA, SM }, context);
  },
  fileOf: (_, result) => accrualFile(result),
});
