import { ask } from '../../commands/core/ask.js';
import type { Connection } from '../../commands/core/connection.js';
import { choice, decodeInput, optional, textFile, value } from '../../commands/core/parameters.js';
import { report, reportDocument } from '../../commands/reports/run-report.js';
import { text } from '../../domain/values/fields/columns.js';
import { orThrow } from '../../domain/values/refusal.js';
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
}

/** Passes a report to `take` piece by piece, or writes it whole to `out`. */
export async function printReport(
  connection: Connection,
  { format: asked, out: path, card: deck, ...given }: Untyped,
  take: (piece: string | Uint8Array, format: FormatName, position: number) => unknown,
): Promise<Printed> {
  const own = orThrow(
    decodeInput(PRINTING, orThrow(await withFilesRead(PRINTING, { format: asked, out: path, card: deck }))),
  );
  const named = (Object.keys(FORMATS) as FormatName[]).find((each) =>
    own.out?.toLowerCase().endsWith(`.${FORMATS[each].extension}`),
  );
  const format = own.format ?? named ?? 'text';
  const { position, rows, close } = orThrow(await ask(connection, reportDocument, { selection: own.card, ...given }));
  const pour = async (into: typeof take): Promise<void> => {
    for (const document of rows)
      for (const piece of gathered(await formatOf(format).pieces(document))) await into(piece, format, position);
  };
  try {
    await (own.out === undefined ? pour(take) : writeWhole(own.out, ({ begin }) => pour(begin())));
    return { position, format };
  } finally {
    close();
  }
}
