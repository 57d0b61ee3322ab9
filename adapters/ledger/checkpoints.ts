import { existsSync } from 'node:fs';
import * as E from 'fp-ts/lib/Either.js';
import { output } from '../../commands/core/parameters.js';
import type { Ports } from '../../commands/core/ports.js';
import type { NotedHead } from '../../commands/integrity/signed-head.js';
import { readSignedHead, type SignedHead } from '../../commands/integrity/signed-head.js';
import { checkpoint, UPKEEP } from '../../commands/integrity/upkeep.js';
import type { Scope } from '../../commands/integrity/verify.js';
import { orThrow } from '../../domain/values/refusal.js';
import { writeWhole } from '../files/drafts.js';
import { readText } from '../files/sources.js';
import { inputOf } from './proofs.js';

export const CHECKPOINT = {
  ...UPKEEP.checkpoint,
  parameters: {
    ...UPKEEP.checkpoint.parameters,
    out: output('the file to write; without it, the checkpoint is printed'),
  },
};

/** The checkpoints that an input names, if any. */
export async function checkpointsIn(given: object): Promise<Scope> {
  const { against, since } = await inputOf(UPKEEP.verify.parameters, given);
  const read = (text: string | undefined): SignedHead | undefined =>
    text === undefined ? undefined : orThrow(readSignedHead(text));
  return { against: read(against), since: read(since) };
}

/** A checkpoint already at `out` is evidence, so it gives way only to one that proves all that it did. */
async function signAndWrite(ports: Ports, given: object): Promise<NotedHead> {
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

/** It is remembered only once it has been written. */
export async function makeCheckpoint(ports: Ports, given: object): Promise<NotedHead> {
  const head = await signAndWrite(ports, given);
  ports.checkpointMemo?.write(head);
  return head;
}
