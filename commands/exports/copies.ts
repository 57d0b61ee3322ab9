import * as E from 'fp-ts/lib/Either.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { ask } from '../core/ask.js';
import type { Connection } from '../core/connection.js';
import { type Query, query } from '../core/declarations.js';
import { vaultInForce } from '../core/keys.js';
import { number } from '../core/parameters.js';
import type { Vault } from '../core/ports.js';
import { entryOf } from '../core/records.js';
import type { Terms } from './export.js';
import { EXPORT_PARAMETERS, type FileRow, fileRowOf, termsOf } from './issue-file.js';
import { exportOf, type Made, makeFile } from './make-file.js';
import { PERIOD_PARAMETERS } from './periods.js';

export type Copy = Omit<FileRow, 'id'> & Pick<Made, 'sha256' | 'totals' | 'checks'> & { readonly id: number | null };

export const REPRODUCTION = {
  role: 'operator',
  subsystem: 'HR',
  parameters: { id: number('the id of an issued file') },
} as const;
export const MASKED_COPY = {
  role: 'auditor',
  subsystem: 'HR',
  parameters: { name: EXPORT_PARAMETERS.name, ...PERIOD_PARAMETERS },
} as const;

async function only<Row>(
  connection: Connection,
  asked: Query<never, Row>,
  given: Readonly<Record<string, unknown>>,
): Promise<Outcome<Row>> {
  return E.map(({ rows: [row], close }: { rows: Iterable<Row>; close(): void }) => {
    close();
    return row as Row;
  })(await ask(connection, asked, given));
}

/** Writes an issued file to the connection's draft again, and refuses unless its digest is the one on record. */
export function reproduce(connection: Connection, given: Readonly<Record<string, unknown>>): Promise<Outcome<Copy>> {
  const reproduction = query({
    ...REPRODUCTION,
    name: 'export',
    summary: '',
    example: '',
    ask({ id }, context): Outcome<Copy[]> {
      const record = context.view.log.recordAt(Number(id));
      const entry = record && entryOf(record);
      if (entry?.type !== 'FileIssued') return refuse('not-found', `there is no file ${id}`, 'file list shows them');
      const vault: Outcome<Vault | undefined> = exportOf(entry.data).secrets
        ? vaultInForce(connection, context.view.log)
        : E.right(undefined);
      if (E.isLeft(vault)) return vault;
      const { digest, sha256, totals, checks } = makeFile(entry.data, context, vault.right, connection.draft);
      return digest === entry.data.digest
        ? E.right([{ ...fileRowOf(entry), sha256, totals, checks }])
        : refuse(
            'not-reproducible',
            `file ${id} does not come out with the digest on record`,
            'run verify; if that passes, use the release that issued it',
          );
    },
  });
  return only(connection, reproduction as Query<never, Copy>, given);
}

/** Writes what the file would hold, with stars for its secrets and only whom the caller may see. It is no issue. */
export function maskedCopy(connection: Connection, given: Readonly<Record<string, unknown>>): Promise<Outcome<Copy>> {
  const copy = query({
    ...MASKED_COPY,
    name: 'export',
    summary: '',
    example: '',
    ask(asked, context): Outcome<Copy[]> {
      const { view, settings } = context;
      const knownAt = String(view.cut.knownAt ?? view.log.lastRecord()?.position);
      const moment = { current: view, settings, position: 0, stamp: connection.now() };
      return E.map((terms: Terms): Copy[] => {
        const { digest, sha256, bytes, records, totals } = makeFile(terms, context, undefined, connection.draft);
        const { edition: _, ...shown } = terms;
        return [{ id: null, ...shown, digest, sha256, bytes, records, totals }];
      })(termsOf({ ...asked, asOf: view.cut.asOf, knownAt }, moment));
    },
  });
  return only(connection, copy as Query<never, Copy>, given);
}
