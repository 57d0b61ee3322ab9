import { orThrow, refuse } from '../../domain/values/refusal.js';
import { exportFile } from '../ledger/exports.js';
import { extractTo } from '../ledger/extract.js';
import { mergeParFiles, readInterfaceFile } from '../ledger/file-tools.js';
import { printReport } from '../ledger/reports.js';
import { type Action, report, toStandardOutput, withConnection } from './actions.js';
import { pairs, section, wholeTable } from './tables.js';
import { printJson, printJsonRows, printLines, tell } from './terminal.js';

export const exportAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const receipt = await exportFile(connection, invocation.given);
    const { id, name, period, asOf, position, createdAt, records, bytes, sha256, totals = [] } = receipt.result;
    await report(receipt, invocation.json, () => [
      ...pairs({ file: id, name, period, asOf, position, createdAt, records, bytes, 'SHA-256': sha256 }),
      ...section('Control totals', wholeTable(totals)),
    ]);
  });

export const reportAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const { json, given } = invocation;
    if (json && (given.format ?? 'json') !== 'json')
      orThrow(refuse('usage', '--json is a format of its own', 'leave out --format'));
    const { position } = await printReport(connection, json ? { ...given, format: 'json' } : given, toStandardOutput);
    if (given.knownAt !== undefined) tell(`Known at position ${position}.`);
  });

export const readFileAction: Action = async ({ given, json }) => {
  const records = readInterfaceFile(given as Parameters<typeof readInterfaceFile>[0]);
  function* lines(): Iterable<string> {
    for (const { record, segments, ...values } of records) {
      yield* section(record, pairs(values as Record<string, string | null>));
      if (Array.isArray(segments)) yield* section('segments', wholeTable(segments));
    }
  }
  await (json ? printJsonRows(records) : printLines(lines()));
};

export const mergeFilesAction: Action = async ({ given, json }) => {
  const merged = await mergeParFiles(given as Parameters<typeof mergeParFiles>[0]);
  await (json ? printJson(merged) : printLines([`Wrote ${merged.bytes} bytes to ${given.out}.`]));
};

export const extractAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const extracted = await extractTo(connection, invocation.given);
    const tables = Object.entries(extracted.tables).map(([table, rows]) => ({ table, rows }));
    await (invocation.json ? printJson(extracted) : printLines(wholeTable(tables)));
    tell(`Known at position ${extracted.position}.`);
  });
