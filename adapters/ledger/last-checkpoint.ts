import { randomUUID } from 'node:crypto';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as E from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { CheckpointMemo } from '../../commands/core/ports.js';

const Taken = t.exact(
  t.type({ position: t.Int, hash: t.string, signedAt: t.refinement(t.string, (text) => Date.parse(text) > 0) }),
);

/** It is only a reminder. A folder that cannot be written, as an auditor's may be, still gives its checkpoint. */
export function checkpointMemoIn(folder: string): CheckpointMemo {
  const file = join(folder, 'ledger.last-checkpoint');
  return {
    read() {
      const read = E.tryCatch(() => JSON.parse(readFileSync(file, 'utf8')), String);
      return E.isRight(read) && Taken.is(read.right) ? read.right : undefined;
    },
    write({ position, hash, signedAt }) {
      const draft = `${file}.${randomUUID()}`;
      const written = E.tryCatch(() => {
        writeFileSync(draft, `${JSON.stringify({ position, hash, signedAt })}\n`);
        renameSync(draft, file);
      }, String);
      if (E.isLeft(written)) E.tryCatch(() => rmSync(draft, { force: true }), String);
    },
  };
}
