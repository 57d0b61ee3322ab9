import { expect, test } from 'vitest';
import { freshLedger } from '../support/ledger.js';

async function fourMonths() {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2026-01-01' });
  for (const end of ['01-31', '02-28', '03-31', '04-30'])
    await ledger.pay('MO', `2026-${end}`, { enteredAt: `2026-${end}` });
  const run = async (fields) =>
    (await ledger.run({ card: { content: `PPP465-SPEC${fields}` }, enteredAt: '2026-05-15' })).result;
  return { run, shown: async () => (await ledger.pars()).map(({ controlNumber }) => controlNumber).join('') };
}

test.each([
  ['mode D deletes one cycle', ['D02282026MO'], '134'],
  ['mode D deletes a range, with no cycle', ['D02282026  03312026'], '14'],
  ['mode B deletes what it names and inserts the latest pay', ['D03312026  04302026', 'B01312026MO'], '24'],
  ['mode I inserts what it names and no more', ['D01312026  03312026', 'I02282026MO'], '24'],
  ['a routine I or blank card restores nothing', ['D01312026MO', 'I', ' '], '234'],
  ['the months retained are whole months besides the current one', [`I${' '.repeat(18)}02`], '34'],
])('%s', async (_, cards, expected) => {
  const { run, shown } = await fourMonths();
  for (const card of cards) await run(card);
  expect(await shown()).toBe(expected);
});

test('a card that matches no PAR says so, and a repeated one does not', async () => {
  const { run } = await fourMonths();
  const causes = [];
  for (const card of ['D02282026BW', 'D02272026MO', 'D02282026MO', 'D02282026MO'])
    causes.push((await run(card)).warnings.map(({ cause }) => cause));
  expect(causes).toEqual([
    ['no BW PAR has a period that ends on 2026-02-28'],
    ['no MO PAR has a period that ends on 2026-02-27'],
    [],
    [],
  ]);
});
