import { bankingLedger } from './bank.js';

const EMPLOYER = {
  ...{
    name: 'Sample Campus',
    ein: '12-3456789',
    address: '1 Example Plaza',
    city: 'Sampleton',
    state: 'CA',
    zip: '90000-0001',
  },
  ...{ user_id: 'SAMPLE01', contact: 'Pat Sample', phone: '(510) 555-0100', email: 'pay@campus.example' },
};
export const HOME = { ssn: '000-10-0001', address: '5 Sample St', city: 'Sampleton', state: 'CA', zip: '90000' };

/** The ends of the periods that are paid in 2025, each on its own last day. */
export const PAID = ['2025-10-31', '2025-11-30', '2025-12-31'];

/**
 * One employee, paid for the last three months of 2025. Income tax is only what was asked for as extra where the pay
 * is small: 100.00 federal and 10.00 state. 300.00 a month goes to the 457(b).
 */
export async function taxLedger({ rate = '6000', employee = {}, openings = [], employer = {} } = {}) {
  const ledger = await bankingLedger({
    employee: { fica: 'E', federal_extra: '100', state_extra: '10', ...HOME, ...employee },
  });
  const at = { enteredAt: '2025-10-01' };
  await ledger.load('employer', [{ ...EMPLOYER, ...employer }], at);
  await ledger.add('distributions', { distribution: '11', rate }, at);
  if (openings.length > 0)
    await ledger.add(
      'balances',
      openings.map(([balance, amount]) => ({ balance, amount, year: '2025' })),
      at,
    );
  const positions = [];
  for (const periodEnd of PAID)
    positions.push(
      (await ledger.compute({ cycle: 'MO', periodEnd, checkDate: periodEnd, enteredAt: periodEnd })).position,
    );
  const rows = async (name, options = {}) => (await ledger.report({ name, ...options })).rows;
  return { ...ledger, positions, rows, ytd: async () => (await ledger.balances()).ytd['2025'] };
}

/** The lines of a return, each as its amount, or as `wages amount`. */
export const byLine = (rows) =>
  Object.fromEntries(rows.map(({ line, wages, amount }) => [line, wages ? `${wages} ${amount}` : amount]));

export const changesIn = (rows) => rows.map((row) => `${row.box ?? row.line}: ${row.old} ${row.new} ${row.difference}`);
export const causesOf = ({ result }) => result.warnings.map(({ cause }) => cause);
