// Usage: npm run bench [-- EMPLOYEES]. docs/performance.md gives the method.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { initLedger, openLedger } from '../../dist/adapters/library/index.js';
import { storeEvents } from './baseline.mjs';
import { campusFiles, someEmployee } from './campus.mjs';
import { overTheService, singleCommands } from './service.mjs';
import { quantile, seconds, timed, verdict } from './timing.mjs';

const SIZE = Number(process.argv[2] ?? 40_000);
const PERIOD_ENDS = ['2026-01-31', '2026-02-28', '2026-03-31'];
const READS = 500;
const MOST_TIMES_BASELINE = 8;
const MOST_READ_MS = 5;

const folder = mkdtempSync(join(tmpdir(), 'payledger-bench-'));

async function load(name, size) {
  await initLedger(join(folder, name));
  const ledger = await openLedger(join(folder, name));
  for (const [kind, file] of Object.entries(campusFiles(size)))
    await ledger.import({ kind, file, enteredAt: '2024-12-01' });
  return ledger;
}

async function computes(ledger) {
  const [ratios, times] = [[], []];
  const sizeBefore = statSync(join(folder, 'campus', 'ledger.db')).size;
  for (const periodEnd of PERIOD_ENDS) {
    const baseline = storeEvents(join(folder, `bare-${periodEnd}.db`), SIZE);
    const { ms, value } = await timed(() => ledger.compute({ cycle: 'MO', periodEnd, enteredAt: periodEnd }));
    if (value.result.paid !== SIZE) throw new Error(`only ${value.result.paid} of ${SIZE} were paid`);
    ratios.push(ms / baseline.ms);
    times.push(ms);
    console.log(
      `compute ${periodEnd}: ${seconds(ms)}; baseline of ${baseline.bytes}-byte events ${seconds(baseline.ms)}; ${ratios.at(-1).toFixed(1)}x`,
    );
  }
  const median = quantile(ratios, 0.5);
  const grown = statSync(join(folder, 'campus', 'ledger.db')).size - sizeBefore;
  console.log(
    `compute, median: ${median.toFixed(1)}x the baseline (at most ${MOST_TIMES_BASELINE}x: ${verdict(median <= MOST_TIMES_BASELINE)})`,
  );
  console.log(
    `storage: ${Math.round(grown / SIZE / PERIOD_ENDS.length)} bytes for each PAR, projections and indexes included`,
  );
  return quantile(times, 0.5);
}

/** Everyone gets an increase that reaches back into the last month paid. */
async function massChanges(ledger, computeMs) {
  const runs = {
    'range adjustment': () => ledger.rangeAdjust({ unit: 'SX', percent: '4.5', effective: '2026-04-01' }),
    retro: () => ledger.retro(),
  };
  for (const [name, run] of Object.entries(runs)) {
    const { ms, value } = await timed(run);
    if (value.result.employees !== SIZE) throw new Error(`the ${name} reached ${value.result.employees} of ${SIZE}`);
    console.log(
      `${name}: ${seconds(ms)}, ${(ms / computeMs).toFixed(1)} computes (at most 2: ${verdict(ms <= 2 * computeMs)})`,
    );
  }
}

/** Twenty employees get a raise from the last month paid. */
async function smallRetro(ledger, begin, end, label) {
  const rows = Array.from({ length: 20 }, (_, turn) => someEmployee(200, turn)).flatMap((employee_id) => [
    { employee_id, distribution: '11', end },
    { employee_id, distribution: '21', appointment: '10', dos: 'REG', fau: '3-404911--19900--1', rate: '20000', begin },
  ]);
  await ledger.import({ kind: 'distributions', file: rows });
  const times = [];
  for (let turn = 0; turn < 9; turn++) times.push((await timed(() => ledger.retro({ dryRun: true }))).ms);
  const { result } = await ledger.retro({ dryRun: true });
  if (result.employees !== 20) throw new Error(`retro reached ${result.employees} of 20`);
  console.log(`retro of 20 employees, dry run, ${label}: median ${quantile(times, 0.5).toFixed(0)} ms`);
}

async function reads(ledger, size, asOf, label) {
  for (const query of ['showEmployee', 'showBalances', 'showPar']) {
    const times = [];
    for (let turn = 0; turn < READS; turn++) {
      const { ms, value } = await timed(() => ledger[query]({ employeeId: someEmployee(size, turn), asOf }));
      if (value.rows.length === 0) throw new Error(`${query} found nothing`);
      times.push(ms);
    }
    const [median, p99] = [quantile(times, 0.5), quantile(times, 0.99)];
    console.log(
      `as-of ${query}, ${label}: median ${median.toFixed(2)} ms, p99 ${p99.toFixed(2)} ms (under ${MOST_READ_MS} ms: ${verdict(median < MOST_READ_MS)})`,
    );
  }
}

async function longHistory() {
  const size = 200;
  const ledger = await load('history', size);
  for (let month = 1; month <= 23; month++) {
    const periodEnd = new Date(Date.UTC(2025, month, 0)).toISOString().slice(0, 10);
    await ledger.compute({ cycle: 'MO', periodEnd, enteredAt: periodEnd });
  }
  await reads(ledger, size, '2026-11-15', '22 of 23 PARs');
  await smallRetro(ledger, '2026-11-01', '2026-10-31', `among ${size} with 23 PARs each`);
  ledger.close();
}

try {
  console.log(`${SIZE} employees; Node ${process.version}; ${cpus().length} x ${cpus()[0].model}`);
  const loaded = await timed(() => load('campus', SIZE));
  const ledger = loaded.value;
  console.log(`load: ${seconds(loaded.ms)}`);
  const computeMs = await computes(ledger);
  await reads(ledger, SIZE, '2026-03-15', '2 of 3 PARs');
  await singleCommands(ledger, folder, SIZE);
  await overTheService(ledger, folder, SIZE, '2026-04-30');
  await smallRetro(ledger, '2026-04-01', '2026-03-31', `among ${SIZE} with 4 PARs each`);
  await massChanges(ledger, computeMs);
  const rebuilt = await timed(() => ledger.rebuild());
  console.log(`rebuild: ${seconds(rebuilt.ms)} for ${rebuilt.value.position} events`);
  const verified = await timed(() => ledger.verify());
  if (!verified.value.ok) throw new Error(verified.value.problem.cause);
  console.log(`verify: ${seconds(verified.ms)}`);
  ledger.close();
  await longHistory();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
