import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connectTo, initFolder } from '../../adapters/ledger/folder.js';
import { ledgerOn } from '../../adapters/ledger/ledger.js';
import { RefusedError } from '../../domain/values/refusal.js';
import { emptyFolder, ID, OTHER, withShorthands } from '../support/ledger.js';
import { Model } from '../support/model.js';

// docs/internals/contributing.md says how to run it for longer, and how to replay a failure.
const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 8) }, (_, index) => FIRST_SEED + index);
const STEPS = 150;

const IDS = [ID, OTHER];
const HOUR = 3_600_000_000;
/** After any real clock, so that the simulated one alone decides what is the future. */
const START = Date.parse('2100-06-01T00:00:00Z') * 1000;
const LAST_PERIOD = 34;
const iso = (micros) =>
  `${new Date(Math.floor(micros / 1000)).toISOString().slice(0, -1)}${String(micros % 1000).padStart(3, '0')}Z`;
const periodEnd = (period) => new Date(Date.UTC(2025, period + 1, 0)).toISOString().slice(0, 10);

const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const KINDS = [
  'name',
  'name',
  'name',
  'rate',
  'time',
  'time',
  'compute',
  'compute',
  'cancel',
  'retry',
  'reuse',
  'rebuild',
  'rotate',
];
const step = fc.record({
  kind: fc.constantFrom(...KINDS),
  id: fc.constantFrom(...IDS),
  choice: between(0, 999),
  hoursBack: sometimes(between(-3, 60)),
  insert: fc.boolean(),
  /** The clock moves either way before each step, or stands still. */
  hoursOn: fc.oneof(between(0, 4), between(-12, 12)),
  /** The process dies at this write, or once it has committed and before it answers. */
  crash: fc.oneof(fc.constant(undefined), fc.constant(undefined), between(1, 8), fc.constant('unanswered')),
  look: fc.record({ hoursBack: sometimes(between(0, 80)), commitsBack: sometimes(between(0, 30)) }),
});

class Crash extends Error {}

/** A real ledger, with a clock and a storage that the simulation controls. */
function boot(folder, world) {
  const connection = connectTo(folder);
  const { store } = connection;
  const failing = (writer) => {
    let writes = 0;
    const counted =
      (name) =>
      (...given) => {
        if (++writes === world.crash) throw new Crash();
        return writer[name](...given);
      };
    const own = Object.fromEntries(['append', 'putCell', 'putSnapshot'].map((name) => [name, counted(name)]));
    return new Proxy(writer, { get: (_, name) => own[name] ?? writer[name].bind(writer) });
  };
  const write = async (work) => {
    const outcome = await store.write((writer, before) => work(failing(writer), before));
    if (world.crash === 'unanswered') throw new Crash();
    return outcome;
  };
  const ports = { store: { read: () => store.read(), close: () => store.close(), write }, now: () => iso(world.now) };
  return withShorthands(ledgerOn({ ...connection, ...ports }), folder);
}

/** A step as the model takes it, and as the ledger does. */
function commandOf({ kind, id, choice, hoursBack, insert }, world, key) {
  const load = (file, row, options) => (ledger) =>
    ledger.import({ kind: file, file: [{ employee_id: id, ...row }], key, ...options });
  const period = periodEnd(world.period);
  if (kind === 'compute') return [{ kind }, (ledger) => ledger.compute({ cycle: 'MO', periodEnd: period, key })];
  if (kind === 'time')
    return [
      { kind, id, amount: choice + 1 },
      load('time', { code: 'FT', dos: 'BYN', period_end: period, amount: String(choice + 1) }),
    ];
  if (kind === 'cancel') {
    const par = 1 + (choice % (world.period + 2));
    return [{ kind, id, par }, (ledger) => ledger.cancel({ employeeId: id, par, key })];
  }
  const stamp = hoursBack === undefined ? undefined : world.now - hoursBack * HOUR;
  const options = { enteredAt: stamp && iso(stamp), insert, reason: 'simulated' };
  const [name, rate] = [`SAMPLE,N${choice % 4}`, 3000 + 100 * (choice % 5)];
  if (kind === 'rate' && !insert && choice % 2 === 1) {
    const distributions = [{ employee_id: id, distribution: '11', rate: String(rate) }];
    const input = { distributions, key, enteredAt: options.enteredAt };
    // The preview must leave no trace, and refuse just what the command does.
    const amend = (ledger) => ledger.preview({ kind: 'amend', ...input }).then(() => ledger.amend(input));
    return [{ kind, id, stamp, insert, fields: { rate } }, amend];
  }
  return kind === 'name'
    ? [{ kind, id, stamp, insert, fields: { name } }, load('employees', { name }, options)]
    : [
        { kind, id, stamp, insert, fields: { rate } },
        load('distributions', { distribution: '11', rate: String(rate) }, options),
      ];
}

async function agree(ledger, model, positions, id, { asOf, commit }) {
  const cut = { employeeId: id, asOf: asOf && iso(asOf), knownAt: positions[commit] };
  const [record, pars, balances, waiting] = [
    await ledger.record(cut),
    await ledger.pars(cut),
    await ledger.balances(cut),
    await ledger.showWaiting(cut),
  ];
  const expected = model.stateOf(id, { asOf, commit });
  expect({
    fields: { name: record.name, rate: Number(record.distributions[0].rate) },
    waiting: waiting.rows.map(({ amount }) => Number(amount)),
    pars: pars.map(({ grosses }) => Number(grosses.total)),
    total: Object.values(balances.ytd).reduce((sum, year) => sum + Number(year.total), 0),
  }).toEqual({ ...expected, total: expected.pars.reduce((sum, gross) => sum + gross, 0) });
}

async function simulate(folder, steps, seen) {
  const [world, model, acknowledged] = [{ now: START, period: 0, crash: undefined }, new Model(), []];
  let ledger = boot(folder, world);
  /** After a crash the ledger is opened again, and the caller, who has heard nothing, tries again. */
  const attempt = async (run, crash) => {
    world.crash = crash;
    const outcome = await run(ledger).catch((error) =>
      error instanceof RefusedError ? { status: error.refusal.code } : error,
    );
    world.crash = undefined;
    if (!(outcome instanceof Error)) return outcome;
    if (!(outcome instanceof Crash)) throw outcome;
    seen.add(crash === 'unanswered' ? crash : 'crash');
    ledger.close();
    ledger = boot(folder, world);
    return { ...(await attempt(run)), wasDone: crash === 'unanswered' };
  };
  try {
    const enteredAt = '2024-01-01';
    await ledger.load('departments', 'department,name\n100100,First', { enteredAt });
    await ledger.load('titles', 'title,name\n4722,Assistant', { enteredAt });
    for (const id of IDS) await ledger.hire({ id, enteredAt });
    // Eight commits were made with the clock standing still.
    model.commit(
      IDS.map((id) => ({ id, stamp: 0, fields: { name: 'SAMPLE,PAT', rate: 5000 } })),
      START + 7,
    );
    const positions = { 1: await ledger.head() };
    for (const [index, each] of steps.entries()) {
      world.now += each.hoursOn * HOUR;
      const earlier = acknowledged[each.choice % acknowledged.length];
      if (each.kind === 'rebuild') await attempt((own) => own.rebuild(), each.crash);
      else if (each.kind === 'rotate') {
        const { position } = await attempt((own) => own.rotateKey({ key: `step ${index}` }), each.crash);
        model.commit([], world.now);
        positions[model.commits] = position;
      } else if (each.kind === 'retry' && earlier)
        expect(await earlier.run(ledger)).toEqual({
          status: 'repeated',
          position: earlier.position,
          result: earlier.result,
        });
      else if (each.kind === 'reuse' && earlier)
        expect((await attempt((own) => own.load('funds', 'fund\n1', { key: earlier.key }))).status).toBe('key-reused');
      else if (!['retry', 'reuse'].includes(each.kind) && (each.kind !== 'compute' || world.period < LAST_PERIOD)) {
        const key = `step ${index}`;
        const [modelled, run] = commandOf(each, world, key);
        const decided = model.decide(modelled, IDS, world.now);
        const { status, position, result, wasDone } = await attempt(run, each.crash);
        const accepted = wasDone ? 'repeated' : decided.length > 0 ? 'recorded' : 'unchanged';
        expect(status, `step ${index}: ${JSON.stringify(each)}`).toBe(Array.isArray(decided) ? accepted : decided);
        seen.add(status);
        if (Array.isArray(decided)) {
          model.commit(decided, world.now);
          positions[model.commits] = position;
          acknowledged.push({ key, run, position, result });
          if (each.kind === 'compute') world.period++;
        }
      }
      expect(await ledger.head()).toBe(positions[model.commits]);
      const { hoursBack, commitsBack } = each.look;
      await agree(ledger, model, positions, each.id, {
        asOf: hoursBack === undefined ? undefined : world.now - hoursBack * HOUR,
        commit: commitsBack === undefined ? undefined : Math.max(1, model.commits - commitsBack),
      });
    }
    for (const id of IDS) await agree(ledger, model, positions, id, {});
    expect((await ledger.verify()).problem).toBeNull();
  } finally {
    ledger.close();
  }
}

test.each(SEEDS)('seed %i: commands, clock jumps, crashes, retries and rebuilds agree with the model', async (seed) => {
  const [folder, seen] = [emptyFolder(), new Set()];
  await initFolder(folder, {}, {});
  await simulate(folder, fc.sample(step, { seed, numRuns: STEPS, unbiased: true }), seen);
  expect([...seen]).toEqual(expect.arrayContaining(['recorded', 'repeated', 'crash', 'unanswered']));
  rmSync(folder, { recursive: true });
});
