import { expect, test } from 'vitest';
import { exported, printed, reported } from '../../support/files.js';
import { freshLedger, HOURLY, ID, placesOf, refusalOf } from '../../support/ledger.js';

const PAY_DAY = { checkDate: '2026-01-14' };
const EMPLOYER = {
  name: 'Sample University',
  ein: '00-1234567',
  address: '1 College Way',
  city: 'Sampleton',
  state: 'ca',
  zip: '2138',
};

async function paid() {
  const ledger = await freshLedger();
  await ledger.hire({
    ...HOURLY,
    employee: { pay_schedule: 'BW', fica: 'E' },
    distributions: [{ rate: '15' }, { rate: '20' }],
  });
  await ledger.add('balances', { balance: 'sick', amount: '12.5' });
  const time = (distribution, hours) => ({ code: 'TX', period_end: '2026-01-03', distribution, hours });
  await ledger.add('time', [time('11', '10'), time('12', '5')]);
  await ledger.pay('BW', '2026-01-03', PAY_DAY);
  return ledger;
}

const linesOf = async (ledger) =>
  String(await printed(ledger, 'earnings-statement', PAY_DAY))
    .split('\n')
    .map((line) => line.replace(/ +/g, ' '));

test('it has the employer, the dates, each rate with its hours and sick leave, and none of the jargon', async () => {
  const ledger = await paid();
  await ledger.load('employer', [EMPLOYER]);
  const lines = await linesOf(ledger);
  // 250.00, less 6.2% and 1.45%.
  expect(lines.slice(0, 7)).toEqual([
    'Earnings statement',
    'Sample University',
    '1 College Way, Sampleton, CA 02138',
    '',
    `SAMPLE,PAT Employee ${ID} First`,
    'Pay period from 2025-12-21 Through 2026-01-03 Pay date 2026-01-14',
    'Statement number 1 Net pay 230.87 Hours paid 15.00',
  ]);
  expect(lines.filter((line) => /^(Regular|Sick|Vacation|To be)/.test(line))).toEqual([
    'Regular pay 150.00 10.00 15.0000 hour 2026-01-03',
    'Regular pay 100.00 5.00 20.0000 hour 2026-01-03',
    'Sick leave 0.00 0.00 12.50 0.00',
    'To be paid by check 230.87',
  ]);
  expect(lines.join('\n')).not.toMatch(/position|Campus|earnings-statement|OASDI|GTN|\bPAR\b/);
});

test('it prints without an employer', async () => {
  expect((await linesOf(await paid())).slice(0, 3)).toEqual([
    'Earnings statement',
    '',
    `SAMPLE,PAT Employee ${ID} First`,
  ]);
});

test('it is one upright page', async () => {
  const pdf = await printed(await paid(), 'earnings-statement', { ...PAY_DAY, format: 'pdf' });
  expect(pdf.toString('latin1').match(/MediaBox \[.*\]/g)).toEqual(['MediaBox [0 0 612 792]']);
});

test('it says how the pay will go, and then how it went', async () => {
  const ledger = await paid();
  await ledger.add('bank', { routing: '121000248', account: '123456789', prenote: 'N' });
  await ledger.load('originator', 'company_name,company_id,bank_name,routing\nSample,123456789,Bank,121000248');
  const ways = async () => (await reported(ledger, 'earnings-statement', PAY_DAY))[0].payments;
  expect(await ways()).toEqual([{ description: 'To be deposited to ****6789', amount: '230.87' }]);
  await exported(ledger, 'nacha', PAY_DAY);
  expect(await ways()).toEqual([{ description: 'Deposit to ****6789', amount: '230.87' }]);
});

test("the employer's EIN, state and ZIP code are checked", async () => {
  const faulty = { ...EMPLOYER, ein: '12-345678X', state: 'Calif', zip: '9O210' };
  expect(
    placesOf(await refusalOf((await freshLedger()).load('employer', [faulty]))).map((place) => place.slice(2)),
  ).toEqual(['ein 12-345678X', 'state Calif', 'zip 9O210']);
});
