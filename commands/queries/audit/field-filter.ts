import type { EventType } from '../../../domain/records/log/events.js';
import { fieldOf } from '../../../domain/values/fields/columns.js';
import { CHANGE_TYPES } from '../../core/entry-changes.js';
import type { Search } from '../../core/ports.js';

/** The first word of a field, with the events that change what is under it. */
const PARTS: Readonly<Record<string, RegExp>> = {
  appointments: /^Appointment/,
  distributions: /^Distribution/,
  absences: /^Absence/,
  deductions: /^Deduction/,
  orders: /^Order/,
  coverage: /^Coverage/,
  dependents: /^Dependent/,
  fsaElections: /^FsaElection/,
  bankAccount: /^BankAccount/,
  formerEmployment: /^Employee/,
  hours: /^OpeningBalance/,
  ytd: /^OpeningBalance/,
  planYears: /^OpeningBalance/,
  waiting: /^Transaction/,
  hiddenPars: /^Pars/,
};

/** Import kinds that are not called what their part is. */
const KINDS: Readonly<Record<string, string>> = { bank: 'bankAccount', fsa: 'fsaElections', time: 'waiting' };

/** These change fields that they do not name. */
const UNNAMING = /Deleted$|Removed$|^RecordRestored|^OpeningBalance|^TableRow/;

export interface FieldFilter {
  matches(field: string): boolean;
  /** What an entry must be like to change such a field, so that the others need not be read. */
  readonly search: Pick<Search, 'types' | 'holding'>;
}

const typesLike = (...patterns: readonly RegExp[]): EventType[] =>
  CHANGE_TYPES.filter((type) => patterns.some((pattern) => pattern.test(type)));

function searchFor(words: readonly string[]): FieldFilter['search'] {
  const part = words.find((word) => Object.hasOwn(PARTS, word));
  if (part) return { types: typesLike(PARTS[part] as RegExp, UNNAMING) };
  const name = words.findLast((word) => /^[a-z]/.test(word) && word !== 'from');
  if (!name) return { types: CHANGE_TYPES };
  // A new hire date can end a separation, and either can make a former span of employment.
  const also = ['separationDate', 'begin', 'end'].includes(name) ? ['"hireDate"', '"separationDate"'] : [];
  return {
    types: CHANGE_TYPES.filter((type) => !/^(Transaction|Pars)/.test(type)),
    holding: { anyOf: [`"${name}"`, ...also], unless: typesLike(UNNAMING) },
  };
}

/** `rate`, `distributions` and `distributions.rate` all match `distributions.11.rate`, and `home_dept` is `homeDept`. */
export function fieldFilter(given: string): FieldFilter {
  const words = given.split('.').map((word) => (Object.hasOwn(KINDS, word) ? (KINDS[word] as string) : fieldOf(word)));
  const matches = (field: string): boolean =>
    field.split('.').reduce((found, word) => found + Number(word === words[found]), 0) === words.length;
  return { matches, search: searchFor(words) };
}
