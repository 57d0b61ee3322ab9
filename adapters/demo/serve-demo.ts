import { randomBytes } from 'node:crypto';
import { createToken } from '../../commands/access/tokens.js';
import { execute } from '../../commands/core/execute.js';
import { orThrow, RefusedError } from '../../domain/values/refusal.js';
import { connectTo } from '../ledger/folder.js';
import type { OpenOptions } from '../ledger/open-options.js';
import { serveFolder } from '../serve/serve.js';
import type { Serving } from '../serve/serve-options.js';

const A_DAY_MS = 86_400_000;

async function newToken(folder: string, options: OpenOptions): Promise<string | undefined> {
  const connection = connectTo(folder, options);
  const [name, expires] = [`demo-${randomBytes(3).toString('hex')}`, new Date(Date.now() + A_DAY_MS).toISOString()];
  const granted = await execute(connection, createToken, { name, role: 'operator', expires }).finally(() =>
    connection.store.close(),
  );
  return orThrow(granted).result.token;
}

/** On loopback. Where no port is asked for and the usual one is taken, any free one serves. */
export async function serveDemo(
  folder: string,
  port: unknown,
  options: OpenOptions,
): Promise<Serving & { link: string }> {
  const token = await newToken(folder, options);
  const serving = await serveFolder(folder, { port, quiet: true }, options).catch((error: unknown) => {
    if (port !== undefined || !(error instanceof RefusedError)) throw error;
    return serveFolder(folder, { port: 0, quiet: true }, options);
  });
  return { ...serving, link: `${serving.url}/#token=${token}` };
}
