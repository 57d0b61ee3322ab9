import { existsSync, readFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { COMMANDS, QUERIES } from '../../commands/catalog.js';
import { IMPORT_KINDS } from '../../commands/imports/import-file.js';
import { isTableName } from '../../domain/records/tables/tables.js';
import { node } from '../support/cli.js';
import { ID, inDatabase } from '../support/ledger.js';
import { QUESTIONS } from '../support/questions.js';
import { copyOf, methodOf, pick, STEPS, Turn, twoPaid, within } from '../support/steps.js';

const SEED = Number(process.env.SEED ?? 1);
/** One for each command, and one more for each further 20 of KILLS. */
const KILLS = Math.ceil(Number(process.env.KILLS ?? 6) / 20);
const NAMES = Object.keys(STEPS);

const start = await twoPaid();

test('every command, kind of import and query is in the tables that are simulated, killed and fuzzed', () => {
  // The control tables are all loaded by one piece of code.
  const kinds = IMPORT_KINDS.map((kind) => `import ${isTableName(kind) ? 'table' : kind}`);
  const listed = [...NAMES, ...NAMES.map(methodOf), ...Object.keys(QUESTIONS)];
  const wanted = [...Object.keys(COMMANDS), 'export', ...kinds, ...Object.keys(QUERIES)];
  expect(wanted.filter((name) => !listed.includes(name))).toEqual([]);
});

const logOf = (folder) =>
  inDatabase(folder, (db) => db.prepare("SELECT subject LIKE 'employee:%', type FROM events").raw().all());

/** What is written beside the log must be whole too, so each of these is killed at every kind of moment. */
const momentsOf = (name, { out }) =>
  out || name === 'rotateKey'
    ? ['file', '999', 'committed']
    : Array.from({ length: KILLS }, (_, kill) => {
        const turn = SEED + NAMES.indexOf(name) + kill;
        return pick(turn, 'committed', String(2 + (turn % 4)), '999');
      });

test.each(NAMES)('kill -9 in %s leaves all of it or none, and a retry with its key finishes once', async (name) => {
  const [ready, method] = [copyOf(start), methodOf(name)];
  const input = { ...(await within(ready, (ledger) => new Turn(ledger, { days: 45 }).inputOf(name))), key: 'once' };
  const output = () => (input.out && existsSync(input.out) ? readFileSync(input.out, 'latin1') : undefined);
  const whole = copyOf(ready);
  const { status, result } = await within(whole, (ledger) => ledger[method](input));
  expect([status, result.events > 0]).toEqual(['recorded', true]);
  const [none, all, file] = [logOf(ready), logOf(whole), output()];

  for (const moment of momentsOf(name, input)) {
    const folder = copyOf(ready);
    if (input.out) rmSync(input.out);
    const killed = await node(['test/support/killed.mjs', folder, method, JSON.stringify(input), moment]);
    expect([killed.status, killed.stderr], moment).toEqual([null, '']);
    await within(folder, async (ledger) => {
      const left = logOf(folder);
      const isDone = moment === 'file' ? left.length > none.length : moment === 'committed';
      expect([left, output()], moment).toEqual([isDone ? all : none, undefined]);
      const [retry, again] = [await ledger[method](input), await ledger[method](input)];
      expect([retry.status, again.status], moment).toEqual([isDone ? 'repeated' : 'recorded', 'repeated']);
      // Fetching an issued file again is itself recorded.
      const log = logOf(folder).slice(0, name === 'export' ? all.length : undefined);
      expect([log, output()?.length, (await ledger.verify()).problem]).toEqual([all, file?.length, null]);
      if (name === 'rotateKey') await new Turn(ledger, { days: 45 }).run('import employees');
    });
    // What the new key has sealed, another process must find the key for.
    if (name === 'rotateKey')
      await within(folder, async (ledger) =>
        expect(JSON.stringify(await ledger.reveal({ employeeId: ID, reason: 'a test' }))).toContain('111221000'),
      );
  }
});
