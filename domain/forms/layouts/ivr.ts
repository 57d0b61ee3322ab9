import { MONEY, NAME, SSN, WHO } from './common.js';
import { layout } from './layout.js';
import { date, filler, text, unsigned } from './pictures.js';

const DAY = date('mm/dd/yyyy');
const CHANGE = { action: [text(1), 'A add, C change, D delete'], updatedOn: [DAY, 'The day of the extract'] } as const;
const KEY = { location: WHO.location, employeeSsn: [SSN, 'EDB0111'] } as const;

export const IVR_DEPENDENT = layout('dependent', {
  ...CHANGE,
  ...KEY,
  dependent: [text(2), 'EDB0632'],
  name: [NAME, 'EDB0633'],
  birthDate: [DAY, 'EDB0634'],
  relationship: [text(1), 'EDB0635'],
  ssn: [SSN, 'EDB0636'],
  sex: [text(1), 'EDB0637'],
  deEnrollment: [text(1), 'EDB0638'],
  medicalBegin: [DAY, 'EDB0639'],
  dentalBegin: [DAY, 'EDB0640'],
  visionBegin: [DAY, 'EDB0641'],
  legalBegin: [DAY, 'EDB0642'],
  medicalEnd: [DAY, 'EDB0659'],
  dentalEnd: [DAY, 'EDB0656'],
  visionEnd: [DAY, 'EDB0657'],
  filler: filler(70),
});

export const IVR_EMPLOYEE = layout('employee', {
  ...CHANGE,
  timestamp: [text(26), 'yyyy-mm-dd-hh.mm.ss.ffffff in UTC, in the columns that PPS gives it'],
  ...KEY,
  birthDate: DAY,
  hireDate: DAY,
  employeeId: [text(9), 'In the columns that PPS gives it'],
  name: NAME,
  separationDate: DAY,
  homeDept: text(6),
  paySchedule: text(2),
  retirement: text(1),
  benefitsLevel: [text(1), 'EDB0360'],
  limit403b: unsigned(7, 2),
  limit457b: unsigned(7, 2),
  medicalPlan: [text(2), 'The code on record, XX, XD and XC included'],
  dentalPlan: text(2),
  visionPlan: text(2),
  legalPlan: text(2),
  filler: filler(819),
  studentStatus: [text(1), 'In the column that PPS gives it, as are the next two'],
  prenoteStatus: [text(1), 'Blank without an account; 0 none asked for, 1 due, 2 sent (ours)'],
  onlineStatement: [text(1), 'EDB1124; N when blank'],
});

export const IVR_DEDUCTION = layout('deduction', {
  ...CHANGE,
  ...KEY,
  employeeId: text(9),
  group: [text(1), "The GTN table's `ivr_group`"],
  gtn: text(3),
  amount: [unsigned(7, 4), 'Dollars a month, or a percent'],
  balance: [MONEY, 'What is left of a declining balance'],
  yearToDate: MONEY,
});
