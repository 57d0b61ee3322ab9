import Big from 'big.js';
import { exported } from './files.js';
import { freshLedger, ID } from './ledger.js';

export const BANK = '121000248';
export const total = (amounts) => amounts.reduce((sum, amount) => sum.plus(amount), Big(0)).toFixed(2);

/** Claims enough allowances and credits that no income tax is taken, so that net pay is plain arithmetic. */
export const UNTAXED = { w4_credits: '90000', state_allowances: '99' };

/** One employee at 6,000.00 a month with 300.00 of 457(b), so 5,700.00 net. Everything is entered in 2025. */
export async function bankingLedger({ deposit = true, employee = {}, ledger: given = undefined } = {}) {
  const ledger = given ?? (await freshLedger());
  const enteredAt = '2025-10-01';
  await ledger.load('originator', `company_name,company_id,bank_name,routing\nSample,123456789,Bank,${BANK}`, {
    enteredAt,
  });
  await ledger.hire({ employee: { ...UNTAXED, ...employee }, distributions: [{ rate: '6000' }], enteredAt });
  await ledger.add('deductions', { gtn: '396', amount: '300' }, { enteredAt });
  if (deposit) await ledger.add('bank', { routing: BANK, account: '1234567890', prenote: 'N' }, { enteredAt });
  return ledger;
}

/** The entries of a bank file, read by their columns. A debit is negative. */
export function entriesIn(lines) {
  let batch = '';
  return lines.flatMap((line) => {
    if (line[0] === '5') batch = line;
    if (line[0] !== '6') return [];
    const amount = Big(line.slice(29, 39))
      .div(line[2] === '7' ? -100 : 100)
      .toFixed(2);
    const [description, id, account] = [batch.slice(53, 63), line.slice(39, 54), line.slice(12, 29)].map((text) =>
      text.trim(),
    );
    return {
      description,
      effective: batch.slice(69, 75),
      code: line.slice(1, 3),
      routing: line.slice(3, 12),
      account,
      amount,
      id,
      trace: line.slice(79, 94),
    };
  });
}

export async function bankFile(ledger, checkDate, enteredAt = checkDate) {
  const file = await exported(ledger, 'nacha', { checkDate, enteredAt });
  const entries = entriesIn(file.lines);
  return { ...file, entries, sent: entries.map(({ description, code, amount }) => `${description} ${code} ${amount}`) };
}

/** What a bank would send back for some entries: each is `[entry, code, corrected data]`. */
export function answers(...items) {
  const lines = items.flatMap(([entry, code, corrected = '']) => {
    const isNotice = code[0] === 'C';
    const cents = isNotice ? '0' : Big(entry.amount).abs().times(100).toFixed(0);
    const kind = `${entry.code[0]}${entry.code[1] === '7' ? 6 : 1}`;
    return [
      `5220${'Sample'.padEnd(36)}123456789 ${isNotice ? 'COR' : 'PPD'}PAYROLL         ${entry.effective}`,
      `6${kind}${BANK}${entry.account.padEnd(17)}${cents.padStart(10, '0')}${entry.id.padEnd(39)}1999999990000001`,
      `7${isNotice ? 98 : 99}${code}${entry.trace}      ${entry.routing.slice(0, 8)}${corrected}`,
    ];
  });
  return { file: { content: [`101 ${BANK} 123456789`, ...lines].join('\r\n') } };
}

export const paymentsOf = async (ledger, employeeId = ID) =>
  (await ledger.showPayments({ employeeId })).rows.map(
    ({ par, method, amount, status }) => `${par} ${method} ${amount} ${status}`,
  );

export const owedBy = async (ledger, employeeId = ID) =>
  (await ledger.showReceivables({ employeeId })).rows[0]?.balance ?? '0.00';

export const untied = async (ledger, ...months) => {
  const found = [];
  for (const month of months)
    for (const { name, lines } of (await ledger.reconcile({ month })).rows[0].ties)
      found.push(...lines.map((line) => ({ month, name, ...line })));
  return found;
};

/** Every current figure. PAR history and payments grow with an undo, so they are left out. */
export async function figuresOf(ledger, months) {
  const figures = {};
  for (const name of ['showEmployee', 'showBalances', 'showWaiting', 'showReceivables', 'showComputes'])
    figures[name] = (await ledger[name]()).rows;
  for (const month of months) figures[month] = (await ledger.showUcrs({ month })).rows;
  for (const name of ['gtn', 'banks', 'funds', 'parameters']) figures[name] = (await ledger.showTable({ name })).rows;
  return figures;
}
