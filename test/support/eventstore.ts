import { onTestFinished } from 'vitest';
import { standIn } from './eventstore-stand-in.mjs';

export async function eventStore(options = {}) {
  const server = await standIn(options);
  onTestFinished(server.close);
  return server;
}
