import { connect, headers } from 'nats';
import { onTestFinished } from 'vitest';
import { subscribe } from '../../adapters/library/index.js';

/** All that there is now. With `refusals`, one that ends the feed is put there. */
export async function changesOf(projection, options, refusals = undefined) {
  const changes = [];
  try {
    for await (const change of subscribe(projection, { ...options, untilCaughtUp: true })) changes.push(change);
  } catch (error) {
    if (!refusals || !error.refusal) throw error;
    refusals.push(error.refusal.cause);
  }
  return changes;
}

/** A server-sent feed through the position `head`, with the last id that it gave. */
export async function sentThrough(response, head) {
  const changes = [];
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const blocks = (text + chunk).split('\n\n');
    text = blocks.pop();
    for (const block of blocks) {
      const [id, data] = [/^id: (.*)$/m.exec(block)?.[1], /^data: (.*)$/m.exec(block)?.[1]];
      if (data) changes.push(JSON.parse(data));
      else if (new RegExp(`^${head}(\\.\\w+)?$`).test(id)) return { changes, id };
    }
  }
  throw new Error(`the feed ended: ${text} ${JSON.stringify(changes.at(-1))}`);
}

/** What a downstream keeps: the last row of each key. */
export function keep(changes, kept = new Map()) {
  for (const { key, row } of changes)
    if (row === null) kept.delete(JSON.stringify(key));
    else kept.set(JSON.stringify(key), row);
  return kept;
}

export async function natsClient({ url }) {
  const client = await connect({ servers: url });
  onTestFinished(() => client.close());
  const request = async (subject, token, body = {}) => {
    const own = headers();
    if (token) own.set('Authorization', `Bearer ${token}`);
    const reply = await client.request(`payledger.03.${subject}`, JSON.stringify(body), {
      headers: own,
      timeout: 60_000,
    });
    return { code: reply.headers.get('Ledger-Code'), cursor: reply.headers.get('Ledger-Cursor'), body: reply.json() };
  };
  return { client, request, manager: await client.jetstreamManager() };
}
