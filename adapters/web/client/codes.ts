import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { CodesRow } from '../../../commands/queries/show-codes.js';
import { groupBy } from '../../../domain/values/collections.js';

/** A field, and the kind of file that has it, where the name alone does not tell. */
export interface Place {
  readonly field: string;
  readonly kind?: string | undefined;
  /** Of a deduction, since that decides what its amount is. */
  readonly gtn?: string | undefined;
}

export type Reading = Pick<CodesRow, 'codes' | 'unit' | 'per'>;

/** What the service says that codes mean. Until it has answered, or if it may not, codes stand alone. */
export class Glossary {
  private readonly byField: ReadonlyMap<string, readonly CodesRow[]>;

  constructor(
    rows: readonly CodesRow[] = [],
    private readonly percentGtns: ReadonlySet<string> | undefined = undefined,
  ) {
    const pairs = rows.flatMap((row) => row.fields.map((field) => ({ ...row, fields: [field] })));
    this.byField = groupBy(pairs, ({ fields: [field = ''] }) => field);
  }

  readingOf({ field, kind, gtn }: Place): Reading {
    if (kind === 'deductions' && field === 'amount' && gtn && this.percentGtns)
      return this.percentGtns.has(gtn) ? { unit: 'percent' } : { unit: 'dollars', per: 'a month' };
    const rows = this.byField.get(field) ?? [];
    const own = rows.find((row) => row.kind === kind) ?? rows.find((row) => row.kind === null);
    // Without a kind, codes are read only if they mean the same in every file that has the field.
    const isAgreed = (): boolean => new Set(rows.map(({ codes }) => JSON.stringify(codes))).size === 1;
    return own ?? (kind === undefined && rows[0]?.codes && isAgreed() ? rows[0] : {});
  }

  meaningOf(place: Place, code: string): string | undefined {
    const { codes = {} } = this.readingOf(place);
    return Object.hasOwn(codes, code) ? codes[code] : undefined;
  }

  /** A table's name is whole. A declaration's meaning is cut before its explanation. */
  wordsFor(place: Place, code: string): string | undefined {
    const meaning = this.meaningOf(place, code);
    if (!meaning || this.byField.get(place.field)?.some(({ kind }) => kind === null)) return meaning;
    const [clause = ''] = meaning.split(/[:;]| \(/);
    return clause.length > LONG_CLAUSE ? clause.split(',')[0] : clause;
  }
}

const LONG_CLAUSE = 36;

export const GlossaryContext = createContext(new Glossary());

export const useGlossary = (): Glossary => useContext(GlossaryContext);

const KINDS: Readonly<Record<string, string>> = { bankAccount: 'bank', fsaElections: 'fsa' };

/** The place of a changed field, such as `distributions.11.rate`, or `fica.from.2026-01-01` for a dated value. */
export function placeOf(path: string, subject = ''): Place {
  const parts = path.replace(/\.from\.[\d-]+$/, '').split('.');
  const [first = '', key] = parts;
  const field = parts.at(-1) ?? '';
  if (subject.startsWith('table:')) return { field, kind: subject.slice('table:'.length) };
  if (parts.length === 1) return { field, kind: 'employees' };
  return { field, kind: Object.hasOwn(KINDS, first) ? KINDS[first] : first, gtn: key };
}
