import { expect, test } from 'vitest';
import { IMPORT_KINDS } from '../../commands/imports/import-file.js';
import { FILE_KINDS } from '../../commands/queries/show-columns.js';
import { cliOn, fileWith } from '../support/cli.js';
import { freshLedger, ledgerFolder } from '../support/ledger.js';

test('every column has a description, and every code of a built-in column has a meaning', async () => {
  const ledger = await freshLedger();
  const lacking = [];
  for (const kind of FILE_KINDS)
    for (const { column, description, codes } of (await ledger.showColumns({ kind })).rows) {
      if (!/^[^\s].*[^\s.]$/.test(description)) lacking.push(`${kind} ${column}`);
      lacking.push(...codes.filter(({ meaning }) => !meaning).map(() => `codes of ${kind} ${column}`));
    }
  // A row of the Data Element Table has nowhere to say what its values mean.
  expect([...new Set(lacking)]).toEqual(['codes of employees benefits_level']);
});

test("a campus's own element is described by its label, or else by its number", async () => {
  const ledger = await freshLedger();
  await ledger.load('data-elements', 'element,name,label,values\n0901,lot,Parking lot,A B\n0902,desk,,');
  const { rows } = await ledger.showColumns({ kind: 'employees' });
  expect(rows.find(({ column }) => column === 'lot')).toEqual({
    column: 'lot',
    need: 'optional',
    default: null,
    takes: 'one of A, B',
    description: 'Parking lot',
    holds: 'text',
    secret: false,
    codes: [
      { code: 'A', meaning: null },
      { code: 'B', meaning: null },
    ],
    closed: true,
  });
  expect(rows.find(({ column }) => column === 'desk').description).toBe('Data element 0902');
});

test('the empty template of every kind imports, and records nothing', async () => {
  const ledger = await freshLedger();
  const statuses = {};
  for (const kind of IMPORT_KINDS) {
    const [{ template }] = (await ledger.showColumns({ kind, template: true })).rows;
    statuses[kind] = (await ledger.import({ kind, file: { content: template } })).status;
  }
  expect(statuses).toEqual(Object.fromEntries(IMPORT_KINDS.map((kind) => [kind, 'unchanged'])));
});

test('the command line explains the codes, and prints a template that can be filled in', async () => {
  const { ok, json } = cliOn(ledgerFolder());
  expect((await ok('show', 'columns', 'employees')).stdout).toContain(
    'fica (optional, default E): one of E, M, N\n  Which FICA taxes are withheld.\n    E  Social Security and Medicare\n',
  );
  const { stdout } = await ok('show', 'columns', 'funds', '--template');
  expect(stdout).toBe('fund,name,federal,delete\n');
  await ok('import', 'funds', fileWith(`${stdout}12345,Gifts,N,\n`));
  expect(await json('show', 'table', 'funds')).toContainEqual({ fund: '12345', name: 'Gifts', federal: 'N' });
});
