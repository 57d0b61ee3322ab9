/** One column of a report. */
export interface ReportField {
  readonly title: string;
  /** In characters, on a printed page. */
  readonly width: number;
  /** A `name` is cut to its width on a page. `money` gets commas there, and like a `figure` is a number in a workbook. */
  readonly holds: 'text' | 'name' | 'figure' | 'money';
  readonly totalled?: true;
  /** One space follows it on a page, and not two. */
  readonly tight?: true;
}

export type ReportFields = Readonly<Record<string, ReportField>>;

const field =
  (holds: ReportField['holds'], usualWidth: number) =>
  (title: string, width = usualWidth): ReportField => ({ title, width: Math.max(width, title.length), holds });

export const text = field('text', 0);
export const date = field('text', 10);
export const name = field('name', 26);
export const figure = field('figure', 0);
export const money = field('money', 13);
export const totalled = (column: ReportField): ReportField => ({ ...column, totalled: true });

export const isRightAligned = (column: ReportField | undefined): boolean =>
  column?.holds === 'money' || column?.holds === 'figure';

/** For a table that would otherwise be too wide to read. A name keeps its gap, as does a figure before text. */
export const tight = (fields: ReportFields): ReportFields =>
  Object.fromEntries(
    Object.entries(fields).map(([key, column], at, all) => [
      key,
      column.holds === 'name' || (isRightAligned(column) && !isRightAligned(all[at + 1]?.[1]))
        ? column
        : { ...column, tight: true },
    ]),
  );

export const EMPLOYEE = { employeeId: text('Employee', 9), name: name('Name') } as const;

/** What a report looks like, in every format. */
export interface Form {
  readonly title: string;
  readonly fields: ReportFields;
  /** On a page these fields are not columns: they head each run of rows that share them. */
  readonly groups?: readonly string[];
  /** Tables within each row. With them, a row is printed as a block under its `groups`. */
  readonly lists?: Readonly<Record<string, { readonly title: string; readonly fields: ReportFields }>>;
  /** Each group starts a page, to be handed to someone. */
  readonly pageForEach?: true;
  /** As a PDF, each row is drawn as this government form. */
  readonly drawnAs?: 'w2';
  /** The groups measure different things. */
  readonly noGrandTotal?: true;
  /** Each row is for someone outside the office, so its pages have a letterhead in place of the ledger's masthead. */
  readonly handout?: (row: ReportRow) => { readonly letterhead: readonly string[]; readonly row: ReportRow };
  /** Each group is one sheet that has its own number. A run of sheets is totalled, and each section on a sheet apart. */
  readonly mailed?: { readonly totalBy: string; readonly label: string; readonly sectionBy: string };
}

export type Value = string | number | null;
export type ReportRow = { readonly [field: string]: Value | readonly ReportRow[] };

const picked = (fields: ReportFields, row: object): Record<string, Value> => {
  const values: Record<string, Value> = {};
  for (const key in fields) values[key] = (row as Record<string, Value | undefined>)[key] ?? null;
  return values;
};

/** Exactly the form's fields, with null for a blank. */
export function rowIn({ fields, lists = {} }: Form, row: object): ReportRow {
  const own: Record<string, ReportRow[string]> = picked(fields, row);
  for (const [key, list] of Object.entries(lists))
    own[key] = ((row as Record<string, object[] | undefined>)[key] ?? []).map((item) => picked(list.fields, item));
  return own;
}

export const itemsOf = (row: ReportRow, list: string): readonly ReportRow[] => row[list] as readonly ReportRow[];
export const valueIn = (row: ReportRow, key: string): Value => (row[key] ?? null) as Value;
