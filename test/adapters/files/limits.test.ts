import { truncateSync } from 'node:fs';
import { strToU8, unzipSync, Zip, ZipDeflate, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { fileWith } from '../../support/cli.js';
import { freshLedger, refusalOf } from '../../support/ledger.js';

const MIB = 1 << 20;

function hugeFile() {
  const path = fileWith('fund\n');
  truncateSync(path, 256 * MIB + 1);
  return path;
}

async function workbookWithCellAt(address) {
  const parts = unzipSync(await writeXlsx([['fund'], ['19900']]).toBuffer());
  const sheet = Buffer.from(parts['xl/worksheets/sheet1.xml']).toString();
  const row = `<row r="${address.replace(/\D/g, '')}"><c r="${address}"><v>1</v></c></row></sheetData>`;
  return { content: zipSync({ ...parts, 'xl/worksheets/sheet1.xml': strToU8(sheet.replace('</sheetData>', row)) }) };
}

/** Written as a stream, so it does not say how large it is. */
function inflatingWorkbook() {
  const pieces = [];
  const zip = new Zip((_, piece) => pieces.push(piece));
  const sheet = new ZipDeflate('xl/worksheets/sheet1.xml', { level: 1 });
  zip.add(sheet);
  for (let mib = 0; mib <= 400; mib++) sheet.push(Buffer.alloc(MIB, ' '), mib === 400);
  zip.end();
  return { content: Buffer.concat(pieces) };
}

test.each([
  ['is over 256 MiB', hugeFile],
  ['has over 1048576 rows', () => ({ content: `fund\r${'1\r'.repeat(1_048_576)}` })],
  ['spans over 50000000 cells', () => ({ content: `fund,name${','.repeat(50_000_000)}` })],
  ['row 2, column 2 of the file has over 10000 characters', () => ({ content: `fund,name\n1,${'x'.repeat(10_001)}` })],
  ['row 2, column 1 of the rows has over 10000 characters', () => [{ fund: '1'.repeat(10_001) }]],
  ['spans over 50000000 cells', () => workbookWithCellAt('XFD1048576')],
  ['has over 1048576 rows', () => workbookWithCellAt('A999999999')],
  ['unpacks to over 400 MiB', inflatingWorkbook],
])('a file is refused when it %s', async (cause, make) => {
  const ledger = await freshLedger();
  const refusal = await refusalOf(ledger.import({ kind: 'funds', file: await make() }));
  expect([refusal.code, refusal.cause]).toEqual(['bad-file', expect.stringContaining(cause)]);
});
