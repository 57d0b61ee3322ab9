import { expect, test } from 'vitest';
import { initLedger } from '../../../adapters/library/index.js';
import { TABLE_NAMES } from '../../../domain/records/tables/tables.js';
import { emptyFolder, freshLedger, ID, placesOf, refusalOf } from '../../support/ledger.js';

const rowsOf = async (ledger, name, options = {}) => (await ledger.showTable({ name, ...options })).rows;

test('every shipped table stands from 1970, and loads again from its own JSON with no change', async () => {
  const ledger = await freshLedger();
  const campusOwn = [
    'departments',
    'titles',
    'funds',
    'pay-scales',
    'originator',
    'employer',
    'banks',
    'accounts',
    'approvals',
  ];
  for (const name of TABLE_NAMES.filter((each) => !campusOwn.includes(each))) {
    const rows = await rowsOf(ledger, name, { asOf: '1970-01-01' });
    const file = rows.map((row) =>
      Object.fromEntries(Object.entries(row).map(([field, value]) => [field, value ?? ''])),
    );
    expect([name, rows.length > 0, (await ledger.load(name, file)).events]).toEqual([name, true, 0]);
  }
  expect(await rowsOf(ledger, 'gtn', { asOf: '1969-12-30' })).toEqual([]);
});

test('a table is read as of any time, and each change is an entry', async () => {
  const ledger = await freshLedger();
  await ledger.load('funds', 'fund,name,federal\n19900,General,N\n23492,Work-study,Y', { enteredAt: '2025-01-01' });
  await ledger.load('funds', 'fund,name,delete\n19900,General funds,\n23492,,Y', { enteredAt: '2025-06-01' });
  const names = async (asOf) => (await rowsOf(ledger, 'funds', { asOf })).map(({ name }) => name);
  expect([await names('2024-12-31'), await names('2025-05-31'), await names(undefined)]).toEqual([
    [],
    ['General', 'Work-study'],
    ['General funds'],
  ]);
  expect((await ledger.history({ id: 'funds' })).rows.slice(2).map(({ type, data }) => [type, data])).toEqual([
    ['TableRowSet', { key: '19900', fields: { name: 'General funds' } }],
    ['TableRowDeleted', { key: '23492' }],
  ]);
});

test('furlough bands are kept by unit and representation, beside the default ones', async () => {
  const ledger = await freshLedger();
  await ledger.load(
    'furlough-bands',
    'unit,representation,mcb_up_to,reduction_percent,staff_factor,academic_year_factor,fiscal_year_factor,smg_factor\nCX,C,40000,3,0.03,0,0,0',
  );
  expect(
    (await rowsOf(ledger, 'furlough-bands'))
      .map(({ unit, reductionPercent }) => `${unit ?? ''}${reductionPercent}`)
      .join(' '),
  ).toBe('4 5 6 7 8 9 10 CX3');
});

test('under parameter 263 a title is looked up by its sub-location, then GN, then **', async () => {
  const ledger = await freshLedger();
  await ledger.load('departments', 'department,sub_location\n100100,MD');
  await ledger.load('titles', 'title,sub_location,name\n4722,MD,Medical\n4722,GN,General\n1100,GN,Only general');
  await ledger.hire();
  const found = async () => (await ledger.record()).appointments[0].titleName;
  const generalOnly = () => ledger.add('appointments', { appointment: '10', title: '1100' }, { dryRun: true });
  const names = [await found()];
  expect(placesOf(await refusalOf(generalOnly()))).toEqual(['2 title 1100']);
  await ledger.load('parameters', 'parameter,value\n263,1');
  expect((await generalOnly()).events).toBe(1);
  for (const subLocation of ['MD', 'GN']) {
    names.push(await found());
    await ledger.load('titles', `title,sub_location,delete\n4722,${subLocation},Y`);
  }
  expect([...names, await found()]).toEqual(['Assistant', 'Medical', 'General', 'Assistant']);
});

test.each([
  ['03', 'AG', 'EA'],
  ['04', 'EA', 'AG'],
])('campus %s has sub-location %s and not %s', async (campus, valid, invalid) => {
  const folder = emptyFolder();
  await initLedger(folder, { campus });
  const ledger = await freshLedger(folder);
  for (const [kind, key] of [
    ['departments', 'department'],
    ['titles', 'title'],
  ]) {
    const file = (subLocation) => `${key},name,sub_location\n1000,Name,${subLocation}`;
    expect(placesOf(await refusalOf(ledger.load(kind, file(invalid))))).toEqual([`2 sub_location ${invalid}`]);
    expect((await ledger.load(kind, file(valid))).events).toBe(1);
  }
});

const GTN = 'gtn,priority,name,type,routine,reduces,shortfall,limit';

test.each([
  ['gtn', `${GTN}\n399,155,Second 457,D,flat,,partial,6`, 'type D', /GTN TYPE MUST BE 'R'/],
  ['gtn', `${GTN}\n399,155,Second 457,R,flat,income,full,457b`, 'shortfall full', /FULL\/PART MUST BE 'P'/],
  ['gtn', `${GTN}\n500,145,Between,D,flat,,partial,`, 'priority 145', /457\(b\) flat GTN 396 must immediately follow/],
  ['gtn', 'gtn,priority\n397,155', 'priority 155', /457\(b\) percent GTN 397 must immediately follow/],
  ['gtn', `${GTN}\n500,260,Tie,D,flat,,partial,`, 'priority 260', /same priority/],
  ['gtn', `${GTN}\n500,185,Too late,R,flat,income,partial,`, 'priority 185', /014 would be worked out before GTN 500/],
  [
    'gtn',
    `${GTN}\n500,45,Too late,R,flat,fica+income,partial,`,
    'priority 45',
    /013 would be worked out before GTN 500/,
  ],
  ['gtn', `${GTN}\n500,195,Twice,D,state,,partial,`, 'routine state', /would both take/],
  ['gtn', 'gtn,delete\n371,Y', 'delete Y', new RegExp(`employee ${ID} uses 371`)],
  ['departments', 'department,delete\n100100,Y', 'delete Y', /uses 100100/],
  ['titles', 'title,delete\n4722,Y', 'delete Y', /uses 4722/],
  ['messages', 'message,delete\n36106,Y', 'delete Y', /the ledger uses/],
  ['dos', 'dos,name,routine,balance\nXYZ,New,leave,sick', 'balance_effect', /go together/],
  ['parameters', 'parameter,value\n263,2', 'value 2', /switch/],
  ['data-elements', 'element,name\n900,appointments', 'name appointments', /already uses this name/],
  ['data-elements', 'element,name\n900,constructor', 'name constructor', /already uses this name/],
  ['data-elements', 'element,name\n322,renamed', 'name renamed', /kept under this name/],
  ['retirement-rates', 'retirement,effective,gtn\nU,2014-07-01,371', 'gtn 371', /routine retirement/],
  [
    'california-brackets',
    'effective,filing_status,at_least,base_tax,rate_percent\n2028-01-01,single,100,1,1',
    'at_least 100.00',
    /no bracket from 0/,
  ],
])('%s refuses %j', async (kind, file, place, cause) => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.add('deductions', { gtn: '371', amount: '5' });
  const refusal = await refusalOf(ledger.load(kind, file));
  expect([placesOf(refusal), refusal.faults[0].cause]).toEqual([[`2 ${place}`], expect.stringMatching(cause)]);
});

test('a new deferral GTN joins its limit set by import alone', async () => {
  const ledger = await freshLedger();
  await ledger.load('gtn', `${GTN}\n399,155,Second 457,R,flat,income,P,6`);
  await ledger.hire();
  await ledger.add('deductions', [
    { gtn: '396', amount: '300', limit: '500' },
    { gtn: '399', amount: '300' },
  ]);
  expect((await ledger.pay('MO', '2026-01-31')).totals.byGtn.slice(-2).map(({ gtn, amount }) => [gtn, amount])).toEqual(
    [
      ['396', '300.00'],
      ['399', '200.00'],
    ],
  );
});
