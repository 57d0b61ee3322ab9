import { DAY, FAU, MONEY, NAME, PAY_TYPE } from './common.js';
import { type FieldSpecs, isOfKind, layout } from './layout.js';
import { BINARY_COUNT, constant, date, signed, text, unsigned } from './pictures.js';

const keyOf = (type: string) =>
  ({
    employeeId: [text(9), 'ID-NO; zeros on a control record'],
    fill: [constant('0'), 'PGC-FILL'],
    control: [signed(3), 'PRI-GRS-CTL: the control number, modulo 1,000'],
    periodEnd: [date('yymmdd'), 'PAY-END-DATE'],
    cycle: [text(2), 'PAY-CYCLE'],
    payType: [text(2), `TRANS-SEQ-CODE: ${PAY_TYPE[1]}`],
    recordType: constant(type),
    sequence: [BINARY_COUNT, 'From 1 within each type of record'],
  }) satisfies FieldSpecs;

const HOURS = signed(5, 6);
const GROSSES = { total: MONEY, fwt: MONEY, state: MONEY, oasdi: MONEY, medicare: MONEY, retirement: MONEY };

/** The key is PPS's. What follows it in each record is ours. */
export const PAR_FILE = {
  control: layout('payroll control', {
    ...keyOf('01'),
    location: text(2),
    period: [text(10), 'The month or check date that the file was made for'],
  }),
  employee: layout('employee', {
    ...keyOf('10'),
    controlNumber: [unsigned(7), 'In full'],
    name: NAME,
    homeDept: text(6),
    checkDate: DAY,
    checkNumber: text(12),
    net: MONEY,
    ...GROSSES,
    hoursRecords: [unsigned(3), 'How many records of type 21 follow; likewise the next five'],
    dollarsRecords: unsigned(3),
    earningsRecords: unsigned(3),
    deductionRecords: unsigned(3),
    workRecords: unsigned(3),
    yearToDateRecords: unsigned(3),
  }),
  hours: layout('hours adjustment', { ...keyOf('21'), balance: text(8), hours: HOURS, lost: HOURS }),
  dollars: layout('dollars adjustment', {
    ...keyOf('22'),
    gtn: text(3),
    balance: [text(1), 'D declining balance, S suspense'],
    change: MONEY,
  }),
  earnings: layout('earnings', {
    ...keyOf('23'),
    code: text(2),
    fau: FAU,
    title: text(4),
    dos: text(3),
    rateCode: text(1),
    rate: signed(7, 4),
    hours: signed(5, 2),
    derivedPercent: signed(3, 4),
    gross: MONEY,
    earnedTo: [DAY, "The end of the line's own period"],
  }),
  deductions: layout('deduction', { ...keyOf('24'), gtn: text(3), type: [text(1), 'R, D or C'], amount: MONEY }),
  work: layout('work', { ...keyOf('25'), transaction: [unsigned(12), 'A transaction that the pay used up'] }),
  yearToDate: layout('year to date', { ...keyOf('26'), taxYear: text(4), ...GROSSES }),
};

export const isParFile = (start: string): boolean =>
  /^\d{12}/.test(start) && [PAR_FILE.control, PAR_FILE.employee].some((first) => isOfKind(first, start));
