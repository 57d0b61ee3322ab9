import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { must, onLedger } from './ledger.mjs';
import { timed } from './timing.mjs';

/**
 * The months that cost most to look back at. Balances are kept every fourth PAR, so those after the third, which is paid
 * in April, are furthest from a snapshot. PPP4401 reads the balances before its PAR. A return reads its whole year.
 */
const [month, MONTH_AFTER] = ['2026-04', '2026-05'];
export const PERIOD_ENDS = Array.from({ length: 11 }, (_, index) =>
  new Date(Date.UTC(2026, index + 1, 0)).toISOString().slice(0, 10),
);
const PERIODS = {
  'check date': { checkDate: '2026-04-01' },
  'half month': { month, half: '1' },
  year: { year: '2026' },
  none: {},
  'optional month': {},
};
const REPORTS = ['PPP5302', 'earnings-statement', 'PPP640', 'PPP8811', 'headcount'];

/** Every interface file, the larger reports, and the largest of those in other formats. */
export const list = onLedger(async (ledger) => ({
  all: [
    ...(await ledger.listFileKinds()).rows.map(({ name, period }) => ({ name, ...(PERIODS[period] ?? { month }) })),
    ...REPORTS.map((name) => ({ name, month, format: 'csv' })),
    ...['941', 'deposits', 'DE9', 'DE9C'].map((name) => ({ name, quarter: '2026-Q4', format: 'csv' })),
    ...['csv', 'text', 'xlsx', 'pdf'].map((format) => ({ name: 'PPP4401', month: MONTH_AFTER, format })),
    { name: 'PPP4701', month: MONTH_AFTER, format: 'csv' },
    { name: 'earnings-statement', month, format: 'pdf' },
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
