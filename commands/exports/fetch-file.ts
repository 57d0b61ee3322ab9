import * as E from 'fp-ts/lib/Either.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import { text } from '../../domain/values/fields/columns.js';
import type { Outcome } from '../../domain/values/refusal.js';
import type { Connection } from '../core/connection.js';
import { command, type Decision, type Result } from '../core/declarations.js';
import { execute } from '../core/execute.js';
import { value } from '../core/parameters.js';
import { type Copy, REPRODUCTION, reproduce } from './copies.js';
import { FETCH_COMMAND } from './issues.js';
import { exportOf } from './make-file.js';

const noteFetch = command({
  ...REPRODUCTION,
  name: FETCH_COMMAND,
  summary: '',
  example: '',
  parameters: { ...REPRODUCTION.parameters, name: value('NAME', 'the file', text()) },
  *decide({ id, name }): Decision<Result> {
    yield { subject: ACCESS_SUBJECTS.secrets, type: 'FileFetched', data: { file: Number(id), name } };
    return E.right({ warnings: [] });
  },
});

/** Makes an issued file again, and records who had it if its secrets are open. The draft is theirs only on a Right. */
export async function fetchFile(
  connection: Connection,
  given: Readonly<Record<string, unknown>>,
  check: (copy: Copy) => Outcome<Copy> = E.right,
): Promise<Outcome<Copy>> {
  const { reason, ...asked } = given;
  const copy = E.flatMap(await reproduce(connection, asked), check);
  if (E.isLeft(copy) || !exportOf(copy.right).secrets) return copy;
  const { id, name } = copy.right;
  return E.flatMap(await execute(connection, noteFetch, { id, name, reason }), () => copy);
}
