import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect, headers } from 'nats';
import { subscribe } from '../../dist/adapters/library/index.js';
import { someEmployee } from './campus.mjs';
import { BIN, onLedger } from './ledger.mjs';
import { quantile, seconds, timed, verdict } from './timing.mjs';

const [CLIENTS, QUIET_MS] = [16, 5000];
const FEEDS = ['edb', 'par', 'balances', 'ucrs'];

export async function started(command, args, output, pattern) {
  const stdio = ['ignore', output === 'stdout' ? 'pipe' : 'ignore', output === 'stderr' ? 'pipe' : 'ignore'];
  const child = spawn(command, args, { stdio, env: { PATH: `${process.env.PATH}:/usr/sbin` } });
  let text = '';
  const found = await new Promise((resolve, reject) => {
    child.on('error', reject).on('exit', () => reject(new Error(`${command} ended`)));
    child[output].on('data', (more) => {
      text += more;
      if (pattern.test(text)) resolve(pattern.exec(text)[1]);
    });
  });
  return { found, stop: () => child.kill() && once(child, 'exit') };
}

/** The stream starts with the ledger's last change, so that what is timed is one compute and not all history. */
async function streamFromHere(nats, ledger, folder) {
  const manager = await nats.jetstreamManager();
  await manager.streams.add({ name: 'PAYLEDGER_03', subjects: FEEDS.map((feed) => `payledger.03.${feed}.*`) });
  const file = [{ employee_id: someEmployee(1, 0), federal_extra: '1' }];
  const after = (await ledger.import({ kind: 'employees', file })).position - 2;
  let last;
  for await (last of subscribe('edb', { ledger: folder, after, untilCaughtUp: true }));
  const own = headers();
  own.set('Ledger-Position', String(last.position));
  own.set('Ledger-Hash', last.hash);
  await nats.jetstream().publish(`payledger.03.edb.${last.employeeId}`, JSON.stringify(last), { headers: own });
  return async () => (await manager.streams.info('PAYLEDGER_03')).state.messages - 1;
}

function clientOf(url, token) {
  const agent = new Agent({ keepAlive: true });
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  return (path, body) =>
    new Promise((resolve, reject) => {
      const answered = (response) =>
        response.statusCode === 200
          ? response.resume().on('end', resolve)
          : reject(new Error(`${path}: ${response.statusCode}`));
      request(url + path, { agent, headers, method: body ? 'POST' : 'GET' }, answered)
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
}

/** Each client sends its next read as soon as it has an answer, until `work` is done. */
async function readsDuring(work, call, size, label) {
  const times = [];
  let [done, turn] = [false, 0];
  const client = async () => {
    while (!done)
      times.push((await timed(() => call(`/v1/employees/${someEmployee(size, turn++)}?asOf=2026-03-15`))).ms);
  };
  const clients = Array.from({ length: CLIENTS }, client);
  const { ms } = await timed(() => work);
  done = true;
  await Promise.all(clients);
  const [median, p99] = [0.5, 0.99].map((share) => quantile(times, share));
  return `HTTP as-of reads, ${label} (${seconds(ms)}): ${Math.round((1000 * times.length) / ms)} a second, median ${median.toFixed(1)} ms, p99 ${p99.toFixed(1)} ms (under 25: ${verdict(p99 < 25)})`;
}

export const overTheService = onLedger(async (ledger, { root, folder, size, periodEnd }) => {
  const broker = await started(
    'nats-server',
    ['-a', '127.0.0.1', '-p', '-1', '-js', '-sd', join(root, 'nats')],
    'stderr',
    /connections on (\S+)[\s\S]*is ready/,
  );
  let [server, nats] = [];
  try {
    nats = await connect({ servers: broker.found });
    const published = await streamFromHere(nats, ledger, folder);
    const { token } = (await ledger.createToken({ name: `bench-${periodEnd}`, role: 'operator' })).result;
    const flags = ['--port', '0', '--ledger', folder, '--nats-url', broker.found];
    server = await started(process.execPath, [BIN, 'serve', ...flags], 'stdout', /(http:\S+)\n/);
    const call = clientOf(server.found, token);
    await readsDuring(sleep(QUIET_MS), call, size, 'warming up');
    const lines = [
      await readsDuring(sleep(QUIET_MS), call, size, 'alone'),
      await readsDuring(call('/v1/commands/compute', { cycle: 'MO', periodEnd }), call, size, 'during a compute'),
    ];
    const { ms } = await timed(async () => {
      while ((await published()) < 3 * size) await sleep(100);
    });
    lines.push(
      `published, ${3 * size} messages: ${seconds(ms)} after the commit (within 10 s: ${verdict(ms <= 10_000)})`,
    );
    return { lines };
  } finally {
    await server?.stop();
    await nats?.close();
    await broker.stop();
  }
});
