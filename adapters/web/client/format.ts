import { words } from '../../../domain/values/fields/words.js';

const ACRONYMS = /\b(ssn|fica|dos|fau|gtn|fwt|oasdi|pto|mcb|ucrs|ucrp|edb|par|fsa|cto|smg|fcp|ivr|ngo|ytd|w4)\b/g;

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `homeDept` and `DistributionSet` become `Home dept` and `Distribution set`. */
export const label = (name: string): string =>
  sentence(
    words(name)
      .toLowerCase()
      .replace(/[-_]/g, ' ')
      .replace(ACRONYMS, (acronym) => acronym.toUpperCase()),
  );

const LISTS: Readonly<Record<string, string>> = {
  appointments: 'Appointment',
  distributions: 'Distribution',
  deductions: 'GTN',
  dependents: 'Dependent',
  ytd: 'Year to date',
};

/** `distributions.12.rate` becomes `Distribution 12 · Rate`. */
export function fieldLabel(field: string, subject: string): string {
  const [first = '', ...rest] = field.split('.');
  if (subject.startsWith('table:'))
    return `${[first, ...rest.slice(0, -1)].join('.').replaceAll('|', ' ')} · ${label(rest.at(-1) ?? '')}`;
  const list = Object.hasOwn(LISTS, first) ? `${LISTS[first]} ${rest.shift()}` : label(first);
  return [list, ...rest.map(label)].join(' · ');
}

/** Thousands are marked in the text itself, so that no amount passes through a binary number. */
export const grouped = (figure: string | number): string =>
  String(figure).replace(/^-?\d+/, (units) => units.replace(/\B(?=(\d{3})+$)/g, ','));

export const isDecimal = (value: unknown): boolean => /^-?\d+\.\d+$/.test(String(value));

/** A value of unknown kind: a decimal is an amount, and digits alone may be a code. */
export const shown = (value: unknown): string =>
  value === null || value === undefined ? '' : isDecimal(value) ? grouped(String(value)) : String(value);

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${grouped(count)} ${count === 1 ? one : many}`;

export const dollars = (amount: string): string => grouped(amount).replace(/^-?/, (sign) => `${sign}$`);

export function inDays(days: number): string {
  if (Math.abs(days) <= 1) return days === 0 ? 'today' : days > 0 ? 'tomorrow' : 'yesterday';
  return days > 0 ? `in ${grouped(days)} days` : `${grouped(-days)} days ago`;
}

const SPELLED_OUT: Readonly<Record<string, string>> = {
  DOS: 'description of service, the kind of pay',
  FAU: 'full accounting unit, the account that is charged',
  FICA: 'Social Security and Medicare taxes',
  FSA: 'flexible spending account',
  FWT: 'federal withholding tax',
  GTN: 'gross-to-net number, which names a tax, deduction or contribution',
  MCB: 'medical contribution base',
  OASDI: 'Social Security',
  PAR: 'payroll audit record, the record of one payment',
  UCRS: 'University of California Retirement System',
};

/** What the abbreviation in a label stands for, if it has one. */
export function spelledOut(text: string): string | undefined {
  const short = text.split(/\W/).find((word) => Object.hasOwn(SPELLED_OUT, word));
  return short && `${short}: ${SPELLED_OUT[short]}`;
}
