import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { View } from '../../commands/core/view.js';
import { storedName } from '../../projections/cells.js';
import { edb } from '../../projections/edb.js';
import { node } from '../support/cli.js';
import { emptyFolder } from '../support/ledger.js';

const from = (path) => JSON.stringify(resolve(path));
const PREAMBLE = `
import type { Ledger, ParRow } from ${from('adapters/library/index.js')};
import type { LogReader } from ${from('commands/core/ports.js')};
import type { View } from ${from('commands/core/view.js')};
import { employeeSubject } from ${from('domain/records/log/subjects.js')};
import type { Working } from ${from('domain/records/pay/working.js')};
import type { Payee } from ${from('domain/rules/earnings/payee.js')};
import { dec } from ${from('domain/values/decimal.js')};
declare const [payee, view, log, ledger, text]: [Payee, View, LogReader, Ledger, string];`;

/** Each mistake beside the line that was meant. */
const PAIRS = [
  ['payee.employee.elements.fcia', 'payee.employee.elements.fica'],
  ['payee.yearToDate.totals.oadsi', 'payee.yearToDate.totals.oasdi'],
  ['payee.balances.totals.oasdi', 'payee.balances.totals.vacation'],
  ["({ rule: 'oadsi' }) satisfies Working", "({ rule: 'oasdi' }) satisfies Working"],
  ['view.entries(payee.employeeId)', 'view.entries(employeeSubject(payee.employeeId))'],
  ['view.employee(employeeSubject(payee.employeeId))', 'view.employee(payee.employeeId)'],
  ['dec(payee.employee.elements.name)', "dec(payee.employee.elements.mcb ?? '0')"],
  ['log.countCells()', 'log.lastRecord()'],
  ['ledger.showPar({ employeeId: 1 })', 'ledger.showPar({ employeeId: text })'],
  ['({ net: 1 }) satisfies Partial<ParRow>', '({ net: text, employeeId: text }) satisfies Partial<ParRow>'],
  [
    '(await ledger.showPar()).rows.map((row) => row.nett)',
    '(await ledger.showPar()).rows.map((row) => row.employeeId).includes(text)',
  ],
];

test('the types refuse a misspelt name and a string of the wrong kind, and the library takes plain strings', async () => {
  const folder = emptyFolder();
  const lines = [...PREAMBLE.split('\n'), ...PAIRS.flat().map((line) => `${line};`)];
  writeFileSync(join(folder, 'case.mts'), lines.join('\n'));
  const compilerOptions = { noEmit: true, rootDir: '/', typeRoots: [resolve('node_modules/@types')] };
  const config = { extends: resolve('tsconfig.json'), compilerOptions, include: ['case.mts'] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config));
  const { stdout } = await node(['node_modules/typescript/bin/tsc', '-p', folder, '--pretty', 'false']);
  const refused = [...stdout.matchAll(/^\S.*?\((\d+),\d+\): error/gm)].map(([, number]) => lines[number - 1]);
  expect(refused).toEqual(PAIRS.map(([mistake]) => `${mistake};`));
});

test('a projection that is not among the stored ones cannot be read as if it were empty', () => {
  const [forgotten, view] = [{ ...edb, name: 'forgotten' }, new View({ cell: () => undefined }, new Map())];
  expect([storedName(edb), view.state(edb, 'employee:900000001')]).toEqual(['edb', null]);
  for (const read of ['state', 'has', 'employeeIds', 'partsOf'])
    expect(() =>
      new View({ cell() {}, subjectsWith: () => [], partsOf: () => [] }, new Map())[read](forgotten),
    ).toThrow('the projection forgotten is among STORED_PROJECTIONS');
});
