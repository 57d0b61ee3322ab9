import type { TableRow } from '../../records/tables/tables.js';
import type { W2Amount, W2Boxes } from '../../rules/tax/w2.js';
import { namePartsOf, W2_AMOUNT_NAMES } from '../../rules/tax/w2.js';
import type { WageStatement } from '../../rules/tax/w2-edits.js';
import { inAscii } from '../../values/ascii.js';
import type { DecimalText } from '../../values/codecs.js';
import { addWritten, dec, isZero } from '../../values/decimal.js';
import { EFW2, ZEROS_FROM_2026 } from './efw2.js';
import { type Layout, type Values, written } from './layout.js';

const NO_SSN = '000000000';

function record(layout: Layout, values: Values, employeeId?: string): string {
  const capitals: Record<string, Values[string]> = {};
  for (const { name } of layout.fields) {
    const given = values[name];
    if (given !== undefined)
      capitals[name] = typeof given === 'string' && name !== 'email' ? inAscii(given).toUpperCase() : given;
  }
  return `${written(layout, capitals, employeeId)}\r\n`;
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

export const employmentCodeOf = ({ box3, box5 }: W2Boxes): string =>
  isZero(dec(box3)) && !isZero(dec(box5)) ? 'Q' : 'R';

/** The records under one RE. It returns how many employees they have. */
function* groupOf(code: string, year: string, statements: Iterable<WageStatement>): Generator<string, number> {
  const zeros = year >= '2026' ? ZEROS_FROM_2026 : undefined;
  const totals: Partial<Record<W2Amount, DecimalText>> = {};
  let [count, optionals] = [0, 0];
  for (const { employeeId, elements, ssn = NO_SSN, boxes } of statements) {
    if (employmentCodeOf(boxes) !== code) continue;
    const own = { ssn, retirementPlan: boxes.box13 === 'Y' ? 1 : 0 };
    yield record(
      EFW2.wages,
      Object.assign(own, namePartsOf(elements.name), addressOf('employee', elements), boxes),
      employeeId,
    );
    count++;
    for (const box of W2_AMOUNT_NAMES) totals[box] = addWritten(totals[box], boxes[box], 2);
    if (isZero(dec(boxes.box12EE))) continue;
    yield record(EFW2.optional, { ...zeros?.optional, ...boxes }, employeeId);
    optionals++;
  }
  yield record(EFW2.total, { ...totals, count });
  if (optionals > 0) yield record(EFW2.optionalTotal, { ...zeros?.optionalTotal, ...totals, count: optionals });
  return count;
}

/** `codes` are the employment codes that occur. The statements are gone through once for each. */
export function* wageFile(
  row: TableRow<'employer'>,
  year: string,
  codes: ReadonlySet<string>,
  statements: () => Iterable<WageStatement>,
): Iterable<string> {
  let count = 0;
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
    count += yield* groupOf(employmentCode, year, statements());
  }
  yield record(EFW2.final, { count });
}
