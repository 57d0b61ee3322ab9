import { createHash, randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type { StartFile } from '../../commands/core/ports.js';
import { RefusedError, refusal } from '../../domain/values/refusal.js';
import { checkWritable } from './outputs.js';
import { cannotRead } from './sources.js';

const CHUNK = 1 << 16;

/** Gathers small writes into chunks, and digests them on their way to `take`. */
export const draftInto =
  (begin: () => (bytes: Buffer) => void): StartFile =>
  (encoding) => {
    const [take, hash] = [begin(), createHash('sha256')];
    let [pending, bytes] = ['', 0];
    const flush = (): void => {
      const chunk = Buffer.from(pending, encoding);
      hash.update(chunk);
      take(chunk);
      [pending, bytes] = ['', bytes + chunk.length];
    };
    return {
      write(text) {
        pending += text;
        if (pending.length >= CHUNK) flush();
      },
      end() {
        flush();
        return { sha256: hash.digest('hex'), bytes };
      },
    };
  };

export const DISCARDED: StartFile = draftInto(() => () => undefined);

/** A file that appears at its path whole or not at all, and that only its owner can read. */
export class PendingFile {
  /** Where it is until it is kept. */
  readonly part: string;
  private fd: number | undefined;

  constructor(readonly path: string) {
    this.part = `${path}.${randomBytes(4).toString('hex')}.part`;
  }

  /** Starts the file, afresh if it was begun before. */
  readonly begin = (): ((bytes: Uint8Array | string) => void) => {
    this.discard();
    const fd = this.guarded(() => openSync(this.part, 'wx', 0o600));
    this.fd = fd;
    return (bytes) => this.guarded(() => writeFileSync(fd, bytes));
  };

  keep(): void {
    this.guarded(() => {
      if (this.fd !== undefined) fsyncSync(this.fd);
      renameSync(this.part, this.path);
    });
  }

  /** Must follow, kept or not. */
  discard(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
    rmSync(this.part, { force: true });
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      const cause = `${this.path} cannot be written: ${(error as Error).message}`;
      throw new RefusedError(refusal('bad-file', cause, 'check the path, and the space on its disk'));
    }
  }
}

export async function writeWhole<T>(path: string, work: (file: PendingFile) => T | Promise<T>): Promise<T> {
  checkWritable(path);
  const file = new PendingFile(path);
  try {
    const result = await work(file);
    file.keep();
    return result;
  } finally {
    file.discard();
  }
}

/** A file of any size, with a character for each byte. */
export function* piecesOf(path: string): Iterable<string> {
  const buffer = Buffer.alloc(CHUNK);
  let fd: number | undefined;
  try {
    fd = openSync(path, 'r');
    for (let read = readSync(fd, buffer); read > 0; read = readSync(fd, buffer))
      yield buffer.toString('latin1', 0, read);
  } catch (error) {
    throw new RefusedError(cannotRead(path, error));
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
