import { spawn } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, test } from 'vitest';
import { cliOn } from '../support/cli.js';
import { emptyFolder } from '../support/ledger.js';

/** In the order of the table of contents, with what each must print. */
const PRINTS = {
  installing: /^\d+\.\d+\.\d+$/m,
  'first-payroll':
    /check date 2026-01-30: 2 paid[\s\S]*8000\.00[\s\S]*SAMPLE,SALARIED[\s\S]*deposits +1 .*\n +checks +1 /,
  'pay-day':
    /Backed up[\s\S]*MO period ending 2026-12-31, check date 2027-01-04: 124 paid[\s\S]*nacha[\s\S]*general-ledger/,
  'job-changes':
    /8500\.00 +8291\.09 .*208\.91[\s\S]*900000013 +RA .*208\.91[\s\S]*2026-12-06 +paySchedule +MO +BW[\s\S]*900000012 +SAMPLE,HAZEL[\s\S]*4 paid[\s\S]*0\.4783[\s\S]*TRM[\s\S]*Suspense[\s\S]*2025-11-21\n +2027-01-04/,
  mistakes: /1 transaction withdrawn[\s\S]*cancellation[\s\S]*rush[\s\S]*900000013.*transfer/,
  'year-end': /name +ucrs[\s\S]*name +w2[\s\S]*Signed position[\s\S]*^2027 /m,
  auditing:
    /one-hand +high +900000260[\s\S]*changed back[\s\S]*rae\.pretend, who is this employee[\s\S]*homeDept +100100 +100200[\s\S]*16840\.00[\s\S]*Promotion approved late[\s\S]*RA REG[\s\S]*\(inserted\)[\s\S]*home dept +100100[\s\S]*holds the checkpoint/,
  following: /12 paid[^{]*(\{"projection":"par".*"periodEnd":"2026-12-15".*\n){12}plt_/,
  operating: /Backed up[\s\S]*Restored/,
  upgrading: /Backed up[\s\S]*holds the checkpoint/,
};
const GUIDES = Object.keys(PRINTS);
const NEXT = '=== next guide ===';

const commandsOf = (guide) =>
  [...readFileSync(`docs/guides/${guide}.md`, 'utf8').matchAll(/```sh\n([\s\S]*?)```/g)]
    .map(([, block]) => block)
    .join('');

const demo = emptyFolder();
beforeAll(() => cliOn(demo).ok('demo'));

/** One shell, started in the clone by someone who has a ledger of their own. Gives what each guide printed. */
async function follow(guides) {
  const HOME = emptyFolder();
  // `demo` carries on from what is there, so a copy saves each guide from building it again.
  for (const guide of guides.filter((each) => commandsOf(each).includes('payledger demo')))
    cpSync(demo, join(HOME, 'payledger-guides', guide, 'ledger'), { recursive: true });
  const env = { HOME, PATH: `${dirname(process.execPath)}:/usr/bin:/bin`, PAYLEDGER_LEDGER: '/dev/null/not-this-one' };
  const script = guides.map(commandsOf).join(`echo '${NEXT}'\n`);
  const shell = spawn('bash', ['-e', '-c', script], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = new Promise((resolve) => shell.on('close', resolve));
  const [stdout, stderr, status] = await Promise.all([text(shell.stdout), text(shell.stderr), ended]);
  expect(status, stderr).toBe(0);
  return stdout.split(NEXT);
}

test('these are the guides of the table of contents that have commands', () => {
  const listed = [...readFileSync('docs/README.md', 'utf8').matchAll(/\(guides\/(.*?)\.md\)/g)];
  expect(listed.map(([, guide]) => guide).filter(commandsOf)).toEqual(GUIDES);
});

test('the guides run in order, in one shell', async () => {
  const printed = await follow(GUIDES);
  for (const [at, guide] of GUIDES.entries()) expect.soft(printed[at], guide).toMatch(PRINTS[guide]);
}, 1_200_000);

test.each(GUIDES.slice(1))('the guide on %s runs in a fresh shell', async (guide) => {
  const [, printed] = await follow(['installing', guide]);
  expect(printed).toMatch(PRINTS[guide]);
});
