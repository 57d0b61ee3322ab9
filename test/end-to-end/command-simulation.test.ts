import { createHash } from 'node:crypto';
import Database from 'better-sqlite3';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { checkCheckpoint, checkProof, RefusedError } from '../../adapters/library/index.js';
import { untied } from '../support/bank.js';
import { exported, pathFor } from '../support/files.js';
import { ID, inDatabase, OTHER } from '../support/ledger.js';
import { accepts } from '../support/outsider.js';
import { QUESTIONS } from '../support/questions.js';
import { copyOf, intercepted, methodOf, pick, STEPS, Turn, table, twoPaid } from '../support/steps.js';

// A seed runs every command once, so it takes five of SEEDS to add one.
const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = Array.from({ length: Math.ceil(Number(process.env.SEEDS ?? 1) / 5) }, (_, index) => FIRST_SEED + index);
const NAMES = Object.keys(STEPS);
const STEPS_BETWEEN_AUDITS = 22;

const start = await twoPaid();

class Crash extends Error {}

const asFile = (json) => ({ content: JSON.stringify(json) });
const orRefusal = (attempt) =>
  attempt.catch((error) => (error instanceof RefusedError ? { status: error.refusal.code } : Promise.reject(error)));
const selected = (ledger, statement) => inDatabase(ledger.folder, (db) => db.prepare(statement).all());

/** Each PAR, from the log's own table. */
const paysIn = (ledger) =>
  selected(
    ledger,
    "SELECT position, subject, payload FROM events WHERE type = 'EmployeePaid' ORDER BY subject, position",
  ).map(({ position, subject, payload }) => {
    const { controlNumber, net } = JSON.parse(payload);
    return { employee_id: subject.slice(-9), par: controlNumber, net, position };
  });

/** What an auditor is given must agree with the log, whatever has been done. */
const AUDITS = {
  async 'extract, sample and compare-pay'({ ledger }) {
    const out = pathFor('extract.sqlite');
    await ledger.extract({ out });
    const extract = new Database(out);
    const pars = extract.prepare('SELECT * FROM pars ORDER BY employee_id, position').all();
    extract.close();
    expect(pars).toMatchObject(paysIn(ledger));
    for (const month of new Set(pars.map((par) => par.month))) {
      const own = pars.filter((par) => par.month === month);
      const draws = own.map(({ employee_id, par }) =>
        createHash('sha256').update(`s\n${employee_id}\n${par}`).digest('hex'),
      );
      const { rows } = await ledger.sample({ month, size: 3, seed: 's' });
      expect(rows.map(({ draw }) => draw)).toEqual(draws.sort().slice(0, 3));
      const nets = own.map(({ employee_id, net }) => ({ employee_id, item: 'net', amount: net }));
      const file = table(...nets, { ...nets[0], amount: '0.01' });
      const differences = (await ledger.comparePay({ month, file })).rows;
      expect(differences.map(({ employeeId, difference }) => [employeeId, difference])).toEqual([
        [nets[0].employee_id, '-0.01'],
      ]);
      const parFile = await exported(ledger, 'par', { month });
      expect((await ledger.comparePay({ month, file: parFile.out })).rows).toEqual([]);
    }
  },

  async 'activity: each change starts from what the last one left, and every filter is a part of the whole'({
    ledger,
    id,
  }) {
    const { rows } = await ledger.activity();
    const names = rows.filter(({ employeeId, field }) => employeeId === id && field === 'name');
    expect([...names.map(({ before }) => before), (await ledger.record({ employeeId: id })).name]).toEqual([
      null,
      ...names.map(({ after }) => after),
    ]);
    for (const [filter, isWanted] of [
      [{ employee: id }, (row) => row.employeeId === id],
      [{ actor: 'maker' }, (row) => row.actor === 'maker'],
      [{ backdated: true }, (row) => row.enteredAt < row.recordedAt],
      [{ field: 'rate' }, (row) => row.field.endsWith('.rate')],
    ])
      expect((await ledger.activity(filter)).rows, JSON.stringify(filter)).toEqual(rows.filter(isWanted));
  },

  async "audit: a finding cites its employee's entries, and every hidden PAR is found"({ ledger }) {
    const { rows } = await ledger.audit();
    const subjects = new Map(selected(ledger, 'SELECT position, subject FROM events').map(Object.values));
    for (const { employeeId, positions, detail } of rows.filter((row) => row.employeeId))
      expect(
        positions.map((position) => subjects.get(position)),
        detail,
      ).toContain(`employee:${employeeId}`);
    for (const employeeId of [ID, OTHER]) {
      const isHiding =
        (await ledger.pars({ employeeId })).length < (await ledger.pars({ employeeId, hidden: true })).length;
      expect(rows.some((row) => row.test === 'hidden-par' && row.employeeId === employeeId)).toBe(isHiding);
    }
  },

  async 'trace finds the payments that explain puts down to an entry'({ ledger, id }) {
    const parsOf = new Map();
    for (const { controlNumber: par } of await ledger.pars({ employeeId: id, hidden: true })) {
      const { rows } = await ledger.explain({ employeeId: id, par });
      for (const { position, type } of rows.flatMap(({ inputs }) => inputs.flatMap(({ setBy }) => setBy)))
        if (type === 'DistributionSet') parsOf.set(position, new Set([...(parsOf.get(position) ?? []), par]));
    }
    expect(parsOf.size).toBeGreaterThan(0);
    for (const [position, pars] of parsOf)
      expect((await ledger.trace({ position })).rows.map(({ par }) => par)).toEqual([...pars]);
  },

  async 'a checkpoint extends the last, and proves all of an employee'({ ledger, id }, world) {
    const head = await ledger.checkpoint({ after: asFile(world.head) });
    expect((await checkCheckpoint({ file: asFile(head), after: asFile(world.head) })).fault).toBeNull();
    const proof = await ledger.prove({ employeeId: id, checkpoint: asFile(head) });
    const own = selected(ledger, `SELECT position FROM events WHERE subject = 'employee:${id}' ORDER BY position`);
    expect(proof.entries).toMatchObject(own);
    const { fault } = await checkProof({ file: asFile(proof), verifier: head.verifier });
    expect([fault, accepts(proof, head.verifier)]).toEqual([null, true]);
    expect((await ledger.verify({ since: asFile(world.head) })).problem).toBeNull();
    world.head = head;
  },
};

/** The last checkpoint is remembered outside the log, and a change is previewed only on the present. */
const WITHOUT_A_PAST = ['showLastCheckpoint', 'preview'];

/** A dry run, a crash just before the commit, the command itself, and a retry. */
async function takeStep(turn, name, world) {
  const { ledger } = turn;
  const prepared = await orRefusal(turn.inputOf(name));
  if (prepared.status) return prepared.status;
  const [input, before] = [{ ...prepared, key: name }, await ledger.head()];
  const run = (more = {}) => orRefusal(ledger[methodOf(name)]({ ...input, ...more }));
  const tried = await run({ dryRun: true });
  world.isCrashing = true;
  await run().catch((error) => expect(error).toBeInstanceOf(Crash));
  world.isCrashing = false;
  expect(await ledger.head()).toBe(before);
  const receipt = await run();
  expect(tried.result?.events ?? tried.status).toBe(receipt.result?.events ?? receipt.status);
  if (receipt.status === 'recorded')
    expect(await run()).toMatchObject({ status: 'repeated', position: receipt.position });
  else if (!receipt.result) expect(await ledger.head()).toBe(before);
  return receipt.status;
}

const saying = (where) => (error) => Promise.reject(Object.assign(error, { message: `${where}: ${error.message}` }));

test.each(SEEDS)('seed %i: every command in any order keeps the books tied, and the past as it was', async (seed) => {
  const world = { isCrashing: false, head: undefined };
  const crashing = (work) => (writer, before) => {
    work(writer, before);
    throw new Crash();
  };
  const ledger = intercepted(copyOf(start), (write, work) => write(world.isCrashing ? crashing(work) : work));
  onTestFinished(() => ledger.close());
  world.head = await ledger.checkpoint();
  const [order] = fc.sample(fc.noBias(fc.shuffledSubarray(NAMES, { minLength: NAMES.length })), { seed, numRuns: 1 });
  const choices = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: order.length });
  const [past, recorded] = [[], []];
  for (const [index, name] of order.entries()) {
    const choice = choices[index];
    const turn = new Turn(ledger, { id: pick(choice >> 3, ID, OTHER), choice, days: 1 + index });
    const where = `step ${index}, ${name} for ${turn.id} with ${choice}`;
    const status = await takeStep(turn, name, world).catch(saying(where));
    if (status === 'recorded') recorded.push(name);
    expect(await untied(ledger, turn.lastMonthEnd.slice(0, 7), turn.month), where).toEqual([]);
    if ((order.length - 1 - index) % STEPS_BETWEEN_AUDITS > 0) continue;
    for (const [audit, check] of Object.entries(AUDITS)) await check(turn, world).catch(saying(`${where}, ${audit}`));
    const { position } = paysIn(ledger).at(-1);
    for (const query of Object.keys(QUESTIONS)) {
      const input = QUESTIONS[query](turn, position);
      past.push({ query, input, answer: await ledger[query](input).catch(saying(`${where}, ${query}`)) });
    }
  }
  await ledger.rebuild();
  for (const { query, input, answer } of past.filter(({ query }) => !WITHOUT_A_PAST.includes(query)))
    expect(await ledger[query]({ ...input, knownAt: answer.position }), query).toEqual(answer);
  expect((await ledger.verify()).problem).toBeNull();
  expect(recorded.length).toBeGreaterThan(order.length / 2);
});
