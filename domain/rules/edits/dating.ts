import { recordOn, recordShown } from '../../records/employee/dated.js';
import type { Dating } from '../../records/employee/events.js';
import type { Employee } from '../../records/employee/record.js';
import { stepShown } from '../../records/employee/timelines.js';
import type { Findings } from '../../records/tables/findings.js';
import { ALWAYS, addDays, IsoDate } from '../../values/calendar/dates.js';
import { byText, derived, groupBy } from '../../values/collections.js';
import type { Columns } from '../../values/fields/columns.js';
import { newRow } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import type { Change, Standing } from './maintenance.js';
import { changesBesideSecrets } from './secrets.js';

export type DatedPatch = Dating & { readonly fields: Patch };

/** One line of the record, and how its fields take dates. */
export interface Datable {
  /** As in a diff: empty for the elements, or `appointments.10.`. */
  readonly prefix: string;
  /** Its first day. */
  readonly begin: IsoDate;
  readonly lineIn: (record: Employee) => object | undefined;
  /** These price the past, so they never change without a date. */
  readonly terms: readonly string[];
  /** These are true of all time, or are dates themselves. */
  readonly isTimeless: (field: string) => boolean;
  /** The day from which the terms hold when the row gives none, if it is not the usual one. */
  readonly termsFrom?: IsoDate | undefined;
}

/** It may be the second of two forms that have come in the wrong order, such as a return to full time. */
export const warnOfIdleDate = (effective: IsoDate, change: Change, findings: Findings): void =>
  findings.warn(
    change.at('effective'),
    `the record already has these values on ${effective}, so nothing is recorded`,
    'none, unless it undoes an earlier change that is not entered yet; then load it again after that one',
  );

/** What a row changes, by the day from which it holds. Undated changes come first. */
export function datedPatches(
  values: Patch,
  effective: IsoDate | undefined,
  { prefix, begin, lineIn, terms, isTimeless, termsFrom }: Datable,
  change: Change,
  { employee, entryDate, computedThrough, secrets, findings }: Standing,
): DatedPatch[] {
  const changesOn = (record: Employee): Patch => changesBesideSecrets(lineIn(record) ?? {}, values, secrets);
  const now = changesOn(recordShown(employee, entryDate));
  const then = effective ? changesOn(recordOn(employee, effective)) : now;
  const daysOf = (field: string): Dating[] => {
    const steps = employee.timelines?.[`${prefix}${field}`];
    if (isTimeless(field)) return field in now ? [{}] : [];
    if (!(field in then)) return [];
    if (effective) return [{ effective }];
    const shown = stepShown(steps, entryDate);
    // A correction is of the value now in force, and leaves the others as they are.
    if (!terms.includes(field)) return [{ effective: shown?.from, implied: shown?.implied }];
    const through = computedThrough(employee);
    const from = termsFrom ?? (through ? addDays(through, 1) : ALWAYS);
    const column = field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
    findings.warn(
      change.at(column),
      `this holds from ${from === ALWAYS ? 'the start' : from}`,
      'none; for another day, give it under effective',
    );
    const overruled = (steps ?? []).filter((step) => shown && step.from > from && step.from <= shown.from);
    return [from, ...overruled.map((step) => step.from)].map((day) => ({ effective: day, implied: true }));
  };
  const changes = Object.entries(values).flatMap(([field, value]) =>
    daysOf(field).map((dating) => ({ dating, field, value })),
  );
  const isIdle = (field: string): boolean =>
    !isTimeless(field) && !employee.timelines?.[`${prefix}${field}`]?.some(({ from }) => from === effective);
  const fields = Object.keys(values);
  if (effective && effective > begin && changes.length === 0 && fields.length > 0 && fields.every(isIdle))
    warnOfIdleDate(effective, change, findings);
  return [...groupBy(changes, ({ dating }) => `${dating.effective ?? ''} ${dating.implied ?? ''}`)]
    .sort(byText(([key]) => key))
    .map(([, own]) => ({
      ...own[0].dating,
      fields: Object.fromEntries(own.map(({ field, value }) => [field, value])),
    }));
}

/** A row's values apart from its date. */
export function withoutEffective(given: Patch): [values: Patch, effective: IsoDate | undefined] {
  if (given.effective === undefined) return [given, undefined];
  const { effective, ...values } = given;
  return [values, IsoDate.is(effective) ? effective : undefined];
}

const withoutKey = derived(
  (columns: Columns): Columns => Object.fromEntries(Object.entries(columns).filter(([, { key }]) => !key)),
);

/** The fields of a new numbered line, which are those of its columns. It begins on the row's date, if it gives no other. */
export function newLine(
  name: string,
  values: Patch,
  effective: IsoDate | undefined,
  columns: Columns,
  { row }: Change,
  findings: Findings,
): Patch {
  const given = effective ? { begin: effective, ...values } : values;
  return newRow({ row, values: given }, withoutKey(columns), name, findings.faults);
}

export const rejectDatedDeletion = (change: Change, findings: Findings): undefined =>
  findings.reject(
    change.at('effective'),
    'a deletion is of the whole line',
    'to stop it on a day, give end instead of delete',
  );
