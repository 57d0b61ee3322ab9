import { expect, test } from 'vitest';
import { FAU, freshLedger, messagesOf } from '../../support/ledger.js';

// Code A over January's 176 hours: 176 x 0.057692 = 10.153792 vacation, 176 x 0.046154 = 8.123104 sick.
async function afterJanuary({ opening = {}, time = [], ...person }) {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { leave_code: 'A' }, ...person });
  for (const [balance, amount] of Object.entries(opening)) await ledger.add('balances', { balance, amount });
  const entered =
    time.length > 0
      ? await ledger.add(
          'time',
          time.map((row) => ({ period_end: '2026-01-31', ...row })),
        )
      : { warnings: [] };
  const paid = await ledger.pay('MO', '2026-01-31');
  const [par] = await ledger.pars();
  return {
    ledger,
    par,
    hours: (await ledger.balances()).hours,
    messages: [messagesOf(entered.warnings), messagesOf(paid.warnings)],
  };
}

test.each([
  ['from nothing', {}, '10.153792', undefined],
  ['up to the maximum, the rest lost', { opening: { vacation: '235' } }, '240.000000', '5.153792'],
  ['a balance above the maximum stays', { opening: { vacation: '250' } }, '250.000000', '10.153792'],
  [
    'usage is posted first',
    { opening: { vacation: '240' }, time: [{ code: 'TE', dos: 'VAC', hours: '16' }] },
    '234.153792',
    undefined,
  ],
  [
    'a salary reduction takes none back',
    { distributions: [{}, { dos: 'SRB', percent: '0.1' }] },
    '10.153792',
    undefined,
  ],
  ['a reduction takes back its hours: 132 are left', { time: [{ code: 'RX', hours: '44' }] }, '7.615344', undefined],
  ['a rate difference earns none', { time: [{ code: 'RA', hours: '100', rate: '1' }] }, '10.153792', undefined],
])('vacation accrues %s', async (_, given, vacation, lost) => {
  const { hours, par } = await afterJanuary(given);
  expect([hours.vacation, par.leave.findLast(({ balance }) => balance === 'vacation').lost]).toEqual([vacation, lost]);
});

test('each appointment accrues by its own code', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { leave_code: 'A' }, distributions: [{ percent: '0.5' }] });
  await ledger.add('appointments', {
    appointment: '20',
    title: '7236',
    begin: '2020-01-01',
    rate_code: 'A',
    time_code: 'R',
    leave_code: 'F',
  });
  await ledger.add('distributions', {
    distribution: '21',
    appointment: '20',
    dos: 'REG',
    fau: FAU,
    rate: '6000',
    percent: '0.5',
    begin: '2020-01-01',
  });
  await ledger.pay('MO', '2026-01-31');
  expect((await ledger.balances()).hours).toEqual({
    vacation: '5.076896',
    sick: '8.123104',
    comp: '0.000000',
    pto: '0.000000',
  });
});

test('furlough hours live in the PTO balance, and taking more than it holds warns with 36125', async () => {
  const time = [
    { code: 'LA', dos: 'FUA', hours: '12.137931' },
    { code: 'TE', dos: 'FUT', hours: '8' },
    { code: 'TE', dos: 'FUT', hours: '8' },
  ];
  const { hours, messages } = await afterJanuary({ time });
  expect([hours.pto, messages]).toEqual(['-3.862069', [['36125'], ['36125']]]);
});

test('an adjustment alone makes a PAR with no pay, and other leave overdraws with a warning', async () => {
  const time = [
    { code: 'LA', dos: 'CTA', hours: '6' },
    { code: 'LA', dos: 'SKL', hours: '2' },
    { code: 'LA', dos: 'PTO', hours: '1' },
  ];
  const { par, hours, messages } = await afterJanuary({ appointment: { time_code: 'Z' }, time });
  expect([par.net, par.earnings]).toEqual(['0.00', []]);
  expect(hours).toEqual({ vacation: '0.000000', sick: '-2.000000', comp: '6.000000', pto: '-1.000000' });
  expect(messages).toEqual([
    ['L3901', '39210'],
    ['L3901', '39210'],
  ]);
});

test('a corrected opening balance keeps what pay has posted since', async () => {
  const { ledger } = await afterJanuary({ opening: { sick: '40' } });
  expect((await ledger.add('balances', { balance: 'sick', amount: '40' })).events).toBe(0);
  await ledger.add('balances', { balance: 'sick', amount: '50' });
  expect((await ledger.balances()).hours.sick).toBe('58.123104');
});
