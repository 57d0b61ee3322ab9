import type { ParRow, ParShown } from '../../commands/core/readers/pars.js';
import type { BalancesRow } from '../../commands/queries/show-balances.js';
import type { EmployeeRow } from '../../commands/queries/show-employee.js';
import type { UcrsRow } from '../../commands/queries/show-ucrs.js';
import { GROSS_NAMES } from '../../domain/records/pay/balances.js';
import { type Cell, fieldColumns, pairs, section, table, wholeTable } from './tables.js';

export function* employeeRecord(row: EmployeeRow): Iterable<string> {
  const { appointments, distributions, deductions, deferralLimits, formerCoverage, orders, ...rest } = row;
  const { coverage, dependents, fsaElections, bankAccount, employment, absences, changes, ...elements } = rest;
  yield* pairs(elements as Record<string, Cell>);
  yield* section('Employment', wholeTable(employment));
  yield* section('Absences', wholeTable(absences));
  const dated = (wanted: boolean): Iterable<string> =>
    wholeTable(changes.flatMap(({ coming, ...change }) => (coming === wanted ? change : [])));
  yield* section('Coming changes', dated(true));
  yield* section('Earlier changes', dated(false));
  yield* section('Appointments', wholeTable(appointments.map(({ titleSubLocation: _, ...line }) => line)));
  yield* section('Distributions', wholeTable(distributions));
  yield* section('Deductions', wholeTable(deductions));
  yield* section('Orders', wholeTable(orders));
  yield* section('Coverage', wholeTable(coverage));
  yield* section('Earlier coverage', wholeTable(formerCoverage));
  yield* section('Dependents', wholeTable(dependents));
  yield* section('FSA elections', wholeTable(fsaElections));
  yield* section('Bank account', wholeTable(bankAccount ? [bankAccount] : []));
  yield* section('Deferral limits', wholeTable(deferralLimits));
}

export const employeeList = (rows: Iterable<EmployeeRow>): Iterable<string> =>
  table(
    rows,
    fieldColumns<EmployeeRow>(
      'employeeId',
      'name',
      'homeDept',
      'paySchedule',
      'hireDate',
      'separationDate',
      'fica',
      'retirement',
    ),
  );

export function* parRecord(par: ParShown): Iterable<string> {
  yield `Employee ${par.employeeId}, PAR ${par.controlNumber} (${par.payType}${par.cancels ? ` of PAR ${par.cancels}` : ''}): ${par.cycle} period ending ${par.periodEnd}, check dated ${par.checkDate}`;
  yield* section(
    'Earnings',
    table(
      par.earnings,
      fieldColumns(
        'sequence',
        'code',
        'dos',
        'title',
        'fau',
        'periodEnd',
        'rate',
        'hours',
        'derivedPercent',
        'gross',
        'benefits',
      ),
    ),
  );
  yield* section('Grosses', wholeTable([{ ...par.grosses, sumGrosses: par.sumGrosses }]));
  yield* section('Deductions', wholeTable(par.deductions));
  yield* section('Leave', wholeTable(par.leave));
  yield* ['', `Deduction sum ${par.deductionSum}; net pay ${par.net}`, ''];
}

export const parList = (rows: Iterable<ParRow>): Iterable<string> =>
  table(rows, {
    ...fieldColumns<ParRow>('employeeId'),
    par: ({ controlNumber }) => controlNumber,
    ...fieldColumns<ParRow>('payType', 'cycle', 'periodEnd', 'checkDate'),
    gross: ({ grosses }) => grosses.total,
    'fwt gross': ({ grosses }) => grosses.fwt,
    net: ({ net }) => net,
    note: ({ hidden }) => hidden && 'hidden',
  });

export function* balancesRecord({ employeeId, hours, ytd, declining, suspense }: BalancesRow): Iterable<string> {
  yield `Employee ${employeeId}`;
  yield* section('Hours', wholeTable([hours]));
  const names = new Set([
    ...GROSS_NAMES,
    ...Object.values(ytd)
      .flatMap((year) => Object.keys(year))
      .sort(),
  ]);
  const years = Object.entries(ytd).map(([year, totals]) => [`in ${year}`, (name: string) => totals[name]]);
  if (years.length > 0)
    yield* section('Year to date', table(names, { 'gross or GTN': (name) => name, ...Object.fromEntries(years) }));
  yield* section('Declining balances', wholeTable(Object.entries(declining).map(([gtn, left]) => ({ gtn, left }))));
  yield* section('Suspense', wholeTable(suspense));
}

export const balancesList = (rows: Iterable<BalancesRow>): Iterable<string> =>
  table(rows, {
    ...fieldColumns<BalancesRow>('employeeId'),
    vacation: ({ hours }) => hours.vacation,
    sick: ({ hours }) => hours.sick,
    comp: ({ hours }) => hours.comp,
    'pto/furlough': ({ hours }) => hours.pto,
    'last year paid': ({ ytd }) => Object.keys(ytd).at(-1),
    'its gross': ({ ytd }) => Object.values(ytd).at(-1)?.total,
  });

function* segmentsIn(rows: Iterable<UcrsRow>): Iterable<Record<string, Cell>> {
  const holds = ["this year's FWT gross", "last year's FWT gross"];
  for (const { employeeId, month, segments } of rows)
    yield* segments.map((segment, index) => ({ employeeId, month, ...segment, holds: holds[index] }));
}

export const ucrsList = (rows: Iterable<UcrsRow>): Iterable<string> =>
  table(segmentsIn(rows), fieldColumns('employeeId', 'month', 'plan', 'gtn', 'amount', 'ytd', 'holds'));
