import * as E from 'fp-ts/lib/Either.js';
import { actionCode, departmentCode, fundCode, titleCode, unitCode } from '../../values/fields/codes.js';
import {
  about,
  type Column,
  code,
  coded,
  count,
  decimal,
  defaulting,
  digits,
  type FileColumns,
  flag,
  key,
  knowing,
  optionalKey,
  percentage,
  required,
  text,
  textual,
  year,
} from '../../values/fields/columns.js';
import { complain } from '../../values/refusal.js';

export const ANY_SUB_LOCATION = '**';
export const SUB_LOCATIONS = {
  GN: 'general campus',
  MD: 'medical center',
  OP: 'Office of the President',
  AG: 'Agriculture and Natural Resources, at any campus but 04',
  EA: 'Education Abroad, at campus 04',
};

const elementNumber: Column = textual('an EDB number such as 0322', (cell, conventions) =>
  digits(4).read(cell.replace(/^EDB ?/i, ''), conventions),
);

const columnName: Column = textual('a column name such as parking_permit', (cell) => {
  const name = cell.toLowerCase().replace(/[ -]+/g, '_');
  return /^[a-z][a-z\d]*(_[a-z\d]+)*$/.test(name) && name.length <= 40
    ? E.right(name)
    : complain('cannot serve as a column name', 'use up to 40 letters, digits and underscores, starting with a letter');
});

/** The tables that describe the campus and the ledger's own vocabulary. */
/** PPS's numbers stay as they are, and the words that they have a number for are stored as it. */
const SEVERITIES = new Map([
  ['ignore', '0'],
  ['warn', '3'],
  ['hold', 'hold'],
  ['refuse', '5'],
]);

const severity: Column = {
  holds: 'text',
  expects: 'ignore, warn, hold, refuse, or a whole number up to 9',
  read(cell, conventions) {
    const word = SEVERITIES.get(cell.toLowerCase());
    if (word) return E.right(word);
    const number = count('9').read(cell, conventions);
    return E.isRight(number) ? number : E.left({ cause: 'not a severity', remedy: `give ${severity.expects}` });
  },
};

export const ORGANIZATION_TABLES = {
  departments: {
    department: about("The department's code", key(departmentCode)),
    name: about('Its name', required(text())),
    sub_location: about('The part of the campus that it belongs to; blank means GN', coded(SUB_LOCATIONS)),
    location_indicator: about(
      'Where its people count in headcount and the FSA file; blank for the campus',
      knowing(code(1), { P: 'Office of the President', A: 'Agriculture and Natural Resources', M: 'a medical center' }),
    ),
  },
  titles: {
    title: about("The job title's code", key(titleCode)),
    sub_location: about(
      'Where this row applies; only ** is read unless parameter 263 is 1',
      key(defaulting(coded({ [ANY_SUB_LOCATION]: 'everywhere', ...SUB_LOCATIONS }), ANY_SUB_LOCATION)),
    ),
    name: about('The job title in words', required(text())),
    unit: about('Its bargaining unit', unitCode),
    cto: about('Its class title outline, the group that headcount puts it in', code(3, true)),
    program: about('Its personnel program. A range adjustment takes program 1', code(1)),
    academic: about('Y for an academic title', flag),
    faculty: about('Y for a faculty title', flag),
    smg: about('Y for the Senior Management Group', flag),
    basis: about(
      'Picks a faculty furlough factor when the appointment has no basis',
      knowing(code(2), { '1': 'academic year', '2': 'academic year', '3': 'fiscal year', '4': 'fiscal year' }),
    ),
    rate_lookup: about("PPS's rate lookup code. A range adjustment takes M, G and X", code(1)),
  },
  funds: {
    fund: about('The fund part of an FAU', key(fundCode)),
    name: about("The fund's name", text()),
    federal: about('Y for a federal fund, which cannot bear interest on retro pay', flag),
  },
  'work-study': {
    plan: about("The plan's code, as a distribution names it", key(code(1))),
    name: about("The plan's name", text()),
    fund: about('The financial aid fund that shares the cost', required(fundCode)),
    percent: about('The percentage of the pay that this fund bears', required(percentage)),
    confidence: about('Where the row comes from, and how far to trust it', text()),
  },
  'action-codes': {
    action: about('The code of a personnel action', key(actionCode)),
    name: about('The action in words', required(text())),
  },
  parameters: {
    parameter: about(
      "The parameter's number; any other than these is stored and not read",
      key(
        knowing(digits(3), {
          '109': 'the 457(b) limit under age 50, in dollars a year',
          '110': 'the 457(b) limit from age 50, in dollars a year',
          '111': 'the most that any 457(b) limit can be, in dollars a year; 0 for no maximum',
          '263': '1 looks titles and pay scales up by sub-location; 0 does not',
          '903': 'the day on which the workweek begins: 0 for Sunday, which is the default, to 6 for Saturday',
          '901': 'the percent change in net pay that a compute calls sharp',
          '902': 'the lowest paper check number',
          '920': '1, the default, if compulsory retirement lowers disposable earnings; 0 if not',
          '930': 'the most hours a day, averaged over a pay period, that pass unremarked (default 12)',
          '931': 'the highest hourly rate that passes unremarked (default 500)',
          '932': 'the highest salary that passes unremarked, in dollars a year (default 2000000)',
          '933': 'the lowest base pay that passes unremarked, in dollars a year at full time (default 10000)',
          '934': 'the factor, up or down, from which a change of rate is remarked (default 5)',
          '935': "how many times its period's pay a correction may be (default 3)",
          '936': 'the days after a separation in which pay passes unremarked (default 90)',
          '937': 'the days that a new compute may lie before the latest (default 90)',
          '938': "the days that a check date may lie before its period's end (default 45)",
          '939': "the days that a check date may lie after its period's end (default 90)",
          '940': 'the highest percent of a range adjustment that passes unremarked (default 20)',
        }),
      ),
    ),
    year: about('The year for which 109 or 110 holds; blank for the year of entry', optionalKey(year)),
    value: about(
      'Its value, in the unit of that parameter',
      required(decimal('a number with up to 4 decimals', { places: 0, mostPlaces: 4 })),
    ),
    name: about('What it is for', text()),
  },
  'data-elements': {
    element: about("The element's number in the EDB", key(elementNumber)),
    name: about('Its column in the employees and changes files; it cannot change', required(columnName)),
    label: about('What it means, as show columns prints it', text()),
    type: about(
      'What it holds; it cannot change',
      defaulting(
        coded({
          text: 'text',
          number: 'a number',
          date: 'a date',
          flag: 'Y or N',
          secret: 'text that is encrypted and masked like an SSN',
          standard: 'a built-in column, which this row gives a number',
        }),
        'text',
      ),
    ),
    length: about('The most characters or digits that it takes', count('200')),
    values: about('The only values that it takes, separated by spaces', text(1000)),
    confidence: about('Where the row comes from, and how far to trust it', text()),
  },
  messages: {
    message: about("The message's number: five digits for PPS's, or L and four for ours", key(code(5, true))),
    severity: about(
      'ignore or 0 is silent; warn or 1 to 4 warns; hold stops the pay of the employee until a release; refuse or 5 to 9 rejects',
      required(severity),
    ),
    text: about("The words that go before the cause; a new message of the campus's own needs them", text()),
  },
  routines: {
    routine: about("PPS's id for an edit or action routine, such as G001", key(code(4))),
    program: about('The PPS program that carries it out', code(8)),
    name: about('What it does; no rule reads it', required(text())),
  },
  'code-translations': {
    element: about('The element whose code is translated, such as EDB2009', key(code(12, true))),
    value: about('The code', key(code(12))),
    length: about('The width in characters that this wording is for', optionalKey(count('200'))),
    translation: about('The code in words; report departments prints those of EDB2009', required(text())),
  },
} as const satisfies Record<string, FileColumns>;
