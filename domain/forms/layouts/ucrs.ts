import { DAY, MONEY, NAME, SSN, WHO } from './common.js';
import { type Layout, layout } from './layout.js';
import { constant, filler, signed, text, unsigned } from './pictures.js';

const MONTH = [text(6), 'yyyymm'] as const;

export const UCRS_SEGMENT = layout('contribution segment', {
  segmentType: constant('C'),
  plan: [text(2), "The first two are 00, with this year's and last year's FWT gross in `yearToDate`"],
  planYear: [text(4), 'The calendar year of `yearToDate`'],
  amount: MONEY,
  yearToDate: MONEY,
  buybackGtn: [text(3), 'For plans 19 and 20'],
  filler: filler(14),
});

const fixed = layout('contributions', {
  recordType: constant('D'),
  ...WHO,
  ssn: SSN,
  name: NAME,
  month: MONTH,
  retirement: text(1),
  serviceCredit: [signed(1, 4), 'In months'],
  yearToDate457b: MONEY,
  segments: [unsigned(2), 'How many contribution segments follow on this line'],
});

export const UCRS = {
  contributions: { ...fixed, segments: { layout: UCRS_SEGMENT as Layout, count: 'segments' } },
  planTotal: layout('plan total', {
    recordType: constant('P'),
    location: WHO.location,
    month: MONTH,
    plan: text(2),
    segments: unsigned(7),
    amount: signed(11, 2),
  }),
  trailer: layout('trailer', {
    recordType: constant('T'),
    location: WHO.location,
    month: MONTH,
    employees: unsigned(7),
    serviceCredit: signed(7, 4),
  }),
};

export const UCRS_EMPLOYEE = layout('employee', {
  ...WHO,
  ssn: SSN,
  name: NAME,
  month: MONTH,
  birthDate: DAY,
  hireDate: DAY,
  separationDate: DAY,
  homeDept: text(6),
  retirement: text(1),
  fica: text(1),
  limit403b: [unsigned(7, 2), "The 403(b) limit for the month's year"],
  limit403bChanged: DAY,
  limit457b: [unsigned(7, 2), 'The 457(b) limit'],
  limit457bChanged: [DAY, 'EDB0283'],
});
