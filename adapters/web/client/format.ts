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
