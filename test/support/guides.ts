import { spawn } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';

/** In the order of the table of contents, with what each must print. */
export const PRINTS = {
  installing: /^\d+\.\d+\.\d+$/m,
  'first-payroll':
    /check date 2026-01-30: 2 paid[\s\S]*8000\.00[\s\S]*SAMPLE,SALARIED[\s\S]*deposits +1 .*\n +checks +1 /,
  'pay-day':
    /Backed up[\s\S]*MO period ending 2026-12-31, check date 2027-01-04: 124 paid[\s\S]*nacha[\s\S]*general-ledger/,
  'job-changes':
    /8500\.00 +8291\.09 .*208\.91[\s\S]*900000013 +RA .*208\.91[\s\S]*2026-12-06 +paySchedule +MO +BW[\s\S]*900000012 +SAMPLE,HAZEL[\s\S]*4 paid[\s\S]*0\.4783[\s\S]*TRM[\s\S]*Suspense[\s\S]*2025-11-21\n +2027-01-04/,
  mistakes:
    /1 transaction withdrawn[\s\S]*cancellation[\s\S]*rush[\s\S]*8500\.00[\s\S]*void +100045[\s\S]*issued +A101[\s\S]*900000013.*transfer/,
  'year-end': /name +ucrs[\s\S]*name +w2[\s\S]*Signed position[\s\S]*^2027 /m,
  auditing:
    /one-hand +high +900000260[\s\S]*changed back[\s\S]*rae\.pretend, who is this employee[\s\S]*homeDept +100100 +100200[\s\S]*16840\.00[\s\S]*Promotion approved late[\s\S]*RA REG[\s\S]*\(inserted\)[\s\S]*home dept +100100[\s\S]*holds the checkpoint/,
  following: /12 paid[^{]*(\{"projection":"par".*"periodEnd":"2026-12-15".*\n){12}plt_/,
  operating: /Backed up[\s\S]*Restored/,
  upgrading: /Backed up[\s\S]*holds the checkpoint/,
};
export const GUIDES = Object.keys(PRINTS);
const NEXT = '=== next guide ===';

/** A guide's blocks of one language, joined. Those in `sh` are its commands. */
export const blocksOf = (guide, language = 'sh', docs = 'docs') =>
  [...readFileSync(join(docs, 'guides', `${guide}.md`), 'utf8').matchAll(/```(\w+)\n([\s\S]*?)```/g)]
    .flatMap(([, marked, block]) => (marked === language ? block : []))
    .join('');

/** One shell, started in the clone by someone who has a ledger of their own. Gives what each guide printed. */
export async function follow(guides, { HOME, demo, docs = 'docs', path = [] }) {
  const commands = guides.map((guide) => blocksOf(guide, 'sh', docs));
  // `demo` carries on from what is there, so a copy saves each guide from building it again.
  for (const guide of guides.filter((_, at) => commands[at].includes('payledger demo')))
    cpSync(demo, join(HOME, 'payledger-guides', guide, 'ledger'), { recursive: true });
  const PATH = [...path, dirname(process.execPath), '/usr/bin', '/bin'].join(':');
  const env = { HOME, PATH, PAYLEDGER_LEDGER: '/dev/null/not-this-one' };
  const script = commands.join(`echo '${NEXT}'\n`);
  const shell = spawn('bash', ['-e', '-c', script], { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const ended = new Promise((resolve) => shell.on('close', resolve));
  const [stdout, stderr, status] = await Promise.all([text(shell.stdout), text(shell.stderr), ended]);
  expect(status, stderr).toBe(0);
  return stdout.split(NEXT);
}
