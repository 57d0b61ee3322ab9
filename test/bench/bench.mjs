// Usage: npm run bench [-- PART... EMPLOYEES...]. docs/internals/performance.md gives the method.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PERIOD_ENDS as ELEVEN_MONTHS } from './files.mjs';
import { median, seconds, verdict } from './timing.mjs';

const STEP = fileURLToPath(new URL('./step.mjs', import.meta.url));
const PERIOD_ENDS = ['2026-01-31', '2026-02-28', '2026-03-31'];
const say = (line) => console.log(`  ${line}`);
const spent = ({ ms, peakMb }) => `${seconds(ms)}, ${peakMb} MB`;
const perSecond = ({ ms, count }) => Math.round((1000 * count) / ms);
const percent = (share) => `${Math.round(100 * share)}%`;

/** Each step is a process of its own, so that its peak memory is its own too. Its last line is its result. */
function onCampus(size, work) {
  const root = mkdtempSync(join(tmpdir(), 'payledger-bench-'));
  const place = { root, folder: join(root, 'campus'), size };
  const step = (name, more) =>
    JSON.parse(
      execFileSync(process.execPath, [STEP, name, JSON.stringify({ ...place, ...more })], {
        stdio: ['ignore', 'pipe', 'inherit'],
      })
        .toString()
        .trimEnd()
        .split('\n')
        .at(-1),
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

/** Each round has a ledger of its own. No file has more rows than there are employees. */
function loads(step, size) {
  const rounds = Array.from({ length: size > 200_000 ? 1 : 3 }, () => {
    step('ledger.prepare', { mostRows: size });
    for (const kind of ['departments', 'titles']) step('ledger.load', { kind });
    const files = ['employees', 'appointments', 'distributions'].map((kind) => ({
      bare: step('baseline.load', { kind }),
      ...step('ledger.load', { kind }),
    }));
    const total = (msOf) => files.reduce((sum, each) => sum + msOf(each), 0);
    const [ms, bare] = [total((each) => each.ms), total((each) => each.bare.ms)];
    say(`three files: ${files.map(spent).join('; ')}; bare ${seconds(bare)} in all; ${(ms / bare).toFixed(1)}x`);
    return { ratio: ms / bare, peakMb: Math.max(...files.map(({ peakMb }) => peakMb)) };
  });
  const [ratio, peakMb] = [median(rounds.map((each) => each.ratio)), Math.max(...rounds.map((each) => each.peakMb))];
  say(`load, median: ${ratio.toFixed(1)}x (at most 3.5x: ${verdict(ratio <= 3.5)})`);
  say(`load, most memory: ${peakMb} MB (under 500 MB: ${verdict(peakMb < 500)})`);
}

function computes(step, periodEnds = PERIOD_ENDS) {
  const runs = periodEnds.map((periodEnd) => ({
    bare: step('baseline.storeEvents'),
    ...step('ledger.compute', { periodEnd }),
  }));
  for (const run of runs) say(`compute: ${spent(run)}; bare ${spent(run.bare)}; ${(run.ms / run.bare.ms).toFixed(1)}x`);
  const ratio = median(runs.map(({ ms, bare }) => ms / bare.ms));
  const isSmall = runs.every(({ peakMb }) => peakMb < 1000);
  // The first compute also makes each employee's balances, which later ones only replace.
  const bytes = Math.round(runs.slice(1).reduce((sum, run) => sum + run.bytesPerPar, 0) / (runs.length - 1));
  say(`compute, median: ${ratio.toFixed(1)}x (at most 4x: ${verdict(ratio <= 4)}; under 1 GB: ${verdict(isSmall)})`);
  say(`bytes a PAR: ${bytes} (at most 2500: ${verdict(bytes <= 2500)})`);
  return { ms: median(runs.map(({ ms }) => ms)) };
}

const medianOfThree = (run, measure) => [1, 2, 3].map(run).sort((a, b) => measure(a) - measure(b))[1];

function singleCommands(step) {
  const shareOf = ({ bare, alone }) => perSecond(alone) / perSecond(bare);
  const { bare, alone } = medianOfThree(
    (round) => ({
      bare: step('baseline.durableInserts'),
      alone: step('ledger.singleCommands', { callers: 1, label: `ROUND ${round}` }),
    }),
    shareOf,
  );
  const [share, together] = [shareOf({ bare, alone }), perSecond(step('ledger.singleCommands', { callers: 64 }))];
  say(
    `single commands, one caller: ${perSecond(alone)} a second, ${alone.peakMb} MB; bare ${perSecond(bare)}; ${percent(share)} (at least 40%: ${verdict(share >= 0.4)})`,
  );
  say(`single commands, 64 callers: ${together} a second (at least 2000: ${verdict(together >= 2000)})`);
}

function rebuilds(step) {
  const shareOf = ({ scan, rebuild }) => scan.ms / rebuild.ms;
  const [sound] = Object.entries({ rebuild: 'rebuild', 'rebuild that keeps nothing': 'rebuildAll' }).map(
    ([name, own]) => {
      const round = medianOfThree(() => ({ scan: step('baseline.scan'), rebuild: step(`ledger.${own}`) }), shareOf);
      const [{ scan, rebuild }, share] = [round, shareOf(round)];
      say(
        `${name}: ${spent(rebuild)}, ${perSecond(rebuild)} events a second; bare scan ${perSecond(scan)}; ${percent(share)} (at least 55%: ${verdict(share >= 0.55)})`,
      );
      return rebuild;
    },
  );
  return sound;
}

function reads(step, asOf, most) {
  for (const { name, median: middle, p99, bare } of step('ledger.reads', { asOf }).reads)
    say(
      `as-of ${name}: median ${middle.toFixed(2)} ms, p99 ${p99.toFixed(2)} ms; bare ${bare.toFixed(2)} ms (under ${most} ms: ${verdict(middle < most)})`,
    );
}

function scale(step) {
  const [loaded, compute] = [load(step), computes(step)];
  const [rebuild, verify] = [rebuilds(step), step('ledger.verify')];
  const ofRebuild = rebuild.ms / verify.ms;
  say(
    `verify: ${spent(verify)}, ${perSecond(verify)} a second; ${percent(ofRebuild)} of rebuild (half: ${verdict(ofRebuild >= 0.5)})`,
  );
  reads(step, '2026-03-15', 5);
  singleCommands(step);
  const { show, bare } = step('ledger.showAsProcess');
  say(`show as a process: ${show.toFixed(0)} ms; bare ${bare.toFixed(0)} ms (under 300 ms: ${verdict(show < 300)})`);
  return { load: loaded, compute, rebuild, verify };
}

function verifies(step, periodEnd) {
  const verify = (name, more) => {
    const run = step('ledger.verify', more);
    say(`${name}: ${run.count} events, ${spent(run)}, ${run.cores.toFixed(1)} cores busy`);
  };
  step('audit.checkpoint');
  step('ledger.singleCommands', { callers: 1, commands: 100, label: 'THE DAY', enteredAt: periodEnd });
  verify('verify --since, after 100 changes', { sinceCheckpoint: true });
  step('ledger.compute', { periodEnd });
  verify('verify --since, after a compute too', { sinceCheckpoint: true });
  verify('verify');
}

/** The computes span a whole round of snapshots. */
function core(step) {
  load(step);
  computes(step, ELEVEN_MONTHS.slice(0, 5));
  rebuilds(step);
  verifies(step, ELEVEN_MONTHS[5]);

  singleCommands(step);
}

function peer(step) {
  const { installedIn } = process.env.EMMETT_DIR ? { installedIn: process.env.EMMETT_DIR } : step('peer.install');
  const rounds = [1, 2, 3].map((round) =>
    ['ledger', 'emmett'].map((side) => step(`peer.${side}`, { installedIn, round })),
  );
  const jobs = {
    single: 'durable single appends',
    bulk: 'bulk appends',
    fold: 'folds of ten',
    read: 'reading the log',
  };
  for (const [job, name] of Object.entries(jobs)) {
    const [ours, theirs] = medianOfThree(
      (round) => rounds[round - 1].map((side) => perSecond(side[job])),
      ([own, other]) => own / other,
    );
    say(`${name}: ${ours} a second; Emmett ${theirs}; ${(ours / theirs).toFixed(1)} times its speed`);
  }
}

function cluster(step) {
  load(step);
  const commands = 2000;
  const embedded = PERIOD_ENDS.map((periodEnd) => step('ledger.compute', { periodEnd }).ms);
  const {
    computes: own,
    single,
    join,
  } = step('cluster.againstStandIn', { periodEnds: ELEVEN_MONTHS.slice(3, 6), commands });
  load(step);
  const alone = step('ledger.singleCommands', { callers: 1, commands });
  say(`compute, against the stand-in: ${seconds(median(own))}; embedded ${seconds(median(embedded))}`);
  say(`one caller, against the stand-in: ${perSecond(single)} a second; embedded ${perSecond(alone)}`);
  say(`a new node, from the stand-in: ${join.count} events in ${seconds(join.ms)}, ${perSecond(join)} a second`);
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
  for (const periodEnd of ELEVEN_MONTHS) step('ledger.compute', { periodEnd });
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
  const [signed, proved] = [step('audit.checkpoint'), step('audit.prove')];
  say(`checkpoint of ${signed.events} events: ${spent(signed)}`);
  say(`prove: ${spent(proved)} (under 5 s and 500 MB: ${verdict(proved.ms < 5000 && proved.peakMb < 500)})`);
}

const PARTS = {
  load: [loads, 200_000, 1_000_000],
  core: [core, 40_000],
  scale: [scale, 20_000, 200_000],
  history: [history, 2000],
  campus: [campus, 40_000],
  files: [files, 40_000],
  pages: [pages, 60_000],
  peer: [peer, 40_000],
  cluster: [cluster, 10_000],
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
