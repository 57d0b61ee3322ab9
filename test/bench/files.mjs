import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { someEmployee } from './campus.mjs';
import { must, onLedger } from './ledger.mjs';
import { timed } from './timing.mjs';

/**
 * Balances are kept every fourth PAR. April pays the third, which is as far from a stored state as any. The third quarter
 * has three pay days, and a pay period in each of its months.
 */
const [month, quarter] = ['2026-04', '2026-Q3'];
export const PERIOD_ENDS = Array.from({ length: 11 }, (_, index) =>
  new Date(Date.UTC(2026, index + 1, 0)).toISOString().slice(0, 10),
);
const PERIODS = {
  'check date': { checkDate: `${month}-01` },
  'half month': { month, half: '1' },
  year: { year: '2026' },
  none: {},
  'optional month': {},
};
/** Those with a page or a block for each employee, which are made in every format. The others are made as PDF. */
const LARGEST = ['PPP4401', 'earnings-statement'];
const FORMATS = ['csv', 'text', 'json', 'xlsx', 'pdf'];

function periodFor(options) {
  if (options.includes('--quarter')) return { quarter };
  return options.includes('--year') ? { year: '2026' } : { month };
}

/** Every interface file and every report. The corrected returns are held against what was known before the last pay. */
export const list = onLedger(async (ledger) => {
  const [{ rows: kinds }, { rows: reports }] = [await ledger.listFileKinds(), await ledger.report({})];
  const { rows: pars } = await ledger.showPar({ employeeId: someEmployee(1, 0) });
  const filedAt = String(pars.at(-2).position);
  return {
    all: [
      ...kinds.map(({ name, period }) => ({ name, ...(PERIODS[period] ?? { month }) })),
      ...reports.flatMap(({ name, options }) =>
        (LARGEST.includes(name) ? FORMATS : ['pdf']).map((format) => ({
          ...{ name, format, ...periodFor(options) },
          ...(options.includes('--filed-at') && { filedAt }),
        })),
      ),
    ],
  };
});

export const make = onLedger(async (ledger, { root, asked }) => {
  const out = join(root, 'made');
  const { ms } = await timed(() => ledger[asked.format ? 'printReport' : 'export']({ ...asked, out }));
  const bytes = statSync(out).size;
  must(bytes > 0, `${asked.name} is not empty`);
  rmSync(out);
  return { ms, bytes };
});
