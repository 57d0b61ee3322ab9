import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from 'vitest';
import { openLedger } from '../../adapters/library/index.js';
import { campusFiles } from '../bench/campus.mjs';
import { BIN, cliOn, fileWith, node } from '../support/cli.js';
import { emptyFolder, freshLedger, inDatabase, ledgerFolder } from '../support/ledger.js';
import { until } from '../support/service.js';

const SIZE = 1500;
const KILLS = Number(process.env.KILLS ?? 6);
const LIBRARY = new URL('../../dist/adapters/library/index.js', import.meta.url).href;
const loaded = ledgerFolder();
const files = campusFiles(SIZE);
const renamed = fileWith(
  `employee_id,name\n${files.employees.map(({ employee_id }) => `${employee_id},RENAMED`).join('\n')}`,
);

/** Each command, and how many employees show its work. */
const WORK = {
  import: [['import', 'employees', renamed], (ledger) => ledger.find({ text: 'renamed' })],
  compute: [['compute', '--cycle', 'MO', '--period-end', '2026-01-31'], (ledger) => ledger.showPar()],
  rebuild: [['rebuild'], (ledger) => ledger.find()],
};

beforeAll(async () => {
  const ledger = await openLedger(loaded);
  for (const [kind, file] of Object.entries(files)) await ledger.import({ kind, file });
  ledger.close();
});

function campus() {
  const folder = emptyFolder();
  cpSync(loaded, folder, { recursive: true });
  return folder;
}

async function reachedIn(folder, look) {
  const ledger = await openLedger(folder);
  try {
    expect((await ledger.verify()).problem).toBeNull();
    return (await look(ledger)).rows.length;
  } finally {
    ledger.close();
  }
}

test.each(Object.keys(WORK))(
  'kill -9 throughout %s leaves all of it or none, and the next run finishes',
  async (name) => {
    const [args, look] = WORK[name];
    /** From the moment that the ledger is open. */
    const begun = async (folder) => {
      const run = cliOn(folder).run(...args);
      await until(() => run.child.exitCode !== null || readdirSync(folder).includes('ledger.db-wal'));
      return { run, at: performance.now() };
    };
    const whole = await begun(campus());
    await whole.run;
    const span = performance.now() - whole.at;
    const statuses = [];
    for (let kill = 0; kill < KILLS; kill++) {
      const folder = campus();
      const { run } = await begun(folder);
      await sleep((span * kill) / (KILLS - 1));
      run.child.kill('SIGKILL');
      const { status, stdout } = await run;
      statuses.push(status);
      expect(stdout || name === 'rebuild' ? [SIZE] : [0, SIZE]).toContain(await reachedIn(folder, look));
      if (kill !== KILLS >> 1) continue;
      await cliOn(folder).ok(...args);
      expect(await reachedIn(folder, look)).toBe(SIZE);
    }
    expect(statuses).toContain(null);
  },
);

test('several writers, killed as they work, lose nothing that was acknowledged and leave no half of a command', async () => {
  const folder = ledgerFolder();
  const program = `
    const ledger = await (await import('${LIBRARY}')).openLedger(process.argv[1]);
    for (let fund = Number(process.argv[2]); ; fund += 2) {
      await ledger.import({ kind: 'funds', file: [{ fund: String(fund) }, { fund: String(fund + 1) }] });
      console.log(fund);
    }`;
  const acknowledged = await Promise.all(
    [10000, 30000, 50000, 70000].map(async (first, index) => {
      const writer = node(['--input-type=module', '-e', program, folder, String(first)]);
      let lines = 0;
      writer.child.stdout.on('data', () => ++lines === 20 + 15 * index && writer.child.kill('SIGKILL'));
      const { status, stdout, stderr } = await writer;
      expect([status, stderr]).toEqual([null, '']);
      return stdout.trim().split('\n');
    }),
  );
  const ledger = await freshLedger(folder);
  const funds = new Set((await ledger.showTable({ name: 'funds' })).rows.map(({ fund }) => fund));
  expect(acknowledged.flat().filter((fund) => !funds.has(fund))).toEqual([]);
  expect([...funds].filter((fund) => !funds.has(String(Number(fund) ^ 1)))).toEqual([]);
  expect((await ledger.verify()).problem).toBeNull();
});

/** A limit on the size of files stands in for a full disk, which only root can make. */
const withLittleRoom = (folder, ...args) =>
  spawnSync('bash', ['-c', 'ulimit -f 200; exec "$@"', '-', process.execPath, BIN, ...args, '--ledger', folder], {
    encoding: 'utf8',
  });

test.each(Object.keys(WORK))(
  '%s that runs out of room says so, changes nothing, and works once there is room',
  async (name) => {
    const [folder, [args, look]] = [campus(), WORK[name]];
    // A rebuild writes only what differs, so it is given another release's projections.
    if (name === 'rebuild') inDatabase(folder, (db) => db.exec("UPDATE projections SET version = 'earlier'"));
    const { status, stdout, stderr } = withLittleRoom(folder, ...args);
    expect([status, stdout, stderr]).toEqual([
      1,
      '',
      expect.stringMatching(/^refused \(storage-failed\).*free some disk space.*\n$/s),
    ]);
    expect(await reachedIn(folder, look)).toBe(name === 'rebuild' ? SIZE : 0);
    await cliOn(folder).ok(...args);
    expect(await reachedIn(folder, look)).toBe(SIZE);
  },
);

test.each([['backup'], ['export', 'changes', '--out']])('%s that runs out of room leaves no file', (...args) => {
  const place = emptyFolder();
  const { status, stderr } = withLittleRoom(campus(), ...args, join(place, 'file'));
  expect([status, stderr, readdirSync(place)]).toEqual([1, expect.stringContaining('space'), []]);
});

const overwritten = (from, to) => (file) => {
  const bytes = readFileSync(file);
  writeFileSync(file, bytes.fill(0x55, from(bytes.length), to(bytes.length)));
};

test.each(
  Object.entries({
    'cut in half': (file) => truncateSync(file, statSync(file).size / 2),
    'cut by some bytes': (file) => truncateSync(file, statSync(file).size - 100),
    emptied: (file) => truncateSync(file, 0),
    'overwritten at its start': overwritten(
      () => 0,
      () => 100,
    ),
    'overwritten in its middle': overwritten(
      (size) => size / 4,
      (size) => size / 2,
    ),
  }),
)('a database that was %s fails verification, pays nobody and is left as it is', async (_, damage) => {
  const folder = campus();
  const file = join(folder, 'ledger.db');
  damage(file);
  const damaged = readFileSync(file);
  const { run } = cliOn(folder);
  const said = expect.stringMatching(/^(refused|Verification FAILED)[^\n]*restore[^\n]*\n$/);
  expect(await run('verify')).toEqual({ status: 3, stdout: '', stderr: said });
  expect(await run(...WORK.compute[0])).toEqual({ status: 1, stdout: '', stderr: said });
  expect(readFileSync(file).equals(damaged)).toBe(true);
});
