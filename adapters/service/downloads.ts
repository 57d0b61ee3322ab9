import type { Connection } from '../../commands/core/connection.js';
import { EXPORTS, type ExportName } from '../../commands/exports/catalog.js';
import { maskedCopy, reproduce } from '../../commands/exports/copies.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { draftInto } from '../files/drafts.js';
import { printReport } from '../ledger/reports.js';
import { FORMATS } from '../reports/formats.js';
import type { Untyped } from './remote-input.js';

export interface Download {
  readonly position: number;
  readonly type: string;
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type DownloadKind = 'report' | 'copy' | 'reproduction';

/** It is made whole before any of it is sent, so that a refusal is never the end of half a file. */
export async function download(connection: Connection, kind: DownloadKind, given: Untyped): Promise<Download> {
  const pieces: Uint8Array[] = [];
  const take = (piece: string | Uint8Array): void =>
    void pieces.push(typeof piece === 'string' ? Buffer.from(piece) : piece);
  if (kind === 'report') {
    // These two would name files on this machine.
    for (const option of ['out', 'card'])
      if (option in given)
        orThrow(refuse('usage', `there is no option ${option}`, 'leave it out; a deck goes in selection'));
    const { position, format } = await printReport(connection, given, take);
    const { type, extension } = FORMATS[format];
    const name = [given.name, given.checkDate ?? given.month ?? given.year].filter(Boolean).join('-');
    return { position, type, name: `${name}.${extension}`, bytes: Buffer.concat(pieces) };
  }
  const drafting = { ...connection, draft: draftInto(() => take) };
  const { position, name, period, id } = orThrow(await (kind === 'copy' ? maskedCopy : reproduce)(drafting, given));
  const extension = EXPORTS[name as ExportName].csv ? 'csv' : 'txt';
  const called = [name, period, id ?? 'masked'].filter(Boolean).join('-');
  return { position, type: 'application/octet-stream', name: `${called}.${extension}`, bytes: Buffer.concat(pieces) };
}
