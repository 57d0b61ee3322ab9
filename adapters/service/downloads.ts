import type { Connection } from '../../commands/core/connection.js';
import { EXPORTS, type ExportName } from '../../commands/exports/catalog.js';
import { maskedCopy } from '../../commands/exports/copies.js';
import { fetchFile } from '../../commands/exports/fetch-file.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { draftInto } from '../files/drafts.js';
import { sendExtract } from '../ledger/extract.js';
import { type Printed, printReport, saveRows, type Take } from '../ledger/reports.js';
import { FORMATS } from '../reports/formats.js';
import { remoteInput, type Untyped } from './remote-input.js';
import { SERVED_QUERIES } from './routes.js';
import { type SpoolEnd, spoolWriter } from './spool.js';

export interface Download {
  readonly position: number;
  readonly type: string;
  readonly name: string;
  /** Unknown while it is still being made. */
  readonly bytes?: number;
}

export type DownloadKind = 'report' | 'rows' | 'copy' | 'reproduction' | 'extract';

/** Until a report is this long, a refusal can still be its answer. */
const BEGIN_AT_BYTES = 2 ** 20;

/** A long report is announced while it is being made. An interface file is not: its last record can still refuse it. */
export async function download(
  connection: Connection & { readonly announce?: (early: Download) => void },
  kind: DownloadKind,
  given: Untyped,
  spool: SpoolEnd,
): Promise<Download> {
  const write = spoolWriter(spool);
  if (kind === 'report' || kind === 'rows') {
    // These two would name files on this machine.
    for (const option of ['out', 'card'])
      if (option in given)
        orThrow(refuse('usage', `there is no option ${option}`, 'leave it out; a deck goes in selection'));
    const { query: route, ...input } = given;
    const query = kind === 'rows' ? SERVED_QUERIES.get(String(route)) : undefined;
    const name = [query?.name, given.name, given.checkDate ?? given.month ?? given.year].filter(Boolean).join('-');
    const described = ({ position, format }: Printed): Download => {
      const { type, extension } = FORMATS[format];
      return { position, type, name: `${name}.${extension}` };
    };
    let bytes = 0;
    const take: Take = (piece, format, position) => {
      const wasShort = bytes < BEGIN_AT_BYTES;
      write(piece);
      bytes += Buffer.byteLength(piece);
      if (wasShort && bytes >= BEGIN_AT_BYTES) connection.announce?.(described({ position, format }));
    };
    const printed = await (query
      ? saveRows(connection, query, remoteInput(query.parameters, input).input, take)
      : printReport(connection, given, take));
    return { ...described(printed), bytes };
  }
  if (kind === 'extract') {
    const sent = await sendExtract(connection, given, write);
    return { ...sent, type: 'application/vnd.sqlite3', name: `extract-${sent.position}.sqlite` };
  }
  const drafting = { ...connection, draft: draftInto(() => write) };
  const made = orThrow(await (kind === 'copy' ? maskedCopy : fetchFile)(drafting, given));
  const { position, name, period, id, bytes } = made;
  const extension = EXPORTS[name as ExportName].csv ? 'csv' : 'txt';
  const called = [name, period, id ?? 'masked'].filter(Boolean).join('-');
  return { position, type: 'application/octet-stream', name: `${called}.${extension}`, bytes };
}
