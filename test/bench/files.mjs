import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { must, onLedger } from './ledger.mjs';
import { timed } from './timing.mjs';

const month = '2026-02';
const PERIODS = {
  'check date': { checkDate: '2026-02-27' },
  'half month': { month, half: '2' },
  year: { year: '2026' },
  none: {},
  'optional month': {},
};
const REPORTS = ['PPP4401', 'PPP5302', 'earnings-statement', 'PPP640', 'PPP8811', 'headcount'];

/** Every interface file, the larger reports, and the largest of those in every format. */
export const list = onLedger(async (ledger) => ({
  all: [
    ...(await ledger.listFileKinds()).rows.map(({ name, period }) => ({ name, ...(PERIODS[period] ?? { month }) })),
    ...REPORTS.map((name) => ({ name, month, format: 'csv' })),
    ...['text', 'xlsx', 'pdf'].map((format) => ({ name: REPORTS[0], month, format })),
  ],
}));

export const make = onLedger(async (ledger, { root, asked }) => {
  const out = join(root, 'made');
  const { ms } = await timed(() => ledger[asked.format ? 'printReport' : 'export']({ ...asked, out }));
  const bytes = statSync(out).size;
  must(bytes > 0, `${asked.name} is not empty`);
  rmSync(out);
  return { ms, bytes };
});
