// Usage: npm run bench [-- PART... EMPLOYEES...]. docs/internals/performance.md gives the method.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, seconds, verdict } from './timing.mjs';

const STEP = fileURLToPath(new URL('./step.mjs', import.meta.url));
const PERIOD_ENDS = ['2026-01-31', '2026-02-28', '2026-03-31'];
const say = (line) => console.log(`  ${line}`);
const spent = ({ ms, peakMb }) => `${seconds(ms)}, ${peakMb} MB`;
const perSecond = ({ ms, count }) => Math.round((1000 * count) / ms);
const percent = (share) => `${Math.round(100 * share)}%`;

/** Each step is a process of its own, so that its peak memory is its own too. */
function onCampus(size, work) {
  const root = mkdtempSync(join(tmpdir(), 'payledger-bench-'));
  const place = { root, folder: join(root, 'campus'), size };
  const step = (name, more) =>
    JSON.parse(
      execFileSync(process.execPath, [STEP, name, JSON.stringify({ ...place, ...more })], {
        stdio: ['ignore', 'pipe', 'inherit'],
      }),
    );
  try {
    return work(step, size);
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}

function load(step, more) {
  const loads = step('ledger.prepare', more).kinds.map((kind) => step('ledger.load', { kind }));
  const total = (field) => loads.reduce((sum, each) => sum + each[field], 0);
  const loaded = { ms: total('ms'), peakMb: Math.max(...loads.map(({ peakMb }) => peakMb)) };
  say(`load ${total('count')} rows of CSV: ${spent(loaded)}`);
  return loaded;
}

function computes(step, periodEnds = PERIOD_ENDS) {
  const runs = periodEnds.map((periodEnd) => ({
    bare: step('baseline.storeEvents'),
    ...step('ledger.compute', { periodEnd }),
  }));
  for (const run of runs) say(`compute: ${spent(run)}; bare ${spent(run.bare)}; ${(run.ms / run.bare.ms).toFixed(1)}x`);
  const ratio = median(runs.map(({ ms, bare }) => ms / bare.ms));
  const isSmall = runs.every(({ peakMb }) => peakMb < 1000);
  say(
    `compute, median: ${ratio.toFixed(1)}x (at most 8x: ${verdict(ratio <= 8)}; under 1 GB: ${verdict(isSmall)}); ${runs.at(-1).bytesPerPar} bytes a PAR`,
  );
  return { ms: median(runs.map(({ ms }) => ms)) };
}

function singleCommands(step) {
  const [bare, alone, together] = [
    step('baseline.durableInserts'),
    ...[1, 64].map((callers) => step('ledger.singleCommands', { callers })),
  ];
  const share = perSecond(alone) / perSecond(bare);
  say(
    `single commands, one caller: ${perSecond(alone)} a second, ${alone.peakMb} MB; bare ${perSecond(bare)}; ${percent(share)} (at least 40%: ${verdict(share >= 0.4)})`,
  );
  say(
    `single commands, 64 callers: ${perSecond(together)} a second (at least 2000: ${verdict(perSecond(together) >= 2000)})`,
  );
}

function reads(step, asOf, most) {
  for (const { name, median: middle, p99, bare } of step('ledger.reads', { asOf }).reads)
    say(
      `as-of ${name}: median ${middle.toFixed(2)} ms, p99 ${p99.toFixed(2)} ms; bare ${bare.toFixed(2)} ms (under ${most} ms: ${verdict(middle < most)})`,
    );
}

function scale(step) {
  const [loaded, compute] = [load(step), computes(step)];
  const [scan, rebuild, verify] = ['baseline.scan', 'ledger.rebuild', 'ledger.verify'].map((name) => step(name));
  const [ofScan, ofRebuild] = [scan.ms / rebuild.ms, rebuild.ms / verify.ms];
  say(`bare scan of ${scan.count} events: ${spent(scan)}, ${perSecond(scan)} a second`);
  say(
    `rebuild: ${spent(rebuild)}, ${perSecond(rebuild)} a second; ${percent(ofScan)} of the scan (a third: ${verdict(ofScan >= 1 / 3)})`,
  );
  say(
    `verify: ${spent(verify)}, ${perSecond(verify)} a second; ${percent(ofRebuild)} of rebuild (half: ${verdict(ofRebuild >= 0.5)})`,
  );
  reads(step, '2026-03-15', 5);
  singleCommands(step);
  const { show, bare } = step('ledger.showAsProcess');
  say(`show as a process: ${show.toFixed(0)} ms; bare ${bare.toFixed(0)} ms (under 300 ms: ${verdict(show < 300)})`);
  return { load: loaded, compute, rebuild, verify };
}

function history(step) {
  const { times } = step('ledger.tenYears');
  const [first, sixtieth] = [median(times.slice(0, 3)), median(times.slice(58, 61))];
  say(
    `compute: first ${seconds(first)}, 60th ${seconds(sixtieth)}, ${(sixtieth / first).toFixed(2)}x (at most 1.2x: ${verdict(sixtieth <= 1.2 * first)})`,
  );
  reads(step, '2026-11-15', 2);
  for (const name of ['check-register', 'earnings-statement']) {
    const made = (month) => seconds(step('files.make', { asked: { name, month, format: 'csv' } }).ms);
    say(`${name}: ${['2017-02', '2022-04', '2026-10'].map((month) => `${month} ${made(month)}`).join(', ')}`);
  }
  say(
    `retro of 20 employees, dry run: ${step('ledger.smallRetro', { begin: '2026-11-01', end: '2026-10-31' }).ms.toFixed(0)} ms`,
  );
}

function campus(step) {
  load(step);
  const compute = computes(step);
  for (const line of step('service.overTheService', { periodEnd: '2026-04-30' }).lines) say(line);
  say(
    `retro of 20 employees, dry run: ${step('ledger.smallRetro', { begin: '2026-04-01', end: '2026-03-31' }).ms.toFixed(0)} ms`,
  );
  for (const name of ['rangeAdjust', 'retro']) {
    const run = step('ledger.massChange', { name });
    say(
      `${name}: ${spent(run)}, ${(run.ms / compute.ms).toFixed(1)} computes (at most 2: ${verdict(run.ms <= 2 * compute.ms)})`,
    );
  }
}

function files(step) {
  load(step, { benefits: true });
  for (const periodEnd of PERIOD_ENDS) step('ledger.compute', { periodEnd });
  for (const asked of step('files.list').all) {
    const run = step('files.make', { asked });
    say(
      `${asked.name} ${asked.format ?? 'file'}: ${spent(run)}, ${Math.ceil(run.bytes / 1e6)} MB written (10 s and 500 MB: ${verdict(run.ms < 10_000 && run.peakMb < 500)})`,
    );
  }
}

function pages(step) {
  load(step);
  for (const periodEnd of PERIOD_ENDS) step('ledger.compute', { periodEnd });
  for (const { view, first, median: ms } of step('pages.open').pages)
    say(`${view}: ${ms.toFixed(0)} ms, the first time ${first.toFixed(0)} ms (under 500 ms: ${verdict(ms < 500)})`);
}

function audit(step) {
  load(step, { benefits: true });
  const monthEnds = Array.from({ length: 12 }, (_, month) =>
    new Date(Date.UTC(2025, month + 12, 0)).toISOString().slice(0, 10),
  );
  const runs = monthEnds.map((periodEnd) => {
    if (periodEnd === '2026-06-30') step('audit.midYear');
    return step('ledger.compute', { periodEnd }).ms;
  });
  const { from } = step('audit.lastWeek');
  const compute = median(runs);
  say(`compute, median of 12: ${seconds(compute)}`);
  for (const [name, asked] of [
    ['audit', {}],
    ['audit of the last week', { from }],
  ]) {
    const run = step('audit.tests', { asked });
    const isMet = run.ms <= 2 * compute && run.peakMb < 500;
    say(`${name}: ${spent(run)}, ${(run.ms / compute).toFixed(1)} computes (2 and 500 MB: ${verdict(isMet)})`);
    say(`  found ${JSON.stringify(run.counts)}`);
  }
  for (const { name, rows, ms } of step('audit.pages', { from }).pages)
    say(`activity, ${name}: ${rows} rows in ${ms.toFixed(0)} ms (under 200 ms: ${verdict(ms < 200)})`);
}

const PARTS = {
  scale: [scale, 20_000, 200_000],
  history: [history, 2000],
  campus: [campus, 40_000],
  files: [files, 40_000],
  pages: [pages, 60_000],
  audit: [audit, 40_000],
};
const asked = process.argv.slice(2);
const [names, ownSizes] = [asked.filter((word) => !Number(word)), asked.map(Number).filter(Boolean)];
if (names.some((name) => !(name in PARTS))) throw new Error(`the parts are ${Object.keys(PARTS).join(', ')}`);

console.log(`Node ${process.version}; ${cpus().length} x ${cpus()[0].model}`);
for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
  const [part, ...usual] = PARTS[name];
  const sizes = ownSizes.length > 0 ? ownSizes : usual;
  const [small, large] = sizes.map((size) => {
    console.log(`${name}, ${size} employees`);
    return onCampus(size, part);
  });
  if (large && sizes[1] === 10 * sizes[0])
    for (const [measure, { ms }] of Object.entries(large))
      console.log(
        `ten times the employees, ${measure}: ${(ms / small[measure].ms).toFixed(1)}x (at most 12x: ${verdict(ms <= 12 * small[measure].ms)})`,
      );
}
