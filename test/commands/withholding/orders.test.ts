import { expect, test } from 'vitest';
import { exemptFromLevy } from '../../../domain/rules/orders/limits.js';
import { dec } from '../../../domain/values/decimal.js';
import { figuresOf, total, UNTAXED, untied } from '../../support/bank.js';
import { reported } from '../../support/files.js';
import { freshLedger, ID, placesOf, refusalOf, takenOn } from '../../support/ledger.js';

const PERIODS = { MO: '2026-01-31', SM: '2026-01-31', BW: '2026-01-17' };
const order = (type, more = {}) => ({ order: type, type, begin: '2026-01-01', ...more });
const support = (amount, more = {}) => order('support', { amount, ...more });

/** No tax is taken, so that the rate is the disposable earnings. */
async function earning(rate, orders, { cycle = 'MO', employee = {}, deductions = [] } = {}) {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { ...UNTAXED, pay_schedule: cycle, ...employee }, distributions: [{ rate }] });
  if (deductions.length > 0) await ledger.add('deductions', deductions);
  await ledger.add('orders', orders);
  return ledger;
}

const byCase = async (ledger, month) =>
  (await reported(ledger, 'orders', { month })).map((row) => `${row.order} ${row.amount}`);

async function withheld(rate, orders, options = {}) {
  const ledger = await earning(rate, orders, options);
  await ledger.pay(options.cycle ?? 'MO', PERIODS[options.cycle ?? 'MO'], {
    checkDate: options.checkDate ?? '2026-01-30',
  });
  return byCase(ledger, (options.checkDate ?? '2026-01').slice(0, 7));
}

// The first rows are the published or worked cases of each limit.
test.each([
  ['SM', '500', 'state-tax', '28.75'],
  ['BW', '435', 'state-tax', undefined],
  ['BW', '580', 'state-tax', '145.00'],
  ['MO', '942.50', 'state-tax', undefined],
  ['MO', '1256', 'state-tax', '313.50'],
  ['SM', '628.28', 'state-tax', '157.03'],
  ['MO', '1256.40', 'state-tax', '313.90'],
  ['BW', '1622.40', 'creditor', undefined],
  ['BW', '4000', 'creditor', '800.00'],
  ['SM', '2500', 'creditor', '296.96'],
  // 15% of 1,000, and 3,000 less a twelfth of 16,100.
  ['BW', '1000', 'student-loan', '150.00'],
  ['MO', '3000', 'irs-levy', '1658.33'],
])('%s at %s under a %s order gives %s', async (cycle, rate, type, amount) => {
  expect(await withheld(rate, [order(type)], { cycle })).toEqual(amount ? [`${type} ${amount}`] : []);
});

test("a creditor's limit follows the year's minimum wage, and a higher local one", async () => {
  expect(await withheld('5000', [order('creditor')], { checkDate: '2027-01-04' })).toEqual(['creditor 552.32']);
  const ledger = await earning('5000', [order('creditor')]);
  await ledger.load('minimum-wages', 'place,effective,wage\n100100,2025-07-01,20');
  await ledger.pay('MO', '2026-01-31');
  expect(await byCase(ledger, '2026-01')).toEqual(['creditor 336.00']);
});

test.each([
  ['support is capped at half', '1000', [support('550')], ['support 500.00']],
  ['a court may allow more', '1000', [support('700', { limit_percent: '60' })], ['support 600.00']],
  [
    'support is prorated',
    '1200',
    [support('700', { order: 'A' }), support('350', { order: 'B' })],
    ['A 400.00', 'B 200.00'],
  ],
  // 500 of current support, and the 100 that is left shared 3 to 1.
  [
    'arrears come after all current support',
    '1200',
    [support('400', { order: 'A', arrears: '300' }), support('100', { order: 'B', arrears: '100' })],
    ['A 475.00', 'B 125.00'],
  ],
  [
    'support comes off the federal quarter',
    '4000',
    [support('400'), order('state-tax')],
    ['state-tax 600.00', 'support 400.00'],
  ],
  ['support can leave nothing for a debt', '4000', [support('1200'), order('state-tax')], ['support 1200.00']],
  [
    "support comes off a creditor's fifth",
    '10000',
    [support('500'), order('creditor')],
    ['creditor 1500.00', 'support 500.00'],
  ],
  [
    'a tax order halts a creditor',
    '10000',
    [order('creditor', { begin: '2025-06-01' }), order('state-tax')],
    ['state-tax 2500.00'],
  ],
  [
    'the first creditor runs alone',
    '10000',
    [order('creditor', { order: 'A' }), order('creditor', { order: 'B', begin: '2025-12-01' })],
    ['B 2000.00'],
  ],
  [
    'a loan gets what is left of the quarter',
    '10000',
    [order('creditor', { begin: '2025-06-01' }), order('student-loan')],
    ['creditor 2000.00', 'student-loan 500.00'],
  ],
  [
    'a levy yields to earlier support',
    '3000',
    [support('200', { begin: '2025-01-01' }), order('irs-levy')],
    ['irs-levy 1458.33', 'support 200.00'],
  ],
  [
    'a levy outranks later support',
    '3000',
    [support('200', { begin: '2026-01-15' }), order('irs-levy')],
    ['irs-levy 1658.33', 'support 200.00'],
  ],
  [
    'an order outside its dates takes nothing',
    '3000',
    [support('200', { begin: '2026-02-01' }), order('state-tax', { begin: '2025-01-01', end: '2025-12-31' })],
    [],
  ],
])('%s', async (_, rate, orders, expected) => {
  expect(await withheld(rate, orders)).toEqual(expected);
});

test('a monthly amount is spread over 26 pays', async () => {
  expect(await withheld('3000', [support('650')], { cycle: 'BW' })).toEqual(['support 300.00']);
});

test('each order has its own disposable earnings', async () => {
  const deductions = [
    { gtn: '206', amount: '100' },
    { gtn: '228', amount: '200' },
    { gtn: '371', amount: '50' },
  ];
  const under = (type, more = {}) => withheld('3000', [order(type)], { deductions, ...more });
  // A quarter of 3,000; 15% of 2,900; 2,650 less 1,341.67; and with the dues begun later, 2,700 less it.
  expect([await under('state-tax'), await under('student-loan'), await under('irs-levy')]).toEqual([
    ['state-tax 750.00'],
    ['student-loan 435.00'],
    ['irs-levy 1308.33'],
  ]);
  const later = deductions.map((each) => ({ ...each, begin: each.gtn === '371' ? '2026-01-10' : '' }));
  expect(await under('irs-levy', { deductions: later })).toEqual(['irs-levy 1358.33']);
});

test('compulsory retirement lowers disposable earnings, unless a parameter says not', async () => {
  for (const [value, amount] of [
    ['1', '1387.50'],
    ['0', '1500.00'],
  ]) {
    // The safe harbor takes 7.5%, or 450.
    const ledger = await earning('6000', [order('state-tax')], { employee: { retirement: 'H' } });
    await ledger.load('parameters', [{ parameter: '920', value }]);
    await ledger.pay('MO', '2026-01-31');
    expect(await byCase(ledger, '2026-01')).toEqual([`state-tax ${amount}`]);
  }
});

test('a deferral gives way to an order', async () => {
  const ledger = await earning('2000', [support('600')], { deductions: [{ gtn: '228', amount: '1900' }] });
  await ledger.pay('MO', '2026-01-31');
  const [par] = await ledger.pars();
  expect([takenOn(par), par.net]).toEqual([['228 1400.00', '581 600.00'], '0.00']);
});

test('a balance declines, stops the order, and comes back with a cancellation or an undo', async () => {
  const ledger = await earning('10000', [order('creditor', { balance: '2500', payee: 'Sample County Sheriff' })]);
  const left = async () => (await ledger.record()).orders[0].balance;
  for (const end of ['2026-01-31', '2026-02-28', '2026-03-31']) await ledger.pay('MO', end, { checkDate: end });
  expect([(await ledger.pars()).map((par) => takenOn(par)), await left()]).toEqual([
    [['584 2000.00'], ['584 500.00'], []],
    '0.00',
  ]);
  const { inputs } = (await ledger.explain({ employeeId: ID, par: 2 })).rows.find(
    ({ figure }) => figure === 'deductions.584',
  );
  expect(inputs.find(({ name }) => name === 'limit (creditor)')).toMatchObject({
    value: '2000.00',
    setBy: [{ subject: 'table:order-limits' }, { subject: 'table:minimum-wages' }],
  });
  await ledger.cancel({ employeeId: ID, par: 2 });
  const before = await figuresOf(ledger, []);
  await ledger.add('orders', { order: 'creditor', balance: '9000' });
  await ledger.undo({ position: await ledger.head(), reason: 'keyed wrongly' });
  expect([await left(), await figuresOf(ledger, []), await untied(ledger, '2026-01', '2026-02')]).toEqual([
    '500.00',
    before,
    [],
  ]);
  expect((await reported(ledger, 'orders', { month: '2026-01' }))[0]).toMatchObject({
    payee: 'Sample County Sheriff',
    type: 'creditor',
  });
});

test('a balance on support ends its arrears, and not the support', async () => {
  const ledger = await earning('4000', [support('300', { arrears: '100', balance: '150' })]);
  for (const end of ['2026-01-31', '2026-02-28', '2026-03-31']) await ledger.pay('MO', end);
  expect((await ledger.pars()).flatMap((par) => takenOn(par))).toEqual(['581 400.00', '581 350.00', '581 300.00']);
});

test('off-cycle pay is added to the regular pay, so a levy takes all of it and support nothing more', async () => {
  const ledger = await earning('3000', [support('200', { begin: '2025-01-01' }), order('irs-levy')]);
  await ledger.pay('MO', '2026-01-31');
  await ledger.add('time', { code: 'FT', dos: 'BYN', cycle: 'XX', period_end: '2026-02-10', amount: '1000' });
  await ledger.pay('XX', '2026-02-10');
  // 22% and 6.6% are withheld first.
  expect(takenOn((await ledger.pars())[1])).toEqual([`582 ${total(['1000', '-220', '-66'])}`]);
});

test.each([
  ['single', '52', '3', '0', '615.38'],
  ['single', '52', '3', '1', '654.80'],
  ['single', '26', '5', '0', '1638.48'],
  ['single', '24', '1', '0', '891.66'],
  ['joint', '26', '4', '0', '2053.86'],
  ['joint', '12', '3', '0', '4008.34'],
  ['head', '26', '2', '0', '1336.55'],
])(
  'Publication 1494 for 2026: %s, %s periods, %s dependents and %s boxes keep %s',
  async (filingStatus, periods, dependents, extraBoxes, exempt) => {
    const row = (await (await freshLedger()).showTable({ name: 'levy-exemptions' })).rows.find(
      ({ year }) => year === '2026',
    );
    expect(exemptFromLevy({ filingStatus, dependents, extraBoxes }, row, dec(periods)).toFixed(2)).toBe(exempt);
  },
);

test('an order that cannot be followed is refused', async () => {
  const ledger = await earning('3000', [support('1')]);
  const rows = [
    order('support', { order: 'A' }),
    order('creditor', { order: 'B', arrears: '5' }),
    support('5', { order: 'C', limit_percent: '70' }),
  ];
  expect(placesOf(await refusalOf(ledger.add('orders', rows)))).toEqual([
    '2 amount',
    '3 arrears 5',
    '4 limit_percent 70',
  ]);
});

test('a new deduction with no begin, under a levy, is warned of', async () => {
  const ledger = await earning('3000', [order('irs-levy')]);
  const warned = async (more) =>
    (await ledger.add('deductions', { gtn: '230', amount: '100', ...more }, { dryRun: true })).warnings.length;
  expect([await warned({}), await warned({ begin: '2026-02-01' })]).toEqual([1, 0]);
});
