import { expect, test } from 'vitest';
import { freshLedger, HOURLY } from '../support/ledger.js';

const SX = { unit: 'SX', percent: '4.5', effective: '2007-10-01', effectiveBiweekly: '2007-10-07' };

test.each([
  [
    'a monthly line is split on October 1, and its rate rounded to the cent',
    { distributions: [{ rate: '2345.67' }] },
    ['2345.67 1992-01-01', '2451.23 2007-10-01'],
  ],
  ['a biweekly line is split on October 7', HOURLY, ['15.00 1992-01-01', '15.68 2007-10-07']],
  [
    'a line that starts later only has its rate changed',
    { distributions: [{ begin: '2007-11-01' }] },
    ['5225.00 2007-11-01'],
  ],
  [
    'someone who separated before the date gets nothing',
    { employee: { separation_date: '2007-09-30' } },
    ['5000.00 1992-01-01'],
  ],
  ['a DOS that is not range-adjustable gets nothing', { distributions: [{ dos: 'STP' }] }, ['5000.00 1992-01-01']],
])('%s', async (_, hire, lines) => {
  const ledger = await freshLedger();
  await ledger.load('titles', 'title,name,unit,program,rate_lookup\n4722,A,SX,1,M');
  await ledger.hire(hire);
  await ledger.rangeAdjust(SX);
  expect((await ledger.record()).distributions.map(({ rate, begin }) => `${rate} ${begin}`)).toEqual(lines);
});
