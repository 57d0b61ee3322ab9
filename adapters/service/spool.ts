import { createCipheriv, createDecipheriv, randomBytes, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { orRefuse } from '../ledger/stores.js';

const [CIPHER, IV] = ['aes-256-ctr', new Uint8Array(16)];
const [CHUNK, POLL_MS] = [1 << 16, 20];

/** What another thread needs to write to a spool. */
export interface SpoolEnd {
  readonly fd: number;
  readonly key: Uint8Array;
}

export function spoolWriter({ fd, key }: SpoolEnd): (piece: string | Uint8Array) => void {
  const cipher = createCipheriv(CIPHER, key, IV);
  return (piece) => orRefuse('the download', () => writeFileSync(fd, cipher.update(piece)));
}

/**
 * A file without a name between the thread that makes a download and its caller, so that a slow caller costs neither
 * memory nor that thread's time. A bank file has open account numbers, so it is encrypted with a key of its own.
 */
export class Spool {
  readonly end: SpoolEnd;

  private constructor(private readonly file: FileHandle) {
    this.end = { fd: file.fd, key: randomBytes(32) };
  }

  static async inFolder(folder: string): Promise<Spool> {
    const path = join(folder, `download-${randomUUID()}`);
    const file = await open(path, 'wx+', 0o600).catch((error) =>
      orRefuse('the download', () => {
        throw error;
      }),
    );
    await unlink(path);
    return new Spool(file);
  }

  /** Follows the writer until `written` settles, and fails if that does. */
  async *read(written: Promise<unknown>): AsyncIterable<Buffer> {
    const [decipher, buffer] = [createDecipheriv(CIPHER, this.end.key, IV), Buffer.alloc(CHUNK)];
    for (let [offset, isWhole] = [0, false]; ; ) {
      const { bytesRead } = await this.file.read(buffer, 0, CHUNK, offset);
      offset += bytesRead;
      if (bytesRead > 0) yield decipher.update(buffer.subarray(0, bytesRead));
      else if (isWhole) return;
      else isWhole = await Promise.race([written.then(() => true), sleep(POLL_MS, false)]);
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}
