import * as E from 'fp-ts/lib/Either.js';
import { employmentCodeOf, wageFile } from '../../domain/forms/layouts/efw2-file.js';
import { employerIn } from '../../domain/rules/tax/thresholds.js';
import type { WageStatement } from '../../domain/rules/tax/w2-edits.js';
import { employerFaults, statementDoubts, statementFaults } from '../../domain/rules/tax/w2-edits.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { add, dec, money, ZERO } from '../../domain/values/decimal.js';
import type { Fault } from '../../domain/values/refusal.js';
import { counted, RefusedError, refusal } from '../../domain/values/refusal.js';
import { w2sIn } from '../core/readers/tax-year.js';
import type { Export, Making } from './export.js';

const YEARS_OF_LAYOUT = ['2025', '2026'];

const statementsIn = (making: Making): WageStatement[] =>
  Array.from(w2sIn(making, making.period), ([{ employeeId, employee }, boxes]) => {
    const { elements } = employee;
    return { employeeId, elements, ssn: making.open(elements.ssn), boxes };
  });

export const efw2: Export = {
  summary: "A year's W-2s for the Social Security Administration, in its EFW2 format",
  period: 'year',
  secrets: true,
  *records(making) {
    const { period: year, view } = making;
    const employer = employerIn(view.tables);
    const faults: Fault[] = E.isRight(employer)
      ? employerFaults(employer.right)
      : [{ cause: employer.left.cause, remedy: employer.left.remedy }];
    const [warnings, holders, codes] = [[] as Fault[], new Map<string, EmployeeId>(), new Set<string>()];
    const sums = { box1: ZERO, box2: ZERO, box3: ZERO, box4: ZERO, box5: ZERO, box6: ZERO };
    const statements = statementsIn(making);
    const count = statements.length;
    for (const statement of statements) {
      faults.push(...statementFaults(statement, year));
      warnings.push(...statementDoubts(statement, holders));
      codes.add(employmentCodeOf(statement.boxes));
      for (const box of Object.keys(sums) as (keyof typeof sums)[])
        sums[box] = add(sums[box], dec(statement.boxes[box]));
    }
    if (count === 0) faults.push({ cause: `nobody has wages in ${year}`, remedy: 'check --year' });
    if (faults.length > 0 || E.isLeft(employer))
      throw new RefusedError(
        refusal(
          'would-be-rejected',
          `the wage file for ${year} has ${counted(faults.length, 'fault')}`,
          'correct what is listed',
          faults,
        ),
      );
    if (!YEARS_OF_LAYOUT.includes(year))
      warnings.push({
        cause: `the layout is that of ${YEARS_OF_LAYOUT.join(' and ')}`,
        remedy: `check it against the SSA's Publication 42-007 for ${year}`,
      });
    yield* wageFile(employer.right, year, codes, () => statements);
    const totals = Object.entries(sums).map(([box, amount]) => ({
      total: `box ${box.slice(3)}`,
      count,
      amount: money(amount),
    }));
    return { totals, warnings };
  },
};
