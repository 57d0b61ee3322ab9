import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { connect, headers } from 'nats';
import { expect, onTestFinished, test } from 'vitest';
import { subscribe } from '../../adapters/library/index.js';
import { cliOn, node } from '../support/cli.js';
import { emptyFolder, freshLedger, ID, refusalOf } from '../support/ledger.js';
import { natsServer } from '../support/nats.js';
import { hireMany, running, served, tokenFor, until } from '../support/service.js';

const linesOf = (text) =>
  text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

async function all(projection, options) {
  const changes = [];
  for await (const change of subscribe(projection, { ...options, untilCaughtUp: true })) changes.push(change);
  return changes;
}

const untilPublished = (server, token) =>
  until(async () => /^payledger_publisher_lag_events 0$/m.test((await server.as(token).call('/metrics')).body));

test('with the publisher and the server killed in mid-stream, a subscriber still rebuilds every projection', async () => {
  const [nats, ledger] = [await natsServer(), await freshLedger()];
  await hireMany(ledger, 600);
  const token = await tokenFor(ledger, 'operator');
  const serve = () => served(ledger.folder, '--nats-url', nats.url);
  const { seen } = running(['subscribe', 'par', '--nats-url', nats.url]);
  const received = () => seen.stdout.split('\n').length - 1;
  let server = await serve();
  await ledger.pay('MO', '2026-01-31');
  await until(() => received() > 0);
  await server.stop();
  await ledger.pay('MO', '2026-02-28');
  server = await serve();
  await until(() => received() > 600);
  await nats.kill();
  expect((await server.as(token).post('compute', { cycle: 'MO', periodEnd: '2026-03-31' })).body.paid).toBe(600);
  await ledger.cancel({ employeeId: ID, par: 1 });
  await serve();
  await nats.start();
  await untilPublished(server, token);
  await until(() => received() >= 1801);
  expect(linesOf(seen.stdout).map(({ row }) => row)).toEqual(
    (await ledger.showPar()).rows.sort((a, b) => a.position - b.position),
  );
  const stored = {
    edb: ledger.showEmployee(),
    balances: ledger.showBalances(),
    ucrs: ledger.showUcrs({ month: '2026-04' }),
  };
  for (const [projection, answer] of Object.entries(stored)) {
    const changes = await all(projection, { natsUrl: nats.url });
    const latest = changes
      .filter(({ row }) => (row.month ?? '2026-04') === '2026-04')
      .map(({ employeeId, row }) => [employeeId, row]);
    // A row's limits in force are those of its moment, and pay moves their totals without changing the record.
    const comparable = (rows) => rows.map(({ deferralLimits: _, ...row }) => row);
    expect(comparable([...new Map(latest).values()])).toEqual(comparable((await answer).rows));
  }
  // The helper passes over a repeat, so the stream itself is counted too.
  const client = await connect({ servers: nats.url });
  onTestFinished(() => client.close());
  let changes = 0;
  for (const projection of ['edb', 'par', 'balances', 'ucrs'])
    changes += (await all(projection, { ledger: ledger.folder })).length;
  expect((await (await client.jetstreamManager()).streams.info('PAYLEDGER_03')).state.messages).toBe(changes);
});

test('commands and queries by request, under the same tokens and switches', async () => {
  const [nats, ledger] = [await natsServer(), await freshLedger()];
  await ledger.hire();
  const [operator, auditor] = [await tokenFor(ledger, 'operator'), await tokenFor(ledger, 'auditor')];
  await served(ledger.folder, '--nats-url', nats.url);
  const client = await connect({ servers: nats.url });
  onTestFinished(() => client.close());
  const request = async (subject, token, body) => {
    const own = headers();
    if (token) own.set('Authorization', `Bearer ${token}`);
    const reply = await client.request(`payledger.03.${subject}`, JSON.stringify(body), {
      headers: own,
      timeout: 60_000,
    });
    return { code: reply.headers.get('Ledger-Code'), body: reply.json() };
  };
  const compute = (token) => request('commands.compute', token, { cycle: 'MO', periodEnd: '2026-01-31' });
  expect((await until(() => compute().catch(() => undefined))).code).toBe('401');
  expect([(await compute(auditor)).code, (await compute(operator)).body.paid]).toEqual(['403', 1]);
  expect((await ledger.entries()).at(-1).actor).toBe('operator');
  const pars = () => request('queries.show-par', auditor, { employeeId: ID });
  expect([(await pars()).body, (await request('commands.retro', operator, 'text')).code]).toEqual([
    await ledger.pars(),
    '400',
  ]);
  await ledger.load('approvals', [{ rule: 'raise' }]);
  const file = [{ employee_id: ID, distribution: '11', rate: '6000' }];
  const raise = await request('commands.import', operator, { kind: 'distributions', file });
  expect([raise.code, raise.body.rules]).toEqual(['202', ['raise']]);
  await ledger.disableSubsystem({ subsystem: 'PI' });
  expect([(await pars()).code, (await pars()).body.code]).toEqual(['503', 'subsystem-disabled']);
});

test("the guide's downstream program resumes from its checkpoint, and another ledger cannot join the stream", async () => {
  const [nats, ledger, folder] = [await natsServer(), await freshLedger(), emptyFolder()];
  await ledger.hire();
  const token = await tokenFor(ledger, 'auditor');
  const server = await served(ledger.folder, '--nats-url', nats.url);
  writeFileSync(
    join(folder, 'main.mjs'),
    /```js\n([\s\S]*?)```/.exec(readFileSync('docs/guides/following.md', 'utf8'))[1],
  );
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules', 'payledger'));
  const printed = [];
  for (const periodEnd of ['2026-01-31', '2026-02-28', '2026-02-28']) {
    await ledger.pay('MO', periodEnd);
    await untilPublished(server, token);
    const { status, stdout, stderr } = await node(['main.mjs'], { cwd: folder, env: { NATS_URL: nats.url } });
    printed.push([status, stdout + stderr]);
  }
  expect(printed).toEqual([
    [0, `${ID} 2026-01-31 5000.00\n`],
    [0, `${ID} 2026-02-28 5000.00\n`],
    [0, ''],
  ]);
  expect(
    (await refusalOf(all('edb', { natsUrl: nats.url, checkpoint: join(folder, 'program.checkpoint') }))).code,
  ).toBe('bad-file');
  const other = await served((await freshLedger()).folder, '--nats-url', nats.url);
  await until(() => other.seen.stderr.includes("holds another ledger's changes"));
});

test('without NATS, subscribe follows the folder', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const follow = async () => {
    const { stdout } = await cliOn(ledger.folder).ok(
      'subscribe',
      'edb',
      '--until-caught-up',
      '--checkpoint',
      join(ledger.folder, 'place'),
    );
    return linesOf(stdout).map(({ type, row }) => `${type} ${row.distributions.length}`);
  };
  expect([await follow(), await follow()]).toEqual([['EmployeeHired 0', 'AppointmentSet 0', 'DistributionSet 1'], []]);
});
