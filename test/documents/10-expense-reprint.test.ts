import { expect, test } from 'vitest';
import { printed, reported } from '../support/files.js';
import { csv, freshLedger, ID, refusalOf } from '../support/ledger.js';

const JANUARY = { month: '2026-01' };
const [GENERAL, GRANT] = ['3-404918-AAAA-19900-PROJ01-1', '3-780000--21000-PROJ02-1'];

/** The general fund's 51 lines fill pages 1 and 3. */
async function charged() {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.load('accounts', 'account,name,mail_code\n404918,General,ZZ\n780000,Grant,AA');
  const line = (fau, amount) => `${amount},BYN,4722,${fau},2026-01-31`;
  const general = Array.from({ length: 51 }, (_, at) => line(GENERAL, at + 1));
  const file = csv(['amount,dos,title,fau,period_end', ...general.toSpliced(1, 0, line(GRANT, 700))].join('\n'));
  await ledger.handDrawn({ employeeId: ID, file, checkDate: '2026-01-22', net: '2026' });
  return ledger;
}

async function sheets(ledger, options = {}) {
  const text = String(await printed(ledger, 'PPP5302', { ...JANUARY, ...options }));
  return text
    .split('Distribution of payroll expense')
    .slice(1)
    .map((sheet) =>
      sheet
        .match(/Mail to \w+|Page \d+|Group \w+ +\w.*|(Total|Grand total)[ \w]*? [\d,]+\.\d\d/g)
        .join('; ')
        .replace(/ +/g, ' '),
    );
}

test('a sheet has one mail code and one page number, and each FAU has a total', async () => {
  // 1 + 2 + ... + 51 is 1,326.
  expect(await sheets(await charged())).toEqual([
    'Mail to ZZ; Page 1',
    'Mail to ZZ; Page 3; Total for this FAU 1,326.00',
    'Mail to AA; Page 2; Total for this FAU 700.00',
    'Grand total 2,026.00',
  ]);
});

test('ALL is in mail code order, and a group has its title and a total of its own', async () => {
  expect(await sheets(await charged(), { selection: 'PPP535-SPECALL\nA01 Grants\nA01F 21000' })).toEqual([
    'Mail to AA; Page 2; Total for this FAU 700.00',
    'Mail to ZZ; Page 1',
    'Mail to ZZ; Page 3; Total for this FAU 1,326.00',
    'Mail to AA; Page 2; Group A01 Grants; Total for this FAU 700.00',
    'Total of group ALL 2,026.00; Total of group A01 700.00',
  ]);
});

const selected = async (ledger, ...cards) => [
  ...new Set(
    (await reported(ledger, 'PPP5302', { ...JANUARY, selection: ['PPP535-SPEC', ...cards].join('\n') })).map(
      ({ fau }) => fau,
    ),
  ),
];

test.each([
  ['type L selects by account, cost center and fund', 'A01L3404918AAAA19900', [GENERAL]],
  ['type L needs no fund', `A01L3400000${' '.repeat(10)}3780000`, [GENERAL, GRANT]],
  ["type F takes a blank location as the campus's", 'A01F 20000- 29999', [GRANT]],
  ['another location selects nothing', 'A01F420000-429999', []],
  ['type M takes a blank end as the beginning', 'A01MZZ', [GENERAL]],
  ['type P selects by project', 'A01P3PROJ02-3PROJ09', [GRANT]],
])('%s', async (_, card, expected) => {
  expect(await selected(await charged(), card)).toEqual(expected);
});

test.each([
  ["a group's ranges are of one type", ['A01F 20000', 'A01MAA'], '4 (type)'],
  ['an ending fund needs a beginning one', [`A02L 404918${' '.repeat(11)}404919    19900`], '33-37 (ending fund)'],
])('%s', async (_, cards, column) => {
  const { faults } = await refusalOf(selected(await freshLedger(), ...cards));
  expect(faults.map((fault) => fault.column)).toEqual([column]);
});
