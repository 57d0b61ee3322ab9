import { execFileSync } from 'node:child_process';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'better-sqlite3';
import { initLedger, openLedger } from '../../dist/adapters/library/index.js';
import { employeeReader } from './baseline.mjs';
import { campusFiles, someEmployee, withBenefits } from './campus.mjs';
import { median, quantile, timed } from './timing.mjs';

export const BIN = fileURLToPath(new URL('../../dist/adapters/cli/main.js', import.meta.url));
const [READS, COMMANDS] = [2000, 10_000];
const enteredAt = '2016-12-01';

export const onLedger = (work) => async (given) => {
  const ledger = await openLedger(given.folder, given.options);
  try {
    return await work(ledger, given);
  } finally {
    ledger.close();
  }
};

export function must(holds, what) {
  if (!holds) throw new Error(`not measured, since this is not so: ${what}`);
}

async function timesOf(count, work) {
  const times = [];
  for (let turn = 0; turn < count; turn++) times.push((await timed(() => work(turn))).ms);
  return times;
}

export async function prepare({ root, folder, size, benefits, mostRows }) {
  rmSync(folder, { recursive: true, force: true });
  await initLedger(folder);
  const files = benefits ? withBenefits(campusFiles(size)) : campusFiles(size);
  for (const [kind, rows] of Object.entries(files)) {
    const lines = [Object.keys(rows[0]), ...rows.slice(0, mostRows).map(Object.values)].map(
      (cells) => `"${cells.join('","')}"\n`,
    );
    writeFileSync(join(root, `${kind}.csv`), lines.join(''));
  }
  return { kinds: Object.keys(files) };
}

export const load = onLedger(async (ledger, { root, kind }) => {
  const { ms, value } = await timed(() => ledger.import({ kind, file: join(root, `${kind}.csv`), enteredAt }));
  return { ms, count: value.result.rows };
});

async function pay(ledger, size, periodEnd, dryRun) {
  const { ms, value } = await timed(() => ledger.compute({ cycle: 'MO', periodEnd, enteredAt: periodEnd, dryRun }));
  must(value.result.paid === size, 'everyone is paid');
  return ms;
}

export async function compute(given) {
  const bytes = () => statSync(join(given.folder, 'ledger.db')).size;
  const before = bytes();
  const ms = await onLedger((ledger) => pay(ledger, given.size, given.periodEnd))(given);
  return { ms, bytesPerPar: Math.round((bytes() - before) / given.size) };
}

export const rebuild = onLedger(async (ledger) => {
  const { ms, value } = await timed(() => ledger.rebuild());
  return { ms, count: value.position };
});

/** As after a release in which every projection has changed, so that nothing stored can be kept. */
export function rebuildAll(given) {
  const db = new Database(join(given.folder, 'ledger.db'));
  db.exec("UPDATE projections SET version = 'earlier'");
  db.close();
  return rebuild(given);
}

export const verify = onLedger(async (ledger, { root, sinceCheckpoint }) => {
  const before = process.cpuUsage();
  const { ms, value } = await timed(() => ledger.verify(sinceCheckpoint && { since: join(root, 'checkpoint') }));
  must(value.ok, 'the ledger verifies');
  const { user, system } = process.cpuUsage(before);
  return { ms, count: value.events - (value.since ?? 0), cores: (user + system) / 1000 / ms };
});

export const reads = onLedger(async (ledger, { folder, size, asOf }) => {
  const reader = employeeReader(folder);
  const bare = median(await timesOf(READS, (turn) => reader.read(someEmployee(size, turn), asOf)));
  reader.close();
  const queries = {
    record: ['showEmployee'],
    balances: ['showBalances'],
    UCRS: ['showUcrs', { month: '2026-02' }],
    'one PAR': ['showPar', { par: 2 }],
    'every PAR': ['showPar'],
  };
  const all = [];
  for (const [name, [query, more]] of Object.entries(queries)) {
    const times = await timesOf(READS, async (turn) => {
      const { rows } = await ledger[query]({ employeeId: someEmployee(size, turn), asOf, ...more });
      must(rows.length > 0, `${query} finds something`);
    });
    all.push({ name, median: median(times), p99: quantile(times, 0.99), bare });
  }
  return { reads: all };
});

export const singleCommands = onLedger(async (ledger, given) => {
  const { size, callers, commands = COMMANDS, label = callers } = given;

  let turn = 0;
  const caller = async () => {
    while (turn < commands) {
      const file = [{ employee_id: someEmployee(size, ++turn), name: `SAMPLE,TURN ${turn} OF ${label}` }];
      const { status } = await ledger.import({ kind: 'employees', file, enteredAt: given.enteredAt });
      must(status === 'recorded', 'each command records');
    }
  };
  return { ms: (await timed(() => Promise.all(Array.from({ length: callers }, caller)))).ms, count: commands };
});

export async function showAsProcess({ folder, size }) {
  const run = async (...args) => median(await timesOf(15, () => execFileSync(process.execPath, args)));
  const open = "require('better-sqlite3')(process.argv[1]).prepare('SELECT * FROM events LIMIT 1').get()";
  return {
    show: await run(BIN, 'show', 'employee', someEmployee(size, 1), '--ledger', folder),
    bare: await run('-e', open, join(folder, 'ledger.db')),
  };
}

/** 2017 to 2026. The years that do not ship borrow the tax tables of 2025. */
export async function tenYears(given) {
  await initLedger(given.folder);
  return onLedger(async (ledger, { size }) => {
    for (const name of ['federal-constants', 'federal-brackets', 'california-constants', 'california-brackets']) {
      const rows = (await ledger.showTable({ name })).rows.filter(({ year, effective = year }) =>
        effective.startsWith('2025'),
      );
      const inYear = (row, year) =>
        Object.fromEntries(
          Object.entries(row).map(([field, cell]) => [
            field,
            ['year', 'effective'].includes(field) ? year + cell.slice(4) : (cell ?? ''),
          ]),
        );
      for (let year = 2017; year < 2025; year++)
        await ledger.import({ kind: name, file: rows.map((row) => inYear(row, year)), enteredAt });
    }
    for (const [kind, file] of Object.entries(campusFiles(size))) await ledger.import({ kind, file, enteredAt });
    const periodEnds = Array.from({ length: 119 }, (_, month) =>
      new Date(Date.UTC(2017, month + 1, 0)).toISOString().slice(0, 10),
    );
    // Or the first would also pay for compiling the code, and flatter the later ones.
    await timesOf(5, () => pay(ledger, size, periodEnds[0], true));
    return { times: await timesOf(periodEnds.length, (month) => pay(ledger, size, periodEnds[month])) };
  })(given);
}

/** Twenty employees get a raise from the last month paid. */
export const smallRetro = onLedger(async (ledger, { begin, end }) => {
  const rows = Array.from({ length: 20 }, (_, turn) => someEmployee(200, turn)).flatMap((employee_id) => [
    { employee_id, distribution: '11', end },
    { employee_id, distribution: '21', appointment: '10', dos: 'REG', fau: '3-404911--19900--1', rate: '20000', begin },
  ]);
  await ledger.import({ kind: 'distributions', file: rows });
  const retro = async () => must((await ledger.retro({ dryRun: true })).result.employees === 20, 'retro reaches 20');
  return { ms: median(await timesOf(9, retro)) };
});

/** Everyone gets an increase that reaches back into the last month paid. */
export const massChange = onLedger(async (ledger, { name, size }) => {
  const { ms, value } = await timed(() =>
    ledger[name](name === 'retro' ? {} : { unit: 'SX', percent: '4.5', effective: '2026-04-01' }),
  );
  must(value.result.employees === size, `${name} reaches everyone`);
  return { ms };
});
