import type { CodesRow } from '../../../commands/queries/show-codes.js';
import type { ColumnRow } from '../../../commands/queries/show-columns.js';
import { call } from '../client/api.js';
import { label, sentence } from '../client/format.js';
import { type Load, useLoad } from '../client/loading.js';
import { useSession } from '../client/session.js';

export type Values = Readonly<Record<string, string>>;

/** A column of an import file, as a form shows it. */
export interface FormColumn extends Pick<ColumnRow, 'column' | 'need' | 'default' | 'holds' | 'secret' | 'closed'> {
  readonly label: string;
  readonly hint: string;
  /** Each code with its words. Unless the column is `closed` they are only suggestions. */
  readonly choices: readonly (readonly [code: string, text: string])[];
}

export type ColumnsByKind = Readonly<Record<string, readonly FormColumn[]>>;

/** Where a column's own name would not tell a clerk what it is. */
const LABELS: Values = {
  employee_id: 'Employee number',
  home_dept: 'Home department',
  dos: 'Kind of pay',
  fau: 'Account charged',
  gtn: 'Deduction',
  percent: 'Share of full time',
  percent_paid: 'Share of pay',
  rate_code: 'Paid as',
  time_code: 'Time reporting',
  leave_code: 'Leave accrual',
  address2: 'Address, second line',
  zip: 'ZIP code',
  mcb: 'Medical contribution base',
  routing: 'Routing number',
  account: 'Account number',
  order: 'Case number',
  action: 'Personnel action',
};

export const fieldOf = (column: string): string => column.replace(/_(.)/g, (_, next: string) => next.toUpperCase());

const labelOf = (column: string): string =>
  Object.hasOwn(LABELS, column) ? (LABELS[column] ?? '') : label(column).replace('W4', 'W-4');

/** A code that is a word itself, or a plain yes or no, need not stand beside its meaning. */
function choiceText(code: string, meaning: string | null): string {
  if (!meaning) return code;
  if (meaning === 'yes' || meaning === 'no' || (meaning.includes(code) && /^[a-z]/.test(code)))
    return sentence(meaning);
  return `${code} · ${sentence(meaning)}`;
}

function formColumn(row: ColumnRow, lists: readonly CodesRow[], departments: readonly string[] | null): FormColumn {
  const { column, description, codes } = row;
  const table = lists.find(({ kind, fields }) => kind === null && fields.includes(fieldOf(column)))?.codes;
  const meanings: (readonly [string, string | null])[] = table
    ? Object.entries(table).sort(([a], [b]) => a.localeCompare(b))
    : codes.map(({ code, meaning }) => [code, meaning]);
  const isOffered = (code: string): boolean => column !== 'home_dept' || (departments?.includes(code) ?? true);
  // A campus's element may have nothing but its number for a name.
  const isNumbered = /^edb\d+$/.test(column);
  const hint = description
    .replace(/, from the [\w-]+ table/, '')
    .replace(/\b[a-z\d]+_\w+/g, (name) => `“${labelOf(name)}”`);
  return {
    ...row,
    label: isNumbered ? sentence(description) : labelOf(column),
    hint: isNumbered ? `Data element ${column.slice('edb'.length)}` : hint,
    closed: row.closed || table !== undefined,
    choices: meanings.filter(([code]) => isOffered(code)).map(([code, meaning]) => [code, choiceText(code, meaning)]),
  };
}

/** The columns as the ledger declares them now, so a data element that a campus adds needs no release. */
export function useColumns(kinds: readonly string[]): Load<ColumnsByKind> {
  const { departments } = useSession().caller;
  return useLoad(kinds.join(), async (signal) => {
    const rowsOf = async <Row>(name: string, kind?: string): Promise<Row[]> =>
      (await call(`/v1/queries/${name}`, { kind, limit: 10_000 }, { signal })).json();
    const [lists, ...declared] = await Promise.all([
      rowsOf<CodesRow>('show-codes'),
      ...kinds.map((kind) => rowsOf<ColumnRow>('show-columns', kind)),
    ]);
    return Object.fromEntries(
      kinds.map((kind, at) => [kind, (declared[at] ?? []).map((row) => formColumn(row, lists, departments))]),
    );
  });
}
