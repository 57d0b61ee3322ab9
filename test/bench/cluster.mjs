// Cluster mode against the tests' stand-in for EventStoreDB, which keeps its events in memory and replicates nothing.
import { join } from 'node:path';
import { moveLedger, openLedger } from '../../dist/adapters/library/index.js';
import { compute, must, singleCommands } from './ledger.mjs';
import { started } from './service.mjs';
import { timed } from './timing.mjs';

const STAND_IN = new URL('../support/eventstore-stand-in.mjs', import.meta.url);

export async function againstStandIn(given) {
  const { root, folder, commands, periodEnds } = given;
  const program = `console.log((await (await import('${STAND_IN}')).standIn()).url)`;
  const server = await started(process.execPath, ['--input-type=module', '-e', program], 'stdout', /(esdb:\S+)\n/);
  try {
    const options = { eventstoreUrl: server.found, keyFile: join(folder, 'ledger.key') };
    await moveLedger(folder, { to: 'cluster' }, options);
    const computes = [];
    for (const periodEnd of periodEnds) computes.push((await compute({ ...given, options, periodEnd })).ms);
    const single = await singleCommands({ ...given, options, commands, callers: 1, label: 'CLUSTER' });
    const { ms, value: follower } = await timed(() => openLedger(join(root, 'follower'), options));
    const { ok, events } = await follower.verify();
    follower.close();
    must(ok, "the new node's copy verifies");
    return { computes, single, join: { ms, count: events } };
  } finally {
    await server.stop();
  }
}
