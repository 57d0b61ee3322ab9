import { ask, type OpenAnswer } from '../../commands/core/ask.js';
import type { Connection } from '../../commands/core/connection.js';
import type { Query } from '../../commands/core/declarations.js';
import { choice, decodeInput, optional, textFile, value } from '../../commands/core/parameters.js';
import { asDocument } from '../../commands/reports/rows-document.js';
import { type ReportDocument, report, reportDocument } from '../../commands/reports/run-report.js';
import { text } from '../../domain/values/fields/columns.js';
import { type Fault, orThrow, refuse } from '../../domain/values/refusal.js';
import { writeWhole } from '../files/drafts.js';
import { gathered } from '../files/gathered.js';
import { withFilesRead } from '../files/sources.js';
import { FORMATS, type FormatName, formatOf } from '../reports/formats.js';

type Untyped = Readonly<Record<string, unknown>>;

export const FORMAT = optional(
  choice('FORMAT', 'how to write it (default text)', Object.keys(FORMATS) as FormatName[]),
);

const PRINTING = {
  format: FORMAT,
  out: optional(value('FILE', "write it here; without --format, in the format of the file's extension", text(4096))),
  card: optional(textFile('CARD_FILE', 'a PPP535 deck that selects from PPP5302')),
};

export const PRINT_REPORT = { ...report, parameters: { ...report.parameters, ...PRINTING } };

export interface Printed {
  readonly position: number;
  readonly format: FormatName;
  readonly warnings?: readonly Fault[];
}

export type Take = (piece: string | Uint8Array, format: FormatName, position: number) => unknown;

const formatNamedBy = (path: string | undefined): FormatName | undefined =>
  (Object.keys(FORMATS) as FormatName[]).find((each) => path?.toLowerCase().endsWith(`.${FORMATS[each].extension}`));

async function print(
  { position, rows, warnings, close }: OpenAnswer<ReportDocument>,
  format: FormatName,
  out: string | undefined,
  take: Take,
): Promise<Printed> {
  const pour = async (into: Take): Promise<void> => {
    for (const document of rows)
      for (const piece of gathered(await formatOf(format).pieces(document))) await into(piece, format, position);
  };
  try {
    await (out === undefined ? pour(take) : writeWhole(out, ({ begin }) => pour(begin())));
    return { position, format, ...(warnings.length > 0 && { warnings }) };
  } finally {
    close();
  }
}

/** Passes a report to `take` piece by piece, or writes it whole to `out`. */
export async function printReport(
  connection: Connection,
  { format, out, card, ...given }: Untyped,
  take: Take,
): Promise<Printed> {
  const own = orThrow(decodeInput(PRINTING, orThrow(await withFilesRead(PRINTING, { format, out, card }))));
  const answer = orThrow(await ask(connection, reportDocument, { selection: own.card, ...given }));
  return print(answer, own.format ?? formatNamedBy(own.out) ?? 'text', own.out, take);
}

/** What saves the rows of any query as a sheet. */
export const SAVING = {
  format: optional(choice('FORMAT', 'give the rows as a spreadsheet', ['csv', 'xlsx'])),
  out: optional(value('FILE', 'write the rows to this .csv or .xlsx file', text(4096))),
};

/** The same for the rows of any query. */
export async function saveRows(
  connection: Connection,
  query: Query,
  { format: asked, out, ...given }: Untyped,
  take: Take,
): Promise<Printed> {
  const own = orThrow(decodeInput(SAVING, { format: asked, out }));
  const format = own.format ?? formatNamedBy(own.out);
  if (format !== 'csv' && format !== 'xlsx')
    return orThrow(refuse('usage', 'rows are saved as csv or xlsx', 'give --format, or a file with that extension'));
  const input = orThrow(await withFilesRead(query.parameters, given));
  return print(orThrow(await ask(connection, asDocument(query), input)), format, own.out, take);
}
