import * as E from 'fp-ts/lib/Either.js';
import { deductionOf } from '../../domain/records/employee/record.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { type Balances, gtnBalance, planYearBalance } from '../../domain/records/pay/balances.js';
import { apportioned } from '../../domain/records/pay/benefits.js';
import { standing } from '../../domain/rules/corrections/cancellation.js';
import { ACTIONS } from '../../domain/rules/edits/actions.js';
import { shortfallOn } from '../../domain/rules/mass/recoupment.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { dec, decOrZero, divide, isPositive, isZero, money, sum, ZERO } from '../../domain/values/decimal.js';
import { gtnCode } from '../../domain/values/fields/codes.js';
import { count } from '../../domain/values/fields/columns.js';
import type { Fault } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { Applied } from '../core/applied.js';
import type { Decision, Result } from '../core/declarations.js';
import { optional, value } from '../core/parameters.js';
import { parsOf } from '../core/readers/pars.js';
import { sheetCommand } from '../core/sheet-command.js';
import { tabulated } from '../core/tabulated.js';
import { costingOf, type FauCost, totalOf } from './costing.js';
import { eligibleEmployees, OVER_A_WINDOW } from './eligibility-file.js';

const RECOUPMENT_GTN = '226';

interface RecoupmentLine {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly retirementGross: DecimalText;
  readonly due: DecimalText;
  readonly taken: DecimalText;
  readonly amount: DecimalText;
  /** With whatever was left of an earlier recoupment. */
  readonly balance: DecimalText;
  readonly monthly: DecimalText;
}

export interface Recoupment extends Result {
  readonly amount: DecimalText;
  readonly lines: readonly RecoupmentLine[];
  /** By the FAUs of the covered earnings. */
  readonly costing: readonly FauCost[];
}

export const recoup = sheetCommand({
  name: 'recoup',
  summary: 'Set up a declining-balance deduction for retirement contributions that were due and not taken',
  example: 'recoup eligible.csv --from 2025-07-01 --to 2025-12-31 --months 6',
  role: 'operator',
  subsystem: 'EU',
  campusWide: true,
  parameters: {
    ...OVER_A_WINDOW,
    gtn: optional(value('GTN', `the flat GTN that collects it (default ${RECOUPMENT_GTN})`, gtnCode)),
    months: optional(value('N', 'the months to collect it over (default 1)', count('120'))),
  },
  *decide(input, context): Decision<Recoupment> {
    const { from, to, gtn = RECOUPMENT_GTN, months = '1' } = input;
    const { tables } = context.atStamp;
    const row = tables('gtn').get(gtn);
    if (row?.routine !== 'flat' || row.type === 'C')
      return refuse(
        'bad-value',
        `--gtn ${gtn} is not a flat deduction in the gtn table`,
        `run tables update for GTN ${RECOUPMENT_GTN}, or import one for the recoupment`,
      );
    if (months === '0') return refuse('bad-value', '--months 0 would collect nothing', 'give 1 or more');
    const eligible = eligibleEmployees(input, context);
    if (E.isLeft(eligible)) return eligible;
    // By PAR, so that windows which overlap cannot recoup one twice.
    const applied = new Applied(context.current, { process: 'recoup' });
    const lines: RecoupmentLine[] = [];
    const costs: FauCost[] = [];
    const warnings: Fault[] = [];
    for (const [index, [employeeId, employee]] of eligible.right.entries()) {
      context.progress('Recoupment', index + 1, eligible.right.length);
      const itemOf = ({ controlNumber }: { controlNumber: number }): string => `${employeeId}/${controlNumber}`;
      const pars = standing(parsOf(context.current, employeeId))
        .map(({ data }) => data)
        .filter(
          (par) =>
            par.payType !== 'overpayment' && par.periodEnd >= from && par.periodEnd <= to && !applied.has(itemOf(par)),
        );
      const subject = employeeSubject(employeeId);
      const { totals, declining } = context.current.state<Balances>(balances, subject);
      const added = new Map<string, Decimal>();
      const shortfalls = pars.map((par) => {
        const soFar = added.get(par.planYear) ?? ZERO;
        const shortfall = shortfallOn(
          par,
          employee,
          soFar.plus(decOrZero(totals[planYearBalance(par.planYear)])),
          tables,
        );
        added.set(par.planYear, soFar.plus(shortfall.newlyCovered));
        return shortfall;
      });
      const [due, taken] = [sum(shortfalls, (each) => each.due), sum(shortfalls, (each) => each.taken)];
      const owed = due.minus(taken);
      if (!isPositive(owed)) continue;
      for (const par of pars) applied.add(itemOf(par));
      for (const [planYear, gross] of added)
        if (!isZero(gross)) yield { subject, type: 'RetirementGrossAdded', data: { planYear, gross: money(gross) } };
      const elsewhere = sum(shortfalls, (each) => each.elsewhere);
      if (isPositive(elsewhere))
        warnings.push({
          employeeId,
          cause: `${money(elsewhere)} of that pay went to another retirement plan, and is not set against what is due`,
          remedy: 'if it should not have been taken, refund it with an RF transaction',
        });
      const balance = owed.plus(decOrZero(declining[gtnBalance(gtn)]));
      // Rounded up, so that no cent is left for one more month.
      const monthly = money(divide(balance, dec(months), 6).round(2, 3));
      yield {
        subject,
        type: 'DeductionSet',
        data: {
          action: ACTIONS.otherEmployee,
          gtn,
          fields: {
            amount: monthly,
            balance: money(balance),
            ...(deductionOf(employee, gtn)?.end && { begin: null, end: null }),
          },
        },
      };
      const retirementGross = money(sum(shortfalls, (each) => each.retirementGross));
      lines.push({
        employeeId,
        name: employee.elements.name,
        retirementGross,
        due: money(due),
        taken: money(taken),
        amount: money(owed),
        balance: money(balance),
        monthly,
      });
      const covered = pars.flatMap(({ earnings }) => earnings).filter(({ uncovered }) => !uncovered);
      const parts = apportioned(
        owed,
        covered.map(({ gross }) => dec(gross)),
      );
      costs.push(...covered.map(({ fau }, at) => ({ fau, amount: money(parts[at] ?? ZERO) })));
    }
    yield* applied.events();
    return E.right({ amount: totalOf(lines), lines, costing: costingOf(costs), warnings });
  },
  fileOf: (parameter, { lines, costing }) =>
    parameter === 'out'
      ? tabulated(lines, ['employeeId', 'name', 'retirementGross', 'due', 'taken', 'amount', 'balance', 'monthly'])
      : tabulated(costing, ['fau', 'amount']),
});
