import { expect, test } from 'vitest';
import { benefitsByLine } from '../../domain/records/pay/benefits.js';
import { negativeOf } from '../../domain/rules/corrections/cancellation.js';
import { reported } from '../support/files.js';
import { csv, FAU, freshLedger, ID } from '../support/ledger.js';

const JANUARY = { month: '2026-01' };
const GRANT = '3-780000--21000--1';
const at = (day) => ({ enteredAt: `2026-01-${day}` });

test("Attachment F's hand-drawn check is recorded as keyed, with a warning for each gross that differs", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { fica: 'E', retirement: 'U' } });
  const file = csv(`amount,gtn,gross,dos,title,fau,period_end,schedule,rate,hours
    2916.00,,,REG,9807,3-401910-TFS2-19900-SMILES-0,2001-05-26,B,36.45,80
    47.08,012\n180.79,013\n229.65,014\n42.28,009\n12.00,206\n39.32,211\n7.00,207
    2916,,total\n2876.68,,fwt\n2876.68,,state\n2916,,oasdi\n2916,,medicare\n2916,,retirement`);
  const sums = { net: '2364.88', sumGrosses: '17417.36', deductionSum: '558.12' };
  const { result } = await ledger.handDrawn({ employeeId: ID, file, checkDate: '2002-05-18', ...sums });
  expect(Object.values(result.pars[0].grosses).join(' ')).toBe('2916.00 2876.68 2876.68 2916.00 2916.00 2916.00');
  // As shipped, the 12.00 of GTN 206 comes before tax.
  expect(result.warnings.map(({ cause }) => cause.match(/^\w+|\d+\.\d+/g).join(' '))).toEqual([
    'fwt 2876.68 2864.68',
    'state 2876.68 2864.68',
    'oasdi 2916.00 2904.00',
    'medicare 2916.00 2904.00',
  ]);
});

async function paid() {
  const ledger = await freshLedger();
  await ledger.load('departments', 'department,sub_location\n100100,MD', at('01'));
  await ledger.hire({
    employee: { fica: 'E', retirement: 'W', student_status: '1', state_itemized: '3' },
    appointment: { type: '2', representation: 'C' },
    distributions: [{ rate: '1000' }],
    ...at('02'),
  });
  await ledger.add('deductions', { gtn: '207', amount: '300' }, at('02'));
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30', ...at('20') });
  return ledger;
}

test.each(['PPP4401', 'PPP4701'])(
  '%s has the type, unit, coverage and sub-location as paid, on a cancellation too',
  async (name) => {
    const ledger = await paid();
    await ledger.load('departments', 'department,sub_location\n100100,OP', at('21'));
    await ledger.add('appointments', { appointment: '10', unit: 'SX' }, at('21'));
    await ledger.cancel({ employeeId: ID, par: 1, ...at('31') });
    const rows = await reported(ledger, name, JANUARY);
    expect(
      rows.map(({ earnings: [line] }) =>
        [line.sequence, line.appointmentType, line.unit, line.coverage, line.subLocation].join(' '),
      ),
    ).toEqual(['001 2 CX C MD', '001 2 CX C MD']);
    const { status, employeeUnit, studentStatus, stateItemized, disposition } = rows[0];
    expect([status, employeeUnit, studentStatus, stateItemized, disposition, rows[1].lastPay]).toEqual([
      'ACTIVE',
      'CX',
      '1',
      '3',
      'Check',
      '2026-01-31',
    ]);
  },
);

test('PPP5302 gives benefits by kind, and a transfer of a transfer moves its share of each', async () => {
  const ledger = await paid();
  await ledger.transfer({ ...JANUARY, page: 1, line: 1, to: GRANT, amount: '400', ...at('30') });
  await ledger.transfer({ ...JANUARY, page: 2, line: 1, to: FAU, amount: '200', ...at('31') });
  const kinds = [
    'retirementBenefits',
    'oasdiBenefits',
    'medicareBenefits',
    'healthBenefits',
    'otherBenefits',
    'benefits',
  ];
  // 14%, 6.2% and 1.45% of 1,000.00, and the 300.00 for medical; then 40% and 20% of those.
  expect((await reported(ledger, 'PPP5302', JANUARY)).map((row) => kinds.map((kind) => row[kind]).join(' '))).toEqual([
    '140.00 62.00 14.50 300.00 0.00 516.50',
    '-56.00 -24.80 -5.80 -120.00 0.00 -206.60',
    '28.00 12.40 2.90 60.00 0.00 103.30',
    '56.00 24.80 5.80 120.00 0.00 206.60',
    '-28.00 -12.40 -2.90 -60.00 0.00 -103.30',
  ]);
  const [{ originalGross, originalBenefits, originalHours }] = await reported(ledger, 'PPP3805', JANUARY);
  expect([originalGross, originalBenefits, originalHours]).toEqual(['1000.00', '516.50', '176.00']);
});

const parOf = (grosses, amount, edition) => ({
  edition,
  net: '0.00',
  grosses: { total: '0', fwt: '0', state: '0', oasdi: '0', medicare: '0', retirement: '0' },
  earnings: grosses.map((gross) => ({ gross, hours: '0', percent: '0', derivedPercent: '0' })),
  deductions: [{ gtn: '409', type: 'C', amount, working: { rule: 'medicare' } }],
  leave: [],
  premiumBase: [],
  ucrs: { serviceCredit: '0', plans: [] },
});
const spread = (par) => benefitsByLine(par).map((part) => part.toFixed(2));
const cancelled = (par) => negativeOf(par, { balances: { lastControlNumber: 1 }, decidedAt: 1, month: '2026-01' });
const LINES = Array(500).fill('10.00');

test('benefits are spread over 500 lines by largest remainder', () => {
  // 72.50 is 14.5 cents a line.
  expect(spread(parOf(LINES, '72.50', 2))).toEqual([...Array(250).fill('0.15'), ...Array(250).fill('0.14')]);
  // The exact shares are 0.1429, 0.2857 and 0.5714, and then 1.3333 and -0.3333.
  expect(spread(parOf(['1', '2', '4'], '1.00', 2))).toEqual(['0.14', '0.29', '0.57']);
  expect(spread(parOf(['4', '-1'], '1.00', 2))).toEqual(['1.33', '-0.33']);
});

test('pay without an edition keeps its spread', () => {
  expect(spread(parOf(LINES, '72.50', undefined))).toEqual(['-2.35', ...Array(499).fill('0.15')]);
});

test.each([2, undefined])('a cancellation takes back what each line was charged, in edition %s', (edition) => {
  const par = parOf(LINES, '72.50', edition);
  const back = benefitsByLine(cancelled(par));
  expect(benefitsByLine(par).map((part, line) => part.plus(back[line]).toFixed(2))).toEqual(Array(500).fill('0.00'));
});

test('PPP9403 and PPP9405 have four-digit sequence numbers, the unit and the sub-location', async () => {
  const ledger = await paid();
  await ledger.add('distributions', { distribution: '11', rate: '1100' });
  await ledger.retro();
  for (const name of ['PPP9403', 'PPP9405'])
    expect(
      (await reported(ledger, name)).map((row) => [row.sequence, row.unit, row.coverage, row.subLocation].join(' ')),
    ).toEqual(['0001 CX C MD']);
});
