// CAREERS=3000 runs that many, from FIRST_CAREER. CAREER=17 replays one, alone in its ledger.
import { rmSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { freshLedger } from '../support/ledger.js';
import { MISHAPS } from './mishaps.js';
import { CAREERS_IN_A_LEDGER, reportOf, runOffice } from './office.js';

const { CAREER, CAREERS = '60', FIRST_CAREER = '0' } = process.env;
const range = (first, length) => Array.from({ length }, (_, at) => first + at);
const officeOf = (seed) => Math.floor(Number(seed) / CAREERS_IN_A_LEDGER);
const offices = CAREER ? [officeOf(CAREER)] : range(officeOf(FIRST_CAREER), officeOf(CAREERS));
const seen = new Set();

test.each(offices)('late equals on time, for the careers of office %i', async (office) => {
  let folder = '';
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const ledger = await freshLedger();
  folder = ledger.folder;
  const seeds = CAREER ? [Number(CAREER)] : range(office * CAREERS_IN_A_LEDGER, CAREERS_IN_A_LEDGER);
  const run = await runOffice(ledger, office, seeds);
  for (const name of run.seen) seen.add(name);
  const failed = run.careers.filter(({ faults }) => faults.length > 0);
  if (failed.length > 0) throw new Error(failed.map(reportOf).join('\n\n'));
  expect((await ledger.verify()).problem).toBeNull();
});

// Each of these once failed, in a long run.
test.skipIf(CAREER).each([835, 839, 840, 977, 1321, 1607, 1623, 1679, 1726, 1788])(
  'late equals on time, for career %i',
  async (seed) => {
    const [career] = (await runOffice(await freshLedger(), officeOf(seed), [seed])).careers;
    expect(career.faults, reportOf(career)).toEqual([]);
  },
);

const KINDS = [
  ...['MO', 'BW', 'SM'].flatMap((schedule) => [`hired on ${schedule}`, `schedule to ${schedule}`]),
  ...['A', 'H'].flatMap((code) => [`hired with rate code ${code}`, `rateCode to ${code}`]),
  ...['R', 'Z'].flatMap((code) => [`hired with time code ${code}`, `timeCode to ${code}`]),
  ...['REG', 'OTP'].flatMap((dos) => [`${dos} hours with worked_on`, `${dos} hours without worked_on`]),
  ...['rate', 'percent'].flatMap((kind) => [`${kind} by effective`, `${kind} by a new line`]),
  ...['rate by effective without rate_per', 'new line with rate_per', 'new line without rate_per', 'rate corrected'],
  ...['rate retyped before the change', 'rate retyped after the change', 'change entered after a later one'],
  ...['schedule dated', 'schedule undated', 'schedule in mid-period'],
  ...['unpaid absence', 'part-paid absence', 'absence corrected', 'absence moved', 'absence deleted'],
  ...['separation', 'separation corrected', 'rehire', 'rehire on a new line', 'late hire', 'periods held'],
  ...[
    'hire date corrected',
    'change under the first number',
    'stipend',
    'second appointment',
    'late time',
    'compression',
    'compute run again',
  ],
  ...MISHAPS.flatMap(({ reaches }) => reaches),
];

test.skipIf(CAREER)('the careers reach every kind of event', () => {
  expect(KINDS.filter((kind) => !seen.has(kind))).toEqual([]);
});
