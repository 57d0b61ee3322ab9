import * as E from 'fp-ts/lib/Either.js';
import { EFW2, ZEROS_FROM_2026 } from '../../domain/forms/layouts/efw2.js';
import { type Layout, type Values, written } from '../../domain/forms/layouts/layout.js';
import { employerIn } from '../../domain/rules/tax/thresholds.js';
import type { W2Amount, W2Boxes } from '../../domain/rules/tax/w2.js';
import { namePartsOf, W2_AMOUNT_NAMES } from '../../domain/rules/tax/w2.js';
import type { WageStatement } from '../../domain/rules/tax/w2-edits.js';
import { employerFaults, statementDoubts, statementFaults } from '../../domain/rules/tax/w2-edits.js';
import { inAscii } from '../../domain/values/ascii.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { add, addWritten, dec, isZero, money, ZERO } from '../../domain/values/decimal.js';
import type { Fault } from '../../domain/values/refusal.js';
import { counted, RefusedError, refusal } from '../../domain/values/refusal.js';
import { w2sIn } from '../core/readers/tax-year.js';
import type { Export, Making } from './export.js';

const YEARS_OF_LAYOUT = ['2025', '2026'];
const NO_SSN = '000000000';

function record(layout: Layout, values: Values, employeeId?: string): string {
  const capitals = Object.entries(values).map(([field, given]) => [
    field,
    typeof given === 'string' && field !== 'email' ? inAscii(given).toUpperCase() : given,
  ]);
  return `${written(layout, Object.fromEntries(capitals), employeeId)}\r\n`;
}

type Address = Readonly<Partial<Record<'address' | 'address2' | 'city' | 'state' | 'zip', string>>>;

const addressOf = (whose: string, { address, address2, city, state, zip = '' }: Address): Values => ({
  [`${whose}Location`]: address2,
  [`${whose}Delivery`]: address,
  [`${whose}City`]: city,
  [`${whose}State`]: state,
  [`${whose}Zip`]: zip.slice(0, 5),
  [`${whose}ZipExtension`]: zip.slice(6),
});

const employmentCodeOf = ({ box3, box5 }: W2Boxes): string => (isZero(dec(box3)) && !isZero(dec(box5)) ? 'Q' : 'R');

function* statementsIn(making: Making): Iterable<WageStatement> {
  for (const [{ employeeId, employee }, boxes] of w2sIn(making, making.period))
    yield { employeeId, elements: employee.elements, ssn: making.open(employee.elements.ssn), boxes };
}

/** The records under one RE. */
function* groupOf(code: string, making: Making): Iterable<string> {
  const zeros = making.period >= '2026' ? ZEROS_FROM_2026 : undefined;
  const totals: Partial<Record<W2Amount, DecimalText>> = {};
  let [count, optionals] = [0, 0];
  for (const { employeeId, elements, ssn = NO_SSN, boxes } of statementsIn(making)) {
    if (employmentCodeOf(boxes) !== code) continue;
    const who = { ssn, ...namePartsOf(elements.name), ...addressOf('employee', elements) };
    yield record(EFW2.wages, { ...who, ...boxes, retirementPlan: boxes.box13 === 'Y' ? 1 : 0 }, employeeId);
    count++;
    for (const box of W2_AMOUNT_NAMES) totals[box] = addWritten(totals[box], boxes[box], 2);
    if (isZero(dec(boxes.box12EE))) continue;
    yield record(EFW2.optional, { ...zeros?.optional, ...boxes }, employeeId);
    optionals++;
  }
  yield record(EFW2.total, { ...totals, count });
  if (optionals > 0) yield record(EFW2.optionalTotal, { ...zeros?.optionalTotal, ...totals, count: optionals });
}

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
    let count = 0;
    for (const statement of statementsIn(making)) {
      faults.push(...statementFaults(statement, year));
      warnings.push(...statementDoubts(statement, holders));
      codes.add(employmentCodeOf(statement.boxes));
      for (const box of Object.keys(sums) as (keyof typeof sums)[])
        sums[box] = add(sums[box], dec(statement.boxes[box]));
      count++;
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
    const row = employer.right;
    const shared = { ...row, ...addressOf('employer', row), phone: row.phone?.replace(/\D/g, '') };
    yield record(EFW2.submitter, {
      ...shared,
      ...addressOf('submitter', row),
      submitterName: row.name,
      software: '98',
      preparer: 'L',
    });
    for (const employmentCode of ['R', 'Q'].filter((code) => codes.has(code))) {
      yield record(EFW2.employer, { ...shared, year, employmentCode });
      yield* groupOf(employmentCode, making);
    }
    yield record(EFW2.final, { count });
    const totals = Object.entries(sums).map(([box, amount]) => ({
      total: `box ${box.slice(3)}`,
      count,
      amount: money(amount),
    }));
    return { totals, warnings };
  },
};
