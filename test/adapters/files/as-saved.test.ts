import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { beforeAll, expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { initLedger, openLedger } from '../../../adapters/library/index.js';
import { IMPORT_KINDS } from '../../../commands/imports/import-file.js';
import { emptyFolder, freshLedger, inDatabase } from '../../support/ledger.js';

const ROWS = 12;
const sample = (name) => parse(readFileSync(`data/sample-campus/${name}.csv`));
const own = (name) =>
  sample(name).filter(([id], row) => row === 0 || !/^9\d{8}$/.test(id) || Number(id) <= 900000000 + ROWS);
const typed = (text) => parse(text.trim().replace(/\n +/g, '\n'));

/** A clean file of each kind that does not ship, in an order that loads. */
const CAMPUS = {
  ...Object.fromEntries(
    [
      'departments',
      'titles',
      'funds',
      'accounts',
      'originator',
      'employer',
      'employees',
      'appointments',
      'distributions',
      'deductions',
      'balances',
      'bank',
      'coverage',
      'dependents',
    ].map((kind) => [kind, own(kind)]),
  ),
  banks: typed('bank_key,routing,name\n00077,011000015,Banco Muñoz'),
  'pay-scales': typed('title,effective,rate_code,old_rate,new_rate\n7236,2026-03-24,A,4321.50,4500.25'),
  absences: typed('employee_id,begin,end,percent_paid\n900000001,2026-03-24,2026-04-17,0.50'),
  orders: typed('employee_id,order,type,begin,amount\n900000001,17,support,2026-03-24,1200.50'),
  approvals: typed('rule,threshold\ntime,1200.50'),
  fsa: typed('employee_id,plan,year,election,effective\n900000001,health-fsa,2026,1200.00,2026-01-15'),
  changes: typed(
    'employee_id,element,value\n900000001,name,"MUÑOZ,JOSÉ"\n900000002,federal_extra,1250.25\n900000003,birth_date,1980-03-24',
  ),
  time: typed(`employee_id,code,period_end,dos,hours,rate,amount
    900000001,FT,2026-01-31,BYN,,,1234.50
    900000002,RA,2026-01-31,REG,,,-50.00
    900000003,AP,2026-01-31,REG,7.50,21.2500,`),
};
const SHIPPED = IMPORT_KINDS.filter((kind) => !(kind in CAMPUS));

const isDate = (cell) => /^\d{4}-\d\d-\d\d$/.test(cell);
const isAmount = (cell) => /^-?\d+\.\d+$/.test(cell);
const isCode = (cell) => /^[A-Z]{1,3}$/.test(cell);
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const dated = (write) => (cell) => (isDate(cell) ? write(...cell.split('-')) : cell);
const thousands = (amount, mark) => amount.replace(/\d+/, (units) => units.replace(/\B(?=(\d{3})+$)/g, mark));
const titled = (name) => name.replaceAll('_', ' ').replace(/\b\w/g, (letter) => letter.toUpperCase());
/** Free text is kept as it is typed. */
const TEXT = /name|note|text|description|translation|confidence|source|meaning/;
const each = ([header, ...rows], change) => [
  header.map(titled),
  ...rows.map((row) => row.map((cell, at) => (TEXT.test(header[at]) ? cell : change(cell, header[at])))),
];
const joined = (rows, mark, end = '\r\n', pad = '') =>
  rows
    .map(
      (row) =>
        row
          .map(
            (cell) =>
              pad + (cell.includes(mark) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell) + pad,
          )
          .join(mark) + end,
    )
    .join('');

function asAccountant(cell, column) {
  if (column === 'percent' && /^[01]\.\d\d00$/.test(cell)) return `${Number(cell.replace('.', '').slice(0, 3))}%`;
  if (!/^-?\d+\.\d\d$/.test(cell)) return dated((y, m, d) => `${Number(m)}/${Number(d)}/${y}`)(cell);
  return cell.startsWith('-') ? `(${thousands(cell.slice(1), ',')})` : `$${thousands(cell, ',')}`;
}

function asExcel(cell, column) {
  // An account number has no fixed length, so its leading zeros could not be put back.
  if (column === 'account' && cell.startsWith('0')) return cell;
  if (isDate(cell)) return { value: new Date(`${cell}T00:00:00Z`), type: Date, format: 'm/d/yyyy' };
  return /^-?\d{1,12}(\.\d+)?$/.test(cell) ? Number(cell) : cell || null;
}

const WAYS = {
  'a byte-order mark, a title, blank rows, spaces and small letters': (rows) =>
    `\uFEFFPayroll office, March\r\n\r\n${joined(
      each(rows, (cell) => (isCode(cell) ? cell.toLowerCase() : cell)),
      ',',
      '\r\n\r\n',
      ' ',
    )}`,
  "UTF-16, tabs, an accountant's numbers and slashed dates": (rows) =>
    iconv.encode(joined(each(rows, asAccountant), '\t'), 'utf-16le', { addBOM: true }),
  'Windows-1252, semicolons, decimal commas, a minus behind and dotted dates': (rows) => {
    const european = (cell) =>
      isAmount(cell)
        ? thousands(cell.replace('.', ','), '.').replace(/^-(.*)/, '$1-')
        : dated((y, m, d) => `${d}.${m}.${y}`)(cell);
    return iconv.encode(joined(each(rows, european), ';'), 'windows-1252');
  },
  'months by name and two-digit years': (rows) =>
    joined(
      each(
        rows,
        dated((y, m, d) => `${d}-${MONTHS[m - 1]}-${y > '1950' && y < '2040' ? y.slice(2) : y}`),
      ),
      ',',
    ),
  "xlsx, with Excel's numbers and dates": (rows) =>
    writeXlsx([['Payroll office'], [], ...each(rows, asExcel)]).toBuffer(),
};

/** What was recorded, without what differs from ledger to ledger. */
async function recordedFrom(save) {
  const folder = emptyFolder();
  await initLedger(folder);
  const ledger = await openLedger(folder);
  try {
    for (const [kind, rows] of Object.entries(CAMPUS)) {
      const { result } = await ledger.import({
        kind,
        file: { name: kind, content: await save(rows) },
        enteredAt: '2026-01-01',
      });
      expect([kind, result.events > 0]).toEqual([kind, true]);
    }
    const events = inDatabase(folder, (db) =>
      db
        .prepare(
          "SELECT subject, type, payload FROM events WHERE entered_at LIKE '2026-01-02%' AND type != 'TimeFileReceived'",
        )
        .all(),
    );
    const secrets = await Promise.all(
      ['ssn', 'account'].map(
        async (element) => (await ledger.reveal({ employeeId: '900000001', element, reason: 'test' })).result.value,
      ),
    );
    return {
      secrets,
      events: events.map((event) => ({ ...event, payload: event.payload.replace(/\{"keyId".*?\}/g, 'sealed') })),
    };
  } finally {
    ledger.close();
  }
}

const clean = {};
beforeAll(async () => {
  Object.assign(clean, await recordedFrom((rows) => joined(rows, ',', '\n')));
  expect(clean.events.length).toBeGreaterThan(10 * ROWS);
});

test.each(Object.entries(WAYS))("%s: each of a campus's files records what a clean one does", async (_, save) => {
  expect(await recordedFrom(save)).toEqual(clean);
});

test.each(Object.entries(WAYS))('%s: each shipped table is read as the rows that it already has', async (_, save) => {
  const ledger = await freshLedger();
  for (const kind of SHIPPED) {
    const rows = parse(readFileSync(`data/tables/${kind}.csv`));
    const { result } = await ledger.import({ kind, file: { name: kind, content: await save(rows) } });
    expect([kind, result.rows, result.events]).toEqual([kind, rows.length - 1, 0]);
  }
});
