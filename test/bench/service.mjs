import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { connect, headers } from 'nats';
import { subscribe } from '../../dist/adapters/library/index.js';
import { someEmployee } from './campus.mjs';
import { quantile, seconds, timed, verdict } from './timing.mjs';

const BIN = fileURLToPath(new URL('../../dist/adapters/cli/main.js', import.meta.url));
const [COMMANDS, CALLERS, CLIENTS, QUIET_MS] = [4000, 64, 16, 5000];
const FEEDS = ['edb', 'par', 'balances', 'ucrs'];

export async function singleCommands(ledger, folder, size) {
  const db = new Database(join(folder, 'bare-commits.db'));
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE events (payload TEXT)');
  const insert = db.prepare('INSERT INTO events VALUES (?)');
  const bare = await timed(() => Array.from({ length: COMMANDS }, () => insert.run('x'.repeat(1200))));
  db.close();
  let turn = 0;
  const rateWith = async (callers) => {
    const last = turn + COMMANDS;
    const caller = async () => {
      while (turn < last) {
        const file = [{ employee_id: someEmployee(size, ++turn), name: `SAMPLE,TURN ${turn}` }];
        if ((await ledger.import({ kind: 'employees', file })).status !== 'recorded')
          throw new Error('nothing changed');
      }
    };
    return Math.round((1000 * COMMANDS) / (await timed(() => Promise.all(Array.from({ length: callers }, caller)))).ms);
  };
  const [alone, together] = [await rateWith(1), await rateWith(CALLERS)];
  const share = alone / ((1000 * COMMANDS) / bare.ms);
  console.log(
    `durable single commands, one caller: ${alone} a second, ${Math.round(100 * share)}% of ${Math.round(alone / share)} bare durable inserts (at least 40%: ${verdict(share >= 0.4)})`,
  );
  console.log(
    `durable single commands, ${CALLERS} callers: ${together} a second (at least 2000: ${verdict(together >= 2000)})`,
  );
}

async function started(command, args, output, pattern) {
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
  const after = (await ledger.showSubsystems()).position - 5;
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
  if (label)
    console.log(
      `HTTP as-of reads, ${label} (${seconds(ms)}): ${Math.round((1000 * times.length) / ms)} a second, median ${median.toFixed(1)} ms, p99 ${p99.toFixed(1)} ms (under 25: ${verdict(p99 < 25)})`,
    );
}

export async function overTheService(ledger, root, size, periodEnd) {
  const folder = join(root, 'campus');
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
    await readsDuring(sleep(QUIET_MS), call, size);
    await readsDuring(sleep(QUIET_MS), call, size, 'alone');
    await readsDuring(call('/v1/commands/compute', { cycle: 'MO', periodEnd }), call, size, 'during a compute');
    const { ms } = await timed(async () => {
      while ((await published()) < 3 * size) await sleep(100);
    });
    console.log(
      `published, ${3 * size} messages: ${seconds(ms)} after the commit (within 10 s: ${verdict(ms <= 10_000)})`,
    );
  } finally {
    await server?.stop();
    await nats?.close();
    await broker.stop();
  }
}
