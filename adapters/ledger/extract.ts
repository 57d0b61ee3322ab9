import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ask } from '../../commands/core/ask.js';
import type { Connection } from '../../commands/core/connection.js';
import { decodeInput, value } from '../../commands/core/parameters.js';
import { extraction } from '../../commands/queries/extract/extract.js';
import { text } from '../../domain/values/fields/columns.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { piecesOf, writeWhole } from '../files/drafts.js';
import { startOf } from '../files/outputs.js';
import { isExtract, writeExtract } from '../sqlite/extract-file.js';
import { orRefuse } from './stores.js';

type Untyped = Readonly<Record<string, unknown>>;

export const EXTRACT = {
  ...extraction,
  parameters: { out: value('FILE', 'a new file, or an earlier extract', text(4096)) },
};

export interface Extracted {
  readonly position: number;
  /** The rows of each table. */
  readonly tables: Readonly<Record<string, number>>;
}

async function extractInto(draft: string, connection: Connection, given: Untyped): Promise<Extracted> {
  const { position, rows, close } = orThrow(await ask(connection, extraction, given));
  try {
    return { position, tables: writeExtract(draft, rows) };
  } finally {
    close();
  }
}

/** A backup is a SQLite file too, so only an earlier extract is replaced. */
export async function extractTo(connection: Connection, { out: path, ...given }: Untyped = {}): Promise<Extracted> {
  const { out } = orThrow(decodeInput(EXTRACT.parameters, { out: path }));
  return writeWhole(out, (file) => {
    const start = startOf(out);
    if (start && !isExtract(start))
      orThrow(refuse('bad-file', `${out} exists, and is not an earlier extract`, 'name a new file'));
    file.begin();
    return extractInto(file.part, connection, given);
  });
}

/** For a caller who is elsewhere. */
export async function sendExtract(
  connection: Connection,
  given: Untyped,
  send: (bytes: Uint8Array) => void,
): Promise<{ position: number; bytes: number }> {
  const folder = orRefuse('a draft of the extract', () => mkdtempSync(join(tmpdir(), 'payledger-')));
  try {
    const draft = join(folder, 'extract');
    const { position } = await extractInto(draft, connection, given);
    for (const piece of piecesOf(draft)) send(Buffer.from(piece, 'latin1'));
    return { position, bytes: statSync(draft).size };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
