import { DAY, FAU, MONEY, NAME, PAY_TYPE, SSN, WHO } from './common.js';
import { layout } from './layout.js';
import { date, filler, name, signed, text, unsigned } from './pictures.js';

export const BCS_DEDUCTION = layout('deduction', {
  ...WHO,
  cycle: [text(2), 'PAR0190'],
  gtn: [text(3), 'PAR4130'],
  transactionCode: PAY_TYPE,
  sourceCode: [text(1), 'R for a reduction, D for a deduction (ours)'],
  amount: [signed(5, 2), 'PAR4610'],
  description: [name(15), 'GTN1400'],
  group: [text(1), 'PAR4190'],
  periodEnd: [date('yymmdd'), 'PAR0140'],
  filler: filler(33),
});

export const CPS_DISTRIBUTION = layout('distribution', {
  ...WHO,
  par: unsigned(5),
  sequence: unsigned(3),
  payType: PAY_TYPE,
  code: text(2),
  title: text(4),
  dos: text(3),
  fcpDos: [text(10), "The DOS table's `fcp`; LV for leave"],
  fau: FAU,
  schedule: text(2),
  periodEnd: [DAY, "The month's last day for the first part of a split period"],
  rateCode: text(1),
  rate: signed(7, 4),
  hours: signed(5, 2),
  fte: [signed(3, 4), 'The derived percent, as a share of its pay period'],
  gross: MONEY,
});

const EMPLOYEE_FIELDS = {
  ...WHO,
  ssn: SSN,
  name: NAME,
  birthDate: DAY,
  hireDate: DAY,
  separationDate: DAY,
  homeDept: text(6),
  paySchedule: text(2),
  studentStatus: text(1),
  retirement: text(1),
  fica: text(1),
  medicalPlan: [text(2), 'Blank when not enrolled, as are the next three'],
  dentalPlan: text(2),
  visionPlan: text(2),
  legalPlan: text(2),
} as const;

export const CPS_EMPLOYEE = layout('employee', EMPLOYEE_FIELDS);

/** The first version has no filler for a new field to take. */
export const CPS_EMPLOYEE_2 = layout('employee', {
  ...EMPLOYEE_FIELDS,
  separationReason: [text(2), 'Blank without a separation date'],
  filler: filler(20),
});

export const CPS_APPOINTMENT = layout('appointment', {
  ...WHO,
  appointment: text(2),
  title: text(4),
  department: text(6),
  subLocation: text(2),
  begin: DAY,
  end: DAY,
  type: text(1),
  program: text(1),
  unit: text(2),
  representation: text(1),
  basis: text(2),
  rateCode: text(1),
  timeCode: text(1),
  leaveCode: text(1),
  withoutSalary: text(1),
});

const SHORT = date('mmddyy');

export const CPS_DEPENDENT = layout('dependent', {
  ...WHO,
  employeeSsn: [SSN, 'EDB0111'],
  dependent: [text(2), 'EDB0632'],
  name: [NAME, 'EDB0633'],
  birthDate: [date('mmddyy', 1935), 'EDB0634'],
  sex: [text(1), 'EDB0637'],
  ssn: [SSN, 'EDB0636'],
  relationship: [text(1), 'EDB0635'],
  deEnrollment: [text(1), 'EDB0638'],
  medical: [SHORT, 'EDB0639. Blank when not enrolled in the plan, as are the next three.'],
  dental: [SHORT, 'EDB0640'],
  vision: [SHORT, 'EDB0641'],
  legal: [SHORT, 'EDB0642'],
  selectFlag: [text(1), 'C, since only those now covered are sent (ours)'],
});
