import { type Layout, layout } from './layout.js';
import { constant, filler, name, type Picture, text, unsigned } from './pictures.js';

const RECORD_LENGTH = 512;

type Placed = readonly [start: number, field: string, picture: Picture, about?: string];

/** SSA Publication 42-007 gives each field by its position. What is not listed is blank. */
function record(id: string, title: string, fields: readonly Placed[]): Layout {
  const specs: Record<string, Picture | readonly [Picture, string]> = { record: constant(id) };
  let next = id.length + 1;
  for (const [start, field, picture, about = ''] of fields.toSorted(([a], [b]) => a - b)) {
    if (start > next) specs[`filler${next}`] = filler(start - next);
    specs[field] = [picture, about];
    next = start + picture.length;
  }
  return layout(title, { ...specs, fillerEnd: filler(RECORD_LENGTH + 1 - next) });
}

const address = (start: number, whose: string): Placed[] => [
  [start, `${whose}Location`, name(22), 'Suite or apartment'],
  [start + 22, `${whose}Delivery`, name(22), 'Street or post office box'],
  [start + 44, `${whose}City`, name(22)],
  [start + 66, `${whose}State`, text(2)],
  [start + 68, `${whose}Zip`, text(5)],
  [start + 73, `${whose}ZipExtension`, text(4)],
];

/** Each amount's start in the employee's record, and in the record of totals. */
type Starts = Readonly<Record<string, readonly [detail: number, total: number]>>;

// biome-ignore format: a table
const WAGES: Starts = {
  box1: [188, 10], box2: [199, 25], box3: [210, 40], box4: [221, 55], box5: [232, 70], box6: [243, 85],
  box7: [254, 100], box10: [276, 130], box12D: [287, 145], box12E: [298, 160], box12F: [309, 175],
  box12G: [320, 190], box12H: [331, 205], box11In457: [353, 235], box12W: [364, 250], box11Other: [375, 265],
  box12Q: [386, 280], box12C: [408, 310], box12V: [419, 340], box12Y: [430, 355], box12AA: [441, 370],
  box12BB: [452, 385], box12DD: [463, 295], box12FF: [474, 400],
};

// biome-ignore format: a table
const OPTIONAL: Starts = {
  box8: [12, 10], box12AAndB: [23, 25], box12R: [34, 40], box12S: [45, 55], box12T: [56, 70], box12M: [67, 85],
  box12N: [78, 100], box12Z: [89, 115], box12EE: [111, 145], box12GG: [122, 160], box12HH: [133, 175],
  box12II: [144, 190], puertoRico1: [275, 355], puertoRico2: [286, 370], puertoRico3: [297, 385],
  puertoRico4: [308, 400], puertoRico5: [319, 415], puertoRico6: [330, 430], puertoRico7: [341, 445],
  territoryWages: [363, 460], territoryTax: [374, 475],
};

// biome-ignore format: a table
const FROM_2026: Starts = {
  box12A: [155, 205], box12B: [166, 220], box12J: [177, 235], box12K: [188, 250], box12L: [199, 265],
  box12P: [210, 280], box12TA: [221, 295], box12TP: [232, 310], box12TT: [243, 325],
};

const [DETAIL, TOTAL] = [0, 1] as const;
const LENGTHS = [11, 15] as const;

const amounts = (starts: Starts, kind: 0 | 1): Placed[] =>
  Object.entries(starts).map(([field, at]) => [at[kind], field, unsigned(LENGTHS[kind] - 2, 2)]);
const newAmounts = (kind: 0 | 1): Placed[] =>
  Object.entries(FROM_2026).map(([field, at]) => [at[kind], field, text(LENGTHS[kind]), 'Zeros; blank before 2026']);
const newZeros = (kind: 0 | 1): Readonly<Record<string, string>> =>
  Object.fromEntries(Object.keys(FROM_2026).map((field) => [field, '0'.repeat(LENGTHS[kind])]));

export const ZEROS_FROM_2026 = { optional: newZeros(DETAIL), optionalTotal: newZeros(TOTAL) };

export const EFW2 = {
  submitter: record('RA', 'RA, submitter', [
    [3, 'ein', text(9)],
    [12, 'userId', text(8)],
    [29, 'resubmission', unsigned(1), '0'],
    [36, 'software', text(2), '98, in-house'],
    [38, 'name', name(57)],
    ...address(95, 'employer'),
    [217, 'submitterName', name(57)],
    ...address(274, 'submitter'),
    [396, 'contact', name(27)],
    [423, 'phone', text(15)],
    [446, 'email', text(40)],
    [500, 'preparer', text(1), 'L, self-prepared'],
  ]),
  employer: record('RE', 'RE, employer', [
    [3, 'year', text(4)],
    [8, 'ein', text(9)],
    [26, 'terminating', unsigned(1), '0'],
    [40, 'name', name(57)],
    ...address(97, 'employer'),
    [174, 'kind', text(1), 'From the employer table'],
    [219, 'employmentCode', text(1), 'Q for those with Medicare wages alone, R for the rest'],
    [221, 'thirdPartySickPay', unsigned(1), '0'],
    [222, 'contact', name(27)],
    [249, 'phone', text(15)],
    [279, 'email', text(40)],
  ]),
  wages: record('RW', 'RW, employee', [
    [3, 'ssn', text(9), 'Zeros if there is none'],
    [12, 'first', name(15)],
    [27, 'middle', name(15)],
    [42, 'last', name(20)],
    [62, 'suffix', name(4)],
    ...address(66, 'employee'),
    ...amounts(WAGES, DETAIL),
    [486, 'statutory', unsigned(1), '0'],
    [488, 'retirementPlan', unsigned(1), 'Box 13'],
    [489, 'thirdPartySickPay', unsigned(1), '0'],
  ]),
  optional: record('RO', 'RO, employee with a Roth 457(b)', [...amounts(OPTIONAL, DETAIL), ...newAmounts(DETAIL)]),
  total: record('RT', 'RT, totals of RW', [
    [3, 'count', unsigned(7)],
    ...amounts(WAGES, TOTAL),
    [325, 'thirdPartyTax', unsigned(13, 2)],
  ]),
  optionalTotal: record('RU', 'RU, totals of RO', [
    [3, 'count', unsigned(7)],
    ...amounts(OPTIONAL, TOTAL),
    ...newAmounts(TOTAL),
  ]),
  final: record('RF', 'RF, final', [[8, 'count', unsigned(9), 'Of all RW']]),
};
