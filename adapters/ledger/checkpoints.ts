import { existsSync } from 'node:fs';
import * as E from 'fp-ts/lib/Either.js';
import { decodeInput, output } from '../../commands/core/parameters.js';
import type { Ports } from '../../commands/core/ports.js';
import type { NotedHead } from '../../commands/integrity/signed-head.js';
import { readSignedHead, type SignedHead } from '../../commands/integrity/signed-head.js';
import { AGAINST, checkpoint, UPKEEP } from '../../commands/integrity/upkeep.js';
import { orThrow } from '../../domain/values/refusal.js';
import { writeWhole } from '../files/drafts.js';
import { readText, withFilesRead } from '../files/sources.js';
import { inputOf } from './proofs.js';

export const CHECKPOINT = {
  ...UPKEEP.checkpoint,
  parameters: {
    ...UPKEEP.checkpoint.parameters,
    out: output('the file to write; without it, the checkpoint is printed'),
  },
};

/** The checkpoint that an input names, if any. */
export async function checkpointIn(given: object): Promise<SignedHead | undefined> {
  const { against } = orThrow(decodeInput(AGAINST, orThrow(await withFilesRead(AGAINST, { ...given }))));
  return against === undefined ? undefined : orThrow(readSignedHead(against));
}

/** A checkpoint already at `out` is evidence, so it gives way only to one that proves all that it did. */
export async function makeCheckpoint(ports: Ports, given: object): Promise<NotedHead> {
  const { out, after: text } = await inputOf(CHECKPOINT.parameters, given);
  const after = text === undefined ? undefined : orThrow(readSignedHead(text));
  await ports.store.catchUp?.();
  if (out === undefined) return checkpoint(ports, undefined, after);
  const earlier = existsSync(out) ? E.flatMap(await readText(out), readSignedHead) : undefined;
  return writeWhole(out, (file) => {
    const head = checkpoint(ports, earlier && E.isRight(earlier) ? earlier.right : undefined, after);
    file.begin()(`${JSON.stringify(head, null, 2)}\n`);
    return head;
  });
}
