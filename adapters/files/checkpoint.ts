import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import * as t from 'io-ts';
import type { Change } from '../../commands/queries/feeds/change.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';

const Checkpoint = t.intersection([
  t.type({ position: t.number }),
  t.partial({ hash: t.string, within: t.string, sequence: t.number }),
]);

/** The place of the last change handled, in the log and on the NATS stream. */
export type Checkpoint = t.TypeOf<typeof Checkpoint>;

export interface Delivery {
  readonly change: Change;
  readonly checkpoint: Checkpoint;
}

export interface CheckpointStore {
  load(): Checkpoint | undefined | Promise<Checkpoint | undefined>;
  save(checkpoint: Checkpoint): void | Promise<void>;
}

function onFile<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    return orThrow(
      refuse(
        'bad-file',
        `the checkpoint ${path} cannot be used: ${(error as Error).message}`,
        'check the path, and the space on its disk',
      ),
    );
  }
}

/** It names its projection: taken for another's, it would skip changes. */
export const checkpointFile = (path: string, projection: string): CheckpointStore => ({
  load: () =>
    onFile(path, () => {
      if (!existsSync(path)) return undefined;
      const { projection: own, ...saved } = JSON.parse(readFileSync(path, 'utf8'));
      if (own !== projection || !Checkpoint.is(saved)) throw new Error(`it is not a checkpoint of ${projection}`);
      return saved;
    }),
  save: (checkpoint) =>
    onFile(path, () => {
      writeFileSync(`${path}.part`, JSON.stringify({ projection, ...checkpoint }));
      renameSync(`${path}.part`, path);
    }),
});
