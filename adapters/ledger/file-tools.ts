import { basename } from 'node:path';
import { choice, decodeInput, type Given, positional, value } from '../../commands/core/parameters.js';
import { FILE_LAYOUTS, LAID_OUT_FILES } from '../../domain/forms/layouts/file-layouts.js';
import { mergeParFiles as merged } from '../../domain/forms/layouts/merge-par-files.js';
import { readRecords } from '../../domain/forms/layouts/read-records.js';
import { text } from '../../domain/values/fields/columns.js';
import { orThrow } from '../../domain/values/refusal.js';
import { draftInto, piecesOf, writeWhole } from '../files/drafts.js';

const path = (placeholder: string, describe: string): ReturnType<typeof value<string>> =>
  value(placeholder, describe, text(4096));

export const READ_FILE = {
  name: 'file read',
  summary: 'Read a fixed-width file back by its layout. It needs no ledger, and shows whatever the file holds',
  example: 'file read nacha payroll.ach --json',
  parameters: {
    name: positional(choice('NAME', 'its kind', LAID_OUT_FILES)),
    file: positional(path('FILE', 'the file')),
  },
};

export const MERGE_FILES = {
  name: 'file merge',
  summary: 'Merge two sequential PAR files into a cumulative one (PPP460). It needs no ledger',
  example: 'file merge year.par march.par --out year.par',
  parameters: {
    first: positional(path('FILE', 'a PAR file')),
    second: positional(path('OTHER', 'another')),
    out: path('FILE', 'where to write the two together'),
  },
};

export interface FileRecord {
  readonly record: string;
  readonly [field: string]: unknown;
}

export function* readInterfaceFile(input: Given<typeof READ_FILE.parameters>): Iterable<FileRecord> {
  const { name, file } = orThrow(decodeInput(READ_FILE.parameters, input));
  for (const { layout, values, segments } of readRecords(basename(file), FILE_LAYOUTS[name], piecesOf(file)))
    yield { record: layout.title, ...values, ...(segments && { segments }) };
}

export async function mergeParFiles(
  input: Given<typeof MERGE_FILES.parameters>,
): Promise<{ sha256: string; bytes: number }> {
  const { first, second, out } = orThrow(decodeInput(MERGE_FILES.parameters, input));
  return writeWhole(out, ({ begin }) => {
    const output = draftInto(begin)('latin1');
    for (const par of merged({ name: first, pieces: piecesOf(first) }, { name: second, pieces: piecesOf(second) }))
      output.write(par);
    return output.end();
  });
}
