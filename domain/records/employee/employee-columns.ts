import * as E from 'fp-ts/lib/Either.js';
import { derived } from '../../values/collections.js';
import { actionCode, departmentCode, employeeId, SCHEDULE_MEANINGS, ssn } from '../../values/fields/codes.js';
import {
  about,
  type Column,
  code,
  coded,
  count,
  date,
  decimal,
  defaulting,
  dollars,
  type FileColumns,
  fieldOf,
  flag,
  key,
  oneOf,
  pastDate,
  required,
  text,
  textual,
  year,
} from '../../values/fields/columns.js';
import { bareName } from '../../values/fields/sheet.js';
import { complain } from '../../values/refusal.js';
import { filingStatus, RETIREMENT_MEANINGS } from '../tables/pay-tables.js';
import type { TableRow, Tables } from '../tables/tables.js';

const studentStatus = coded({
  '1': 'not registered',
  '2': 'degree candidate, not registered',
  '3': 'undergraduate',
  '4': 'graduate student',
  '5': 'degree candidate of another campus, not registered',
  '6': 'undergraduate at another campus',
  '7': 'graduate student at another campus',
  '8': 'meaning not known; taken as not registered',
});

/** The columns that start every EDB file: whose row it is, and the personnel action behind it. */
export const ROW_COLUMNS = {
  employee_id: about("The employee's number", key(employeeId)),
  action: about('The personnel action, from the action-codes table; blank derives it from what changed', actionCode),
} as const satisfies FileColumns;

const zip = textual('a ZIP code of 5 or 9 digits', (cell) => {
  const [, first, last] = /^(\d{3,5})(?:[- ](\d{4}))?$/.exec(cell) ?? /^(\d{3,5})(\d{4})$/.exec(cell) ?? [];
  return first
    ? E.right([first.padStart(5, '0'), last].filter(Boolean).join('-'))
    : complain('not a ZIP code', 'write it as 94720 or 94720-1234');
});

/** A campus may have had elements of its own under these names, and those then take their place. */
const YIELDING_COLUMNS = {
  separation_reason: about("The campus's code for why the employment ended; a rehire clears it", code(2)),
  address: about('The street address or post office box, for the W-2', text()),
  address2: about('The apartment, suite or building', text()),
  city: about('The city', text()),
  state: about('The postal code of the state, such as CA', code(2)),
  zip: about('The ZIP code', zip),
  federal_exempt_year: about(
    'The year for which the W-4 claims exemption; it lapses after February 15 of the next',
    year,
  ),
  state_exempt_year: about('The same for the DE 4', year),
  nonresident: about(
    'Y for a nonresident alien, whose federal tax is figured as single, on wages with an addition',
    flag,
  ),
} as const satisfies FileColumns;

/** The elements that the payroll rules read. Any other comes from the Data Element Table. */
export const STANDARD_COLUMNS = {
  name: about('The name, best written LAST,FIRST MIDDLE', required(text())),
  home_dept: about('The home department, from the departments table', required(departmentCode)),
  pay_schedule: about('How often the employee is paid', required(coded(SCHEDULE_MEANINGS))),
  hire_date: about('The first day of the latest employment', required(date)),
  ssn: about('Social Security number; stored encrypted', ssn),
  birth_date: about('Date of birth, which decides the catch-up on the 403(b) and 457(b) limits', pastDate),
  separation_date: about('The last day of employment', date),
  student_status: about(
    'Registration as a student; 3, 4, 6 and 7 count as students for the 457(b). The names of the codes are unverified',
    studentStatus,
  ),
  fica: about(
    'Which FICA taxes are withheld',
    defaulting(coded({ E: 'Social Security and Medicare', M: 'Medicare only', N: 'neither' }), 'E'),
  ),
  retirement: about(
    'The retirement plan that the employee contributes to',
    defaulting(coded({ ...RETIREMENT_MEANINGS, N: 'no plan' }), 'N'),
  ),
  federal_status: about('The filing status on Form W-4', defaulting(filingStatus, 'single')),
  federal_allowances: about(
    'Allowances on a W-4 from before 2020, which turn the w4_ columns off; blank for a later W-4',
    count('999'),
  ),
  w4_multiple_jobs: about('Y if the box in step 2 of the W-4 is checked', flag),
  w4_credits: about('Credits in step 3 of the W-4, in dollars a year', dollars),
  w4_other_income: about('Other income in step 4(a) of the W-4, in dollars a year', dollars),
  w4_deductions: about('Deductions in step 4(b) of the W-4, in dollars a year', dollars),
  federal_extra: about('Extra federal withholding, in dollars a pay period', dollars),
  state_status: about("The filing status on California's Form DE 4", defaulting(filingStatus, 'single')),
  state_allowances: about('Regular allowances on the DE 4', count('999')),
  state_itemized: about('Allowances for estimated deductions on the DE 4', count('999')),
  state_extra: about('Extra California withholding, in dollars a pay period', dollars),
  mcb: about('The medical contribution base, in dollars a year, which picks the furlough band', dollars),
  limit_403b_changed: about("When the employee's own 403(b) limit last changed; entering a limit sets it", date),
  limit_457b_changed: about("When the employee's own 457(b) limit last changed; entering a limit sets it", date),
  ...YIELDING_COLUMNS,
} as const satisfies FileColumns;

const RECORD_PARTS = [
  'appointments',
  'distributions',
  'deductions',
  'absences',
  'orders',

  'employment',
  'changes',
  'effective',
  'coverage',
  'dependents',
  'fsa_elections',
  'bank_account',
  'deferral_limits',
  'last_action',
  'hours',
  'ytd',
];
const TAKEN_NAMES = new Set(
  [...Object.keys({ ...ROW_COLUMNS, ...STANDARD_COLUMNS }), ...RECORD_PARTS]
    .filter((name) => !(name in YIELDING_COLUMNS))
    .map(bareName),
);

export const isStandardColumn = (name: string): boolean => Object.hasOwn(STANDARD_COLUMNS, name);

export const isReservedName = (name: string, element: string): boolean =>
  TAKEN_NAMES.has(bareName(name)) ||
  fieldOf(name) in Object.prototype ||
  (/^edb\d+$/.test(bareName(name)) && bareName(name) !== `edb${element}`);

function elementColumn({ type, length, values }: TableRow<'data-elements'>): Column {
  const longest = length === undefined ? undefined : Number(length);
  if (type === 'date') return date;
  if (type === 'flag') return flag;
  if (type === 'secret') return { ...text(longest), secret: true };
  if (values !== undefined) return oneOf(values.split(/[ ,|]+/));
  if (type !== 'number') return text(longest);
  const number = decimal('a number', { places: 0, mostPlaces: 6, signed: true });
  const fits = (value: string): boolean => value.replace(/\D/g, '').length <= (longest ?? Number.POSITIVE_INFINITY);
  return {
    ...number,
    read: (cell, conventions) =>
      E.chain((value: string) =>
        fits(value) ? E.right(value) : complain(`longer than ${longest} digits`, 'shorten it'),
      )(number.read(cell, conventions)),
  };
}

/** A table's rows are read once for as long as it is unchanged, so what is made from them can be kept as long. */
function fromElements<V>(make: (elements: readonly TableRow<'data-elements'>[]) => V): (tables: Tables) => V {
  const from = derived((rows: ReadonlyMap<string, TableRow<'data-elements'>>) => make([...rows.values()]));
  return (tables) => from(tables('data-elements'));
}

/** Every element of the employee record, by column name. */
export const elementColumns = fromElements((elements): FileColumns => {
  const added = elements.filter(({ type }) => type !== 'standard');
  return {
    ...STANDARD_COLUMNS,
    ...Object.fromEntries(
      added.map((element) => [
        element.name,
        about(element.label ?? `Data element ${element.element}`, elementColumn(element)),
      ]),
    ),
  };
});

/** `EDB0322`, `0322` and `322` all name an element's column. */
export const elementAliases = fromElements(
  (elements): Map<string, string> =>
    new Map(
      elements.flatMap(({ element, name }) =>
        [element, String(Number(element))].flatMap((number): [string, string][] => [
          [number, name],
          [`edb${number}`, name],
        ]),
      ),
    ),
);
