import { shownValue } from '../../values/fields/shown.js';
import { type Fault, RefusedError, refusal } from '../../values/refusal.js';
import type { Picture } from './pictures.js';

export interface Field {
  readonly name: string;
  /** The first column, counted from 1. */
  readonly from: number;
  readonly picture: Picture;
  readonly about: string;
}

export type Values<Name extends string = string> = {
  readonly [K in Name]?: string | number | null | undefined;
};

/** One kind of fixed-width record. Its writer, its reader and its page in the docs all come from this. */
export interface Layout<Name extends string = string> {
  readonly title: string;
  readonly fields: readonly (Field & { readonly name: Name })[];
  readonly length: number;
  /** The segments that follow it on its line, and its field that counts them. */
  readonly segments?: { readonly layout: Layout; readonly count: string };
}

export type FieldSpecs = Readonly<Record<string, Picture | readonly [Picture, about: string]>>;

export function layout<const F extends FieldSpecs>(title: string, specs: F): Layout<keyof F & string> {
  let length = 0;
  const fields = Object.entries(specs).map(([name, spec]) => {
    const [picture, about] = 'shown' in spec ? [spec, ''] : spec;
    length += picture.length;
    return { name, from: length - picture.length + 1, picture, about };
  });
  return { title, fields, length };
}

export const columnsOf = ({ from, picture: { length } }: Field): string =>
  length === 1 ? String(from) : `${from}-${from + length - 1}`;

const isSecret = ({ name }: Field): boolean => /ssn$|account$/i.test(name);

function doesNotFit(title: string, field: Field, value: string, employeeId: string | undefined): RefusedError {
  const fault: Fault = {
    employeeId,
    column: `${columnsOf(field)} (${field.name})`,
    value: isSecret(field) ? '(hidden)' : value,
    cause: `does not fit ${field.picture.shown}`,
    remedy: 'correct it in the ledger, or send this record by other means',
  };
  return new RefusedError(refusal('does-not-fit', `a value does not fit the ${title} record`, 'see below', [fault]));
}

/** Without its newline. A value that does not fit is refused, in the name of `employeeId`. */
export function written<Name extends string>(
  { title, fields }: Layout<Name>,
  values: Values<NoInfer<Name>>,
  employeeId?: string,
): string {
  let record = '';
  for (const field of fields) {
    const value = values[field.name];
    const text = value === undefined || value === null ? field.picture.blank : field.picture.write(String(value));
    if (text === undefined) throw doesNotFit(title, field, String(value), employeeId);
    record += text;
  }
  return record;
}

export const line: typeof written = (...record) => `${written(...record)}\n`;

export const isOfKind = ({ fields }: Layout, text: string, at = 0): boolean =>
  fields.every(({ from, picture }) => !picture.constant || text.startsWith(picture.blank, at + from - 1));

export type ReadValues<Name extends string = string> = { readonly [K in Name]: string | null };

/** A field that cannot be read is null, and adds a fault. Fillers are left out. */
export function fieldsIn<Name extends string>(
  { fields }: Layout<Name>,
  record: string,
  row: number,
  faults: Fault[],
): ReadValues<Name> {
  const values: Record<string, string | null> = {};
  for (const field of fields) {
    const { name, from, picture } = field;
    const text = record.slice(from - 1, from - 1 + picture.length).padEnd(picture.length);
    const value = picture.read(text);
    if (value === undefined)
      faults.push({
        row,
        column: `${columnsOf(field)} (${name})`,
        value: isSecret(field) ? '(hidden)' : shownValue(text),
        cause: `is not ${picture.shown}`,
        remedy: 'check the record against its layout',
      });
    if (!name.startsWith('filler')) values[name] = value ?? null;
  }
  return values as ReadValues<Name>;
}
