import * as E from 'fp-ts/lib/Either.js';
import type { Connection } from '../../commands/core/connection.js';
import { execute } from '../../commands/core/execute.js';
import { flagOf, optional, type Parameter, toggle, value } from '../../commands/core/parameters.js';
import type { Receipt } from '../../commands/core/receipts.js';
import { WRITE_PARAMETERS } from '../../commands/core/request.js';
import { type Copy, maskedCopy, REPRODUCTION } from '../../commands/exports/copies.js';
import { fetchFile } from '../../commands/exports/fetch-file.js';
import { EXPORT_PARAMETERS, issueFile } from '../../commands/exports/issue-file.js';
import { text } from '../../domain/values/fields/columns.js';
import { type Fault, type Outcome, orThrow, refuse } from '../../domain/values/refusal.js';
import { draftInto, PendingFile } from '../files/drafts.js';
import { checkWritable } from '../files/outputs.js';

type Untyped = Readonly<Record<string, unknown>>;

export const EXPORT = {
  name: issueFile.name,
  summary: 'Issue an interface file and record that it was, or with --id make an issued one again',
  example: issueFile.example,
  parameters: {
    ...EXPORT_PARAMETERS,
    name: optional(EXPORT_PARAMETERS.name) as Parameter<unknown, (typeof EXPORT_PARAMETERS.name)['given']> & {
      readonly optional: true;
    },
    out: optional(value('FILE', 'where to write it', text(4096))),
    id: optional(REPRODUCTION.parameters.id),
    masked: toggle('write a copy with stars for SSNs and account numbers, and record nothing'),
  },
};

export type Exported = Omit<Copy, 'sha256'> & { readonly sha256?: string; readonly warnings: readonly Fault[] };

function refuseAny(names: readonly string[], given: Untyped, mode: string): void {
  const stray = names.find((name) => given[name] !== undefined);
  if (stray)
    orThrow(refuse('usage', `${mode} does not go with ${stray === 'name' ? 'NAME' : flagOf(stray)}`, 'leave one out'));
}

async function produce(connection: Connection, { id, masked, ...given }: Untyped): Promise<Receipt<Exported>> {
  const unrecorded = (copy: Copy): Receipt<Exported> => ({
    status: 'unchanged',
    position: copy.position,
    result: { ...copy, warnings: [], events: 0 },
  });
  if (id !== undefined) {
    const { name, reason, ...others } = { ...given, masked } as Untyped;
    refuseAny(Object.keys(others), others, '--id');
    const named = (copy: Copy): Outcome<Copy> =>
      (name ?? copy.name) === copy.name
        ? E.right(copy)
        : refuse('bad-value', `file ${id} is ${copy.name}`, 'leave out NAME');
    return unrecorded(orThrow(await fetchFile(connection, { id, reason }, named)));
  }
  if (masked) {
    refuseAny(Object.keys(WRITE_PARAMETERS), given, '--masked');
    return unrecorded(orThrow(await maskedCopy(connection, given)));
  }
  const receipt = orThrow(await execute(connection, issueFile, given));
  if (receipt.status === 'dry-run' || receipt.result.sha256 !== undefined) return receipt;
  // An earlier run issued it, so nothing has been written yet.
  const copy = orThrow(await fetchFile(connection, { id: receipt.result.id, reason: given.reason }));
  return { ...receipt, result: { ...receipt.result, ...copy } };
}

/** The file takes its name only once its issue is durable, so none that the log lacks can be sent. */
export async function exportFile(connection: Connection, { out, ...given }: Untyped = {}): Promise<Receipt<Exported>> {
  if (out === undefined && !given.dryRun) orThrow(refuse('usage', '--out is missing', 'say where to write the file'));
  if (out !== undefined) checkWritable(String(out));
  if (given.dryRun) return produce(connection, given);
  const file = new PendingFile(String(out));
  try {
    const receipt = await produce({ ...connection, draft: draftInto(file.begin) }, given);
    try {
      file.keep();
      return receipt;
    } catch (error) {
      if (receipt.status !== 'recorded') throw error;
      const warning = {
        cause: `the file is issued, but ${out} could not be written`,
        remedy: `run export --id ${receipt.result.id}`,
      };
      return { ...receipt, result: { ...receipt.result, warnings: [warning] } };
    }
  } finally {
    file.discard();
  }
}
