// One table of every command, for the tests that must hold of them all: the simulation, the kills and the fuzzing.
import { cpSync, rmSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { connectTo } from '../../adapters/ledger/folder.js';
import { ledgerOn } from '../../adapters/ledger/ledger.js';
import { openLedger } from '../../adapters/library/index.js';
import { answers, BANK, bankFile, bankingLedger } from './bank.js';
import { pathFor } from './files.js';
import { emptyFolder, FAU, ID, ledgerFolder, OTHER, withShorthands } from './ledger.js';
import { asCaller } from './office.js';
import { alterRecord } from './tampering.js';

const day = (number) => new Date(Date.UTC(2025, 10, 30 + number)).toISOString().slice(0, 10);
const shifted = (date, months, days) =>
  new Date(Date.UTC(Number(date.slice(0, 4)), Number(date.slice(5, 7)) - 1 + months, days)).toISOString().slice(0, 10);

export const pick = (choice, ...values) => values[choice % values.length];
const text = (content) => ({ content });
export const table = (...rows) =>
  text([Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `"${cells.join('","')}"`).join('\n'));

/** For what cannot be backdated. */
const NOW = { enteredAt: undefined };
const GRANT = '3-427701--63000--1';
const PERSON = { name: 'SAMPLE,NEW', home_dept: '100100', pay_schedule: 'MO' };
const JOB = { title: '4722', rate_code: 'A', time_code: 'R' };
const LINE = { appointment: '10', dos: 'REG', fau: FAU };

/** What a step works with: an employee, a number from 0 to 999 to vary its input by, and a day from November 30, 2025. */
export class Turn {
  constructor(ledger, { id = ID, choice = 0, days = 0 } = {}) {
    const today = day(days);
    Object.assign(this, {
      ledger,
      id,
      choice,
      today,
      newId: String(900001000 + choice),
      at: { enteredAt: today, reason: 'simulated' },
    });
    Object.assign(this, { month: today.slice(0, 7), year: today.slice(0, 4), amount: String(choice + 1) });
    Object.assign(this, { monthBegin: shifted(today, 0, 1), monthEnd: shifted(today, 1, 0) });
    Object.assign(this, { nextMonth: shifted(today, 1, 1), lastMonthEnd: shifted(today, 0, 0) });
  }

  /** The input of a step, once the ledger is ready for it. */
  inputOf = async (name) => ({ ...this.at, ...(await STEPS[name](this)) });

  run = async (name) => this.ledger[methodOf(name)](await this.inputOf(name));

  rows = (kind, row) => ({ kind, file: table({ employee_id: this.id, ...row }) });

  add = (kind, row) => this.ledger.import({ ...this.rows(kind, row), ...this.at });

  lastPar = async () => (await this.ledger.pars({ employeeId: this.id, hidden: true })).at(-1);

  waiting = async () => (await this.ledger.showWaiting({ employeeId: this.id })).rows.at(-1)?.transaction;

  /** A payment that the bank has been sent. */
  async sent() {
    await this.add('time', { code: 'FT', dos: 'BYN', period_end: this.today, cycle: 'XX', amount: 500 + this.choice });
    await this.ledger.compute({ cycle: 'XX', periodEnd: this.today, checkDate: this.today, ...this.at });
    return { par: (await this.lastPar()).controlNumber, ...(await bankFile(this.ledger, this.today)) };
  }

  async owing() {
    await this.run('billOverpayment');
    return { employeeId: this.id };
  }

  async proposed(by) {
    await this.ledger.load('approvals', [{ rule: 'bank-change' }]);
    const maker = asCaller(this.ledger.folder, by);
    return { proposal: (await maker.import(await this.inputOf('import bank'))).result.proposal };
  }

  async salaried(rate) {
    await this.add('distributions', { distribution: '11', rate });
    return {};
  }

  /** Someone new, who has one more row and leaves today. */
  async leaver(kind, row) {
    await this.run('hire');
    await this.add(kind, { employee_id: this.newId, ...row });
    await this.add('employees', { employee_id: this.newId, separation_date: this.today });
    return this.newId;
  }

  keyed() {
    const line = `${100 + this.choice},,REG,4722,${FAU},${this.lastMonthEnd},1`;
    const file = text(`amount,gtn,dos,title,fau,period_end,percent\n${line}\n10,014\n5,396`);
    return { employeeId: this.id, file, checkDate: this.today, net: String(85 + this.choice) };
  }
}

/** Each makes the ledger ready, and gives an input that records something. Its first word is the library's method. */
export const STEPS = {
  'import employees': (t) => t.rows('employees', { name: `SAMPLE,N${t.choice}`, ssn: `111-22-${1000 + t.choice}` }),
  'import appointments': (t) => t.rows('appointments', { appointment: 20 + (t.choice % 9), ...JOB, begin: t.today }),
  'import distributions': (t) => t.rows('distributions', { distribution: '11', rate: 5001 + t.choice }),
  'import absences': (t) => t.rows('absences', { begin: t.today, end: t.today }),
  'import deductions': (t) => t.rows('deductions', { gtn: pick(t.choice, '230', '396'), amount: t.amount }),
  'import orders': (t) => t.rows('orders', { order: 'A', type: 'support', begin: day(0), amount: t.amount }),
  'import balances': (t) => t.rows('balances', { balance: pick(t.choice, 'vacation', 'sick'), amount: t.amount }),
  'import coverage': (t) => t.rows('coverage', { plan_type: 'medical', plan: 'HN', effective: t.today }),
  'import dependents': (t) => t.rows('dependents', { dependent: '1', name: `SAMPLE,K${t.choice}`, relationship: 'C' }),
  'import fsa': (t) => t.rows('fsa', { plan: 'health', year: t.year, election: 200 + t.choice, effective: t.today }),
  'import bank': (t) => t.rows('bank', { routing: BANK, account: `${t.id}${t.choice}`, prenote: 'N' }),
  'import changes': (t) => t.rows('changes', { element: 'federal_extra', value: t.amount }),
  'import time': (t) => t.rows('time', { code: 'FT', dos: 'BYN', period_end: t.monthEnd, amount: 500 + t.choice }),
  'import table': (t) => ({ kind: 'titles', file: table({ title: '4722', name: `Assistant ${t.choice}` }) }),
  hire({ choice, newId: employee_id, monthBegin: begin }) {
    return {
      employees: table({ employee_id, ...PERSON, hire_date: begin, ssn: `222-33-${1000 + choice}` }),
      appointments: table({ employee_id, appointment: '10', ...JOB, begin }),
      distributions: table({ employee_id, distribution: '11', ...LINE, rate: '4000', begin }),
    };
  },
  amend: (t) => ({
    employees: t.rows('employees', { state_extra: t.amount }).file,
    distributions: t.rows('distributions', { distribution: '11', rate: 6001 + t.choice, effective: t.today }).file,
  }),
  run: (t) => ({ card: text(`A38  CTLGTNLBL  39924Sample ${t.choice}`) }),
  async updateTables(t) {
    const cells = [
      ['action', 'name'],
      ['01', `As an earlier release had it, ${t.choice}`],
    ];
    const earlier = ledgerOn({ ...connectTo(t.ledger.folder), shipped: () => [['action-codes', { name: '', cells }]] });
    await earlier.updateTables(t.at).finally(() => earlier.close());
    return {};
  },
  compute: (t) => ({ cycle: 'MO', periodEnd: t.monthEnd, checkDate: t.today }),
  async withdraw(t) {
    await t.run('import time');
    return { transaction: [await t.waiting()] };
  },
  async release(t) {
    await t.ledger.load('messages', [{ message: 'L5007', severity: 'hold' }], t.at);
    for (const rate of ['60000', '6000']) await t.salaried(rate);
    return { employeeId: t.id };
  },
  async undo(t) {
    const name = pick(t.choice, 'compute', 'import bank', 'amend', 'rangeAdjust', 'import table', 'hire', 'rushCheck');
    return { position: (await t.run(name)).position };
  },
  cancel: async (t) => ({ employeeId: t.id, par: (await t.lastPar()).controlNumber, reissue: t.choice % 2 === 0 }),
  async rushCheck(t) {
    await t.run('import time');
    return { employeeId: t.id, transaction: [await t.waiting()] };
  },
  handDrawn: (t) => t.keyed(),
  overpayment: (t) => t.keyed(),
  async billOverpayment(t) {
    await t.salaried(String(3000 + t.choice));
    await t.ledger.retro(t.at);
    return { employeeId: t.id };
  },
  replace: async (t) => ({ employeeId: t.id, par: (await t.sent()).par, returned: t.id === ID }),
  async bankReturns(t) {
    const { entries } = await t.sent();
    const own = entries.filter(({ description }) => !description.startsWith('PLAN'));
    return answers(...own.map((entry) => pick(t.choice, [entry, 'R02'], [entry, 'C01', `77${t.choice}`])));
  },
  repay: async (t) => ({ ...(await t.owing()), amount: '20' }),
  repaymentPlan: async (t) => ({ ...(await t.owing()), amount: t.amount }),
  writeOff: async (t) => ({ ...(await t.owing()), amount: '20' }),
  markSettled: async (t) => ({ employeeId: t.id, par: (await t.run('overpayment')).result.pars[0].controlNumber }),
  transfer: (t) => ({ month: '2025-11', page: 1, line: 1, to: GRANT, amount: t.amount }),
  transferLongForm: (t) => ({
    file: text(`code,amount,employee_id,fau,dos,title,period_end
E1,5000,${t.id},${FAU},REG,4722,2025-10-31
E3,${t.amount},,${GRANT}`),
  }),
  retro: (t) => t.salaried(String(6001 + t.choice)),
  async markUnrelated(t) {
    await t.add('time', { code: 'RA', period_end: '2025-10-31', amount: t.amount, distribution: '11' });
    return { employeeId: t.id, transaction: [await t.waiting()] };
  },
  payOutVacation: async (t) => ({ employeeId: await t.leaver('balances', { balance: 'vacation', amount: '40' }) }),
  async rangeAdjust(t) {
    await t.ledger.load('titles', [{ title: '4722', program: '1', rate_lookup: 'M' }], t.at);
    return { unit: 'CX', percent: String(1 + (t.choice % 5)), effective: t.nextMonth, out: pathFor() };
  },
  lumpSum: (t) => ({
    ...{ file: table({ employee_id: t.id }), from: '2025-10-01', to: t.lastMonthEnd },
    ...{ percent: String(1 + (t.choice % 5)), periodEnd: t.monthEnd },
  }),
  async recoup(t) {
    await t.add('employees', { retirement: 'U' });
    return { file: table({ employee_id: t.id }), from: '2025-10-01', to: t.lastMonthEnd, months: '2' };
  },
  deriveMcb: (t) => ({ on: t.today, replace: true }),
  async reduceSalaries(t) {
    await t.run('deriveMcb');
    return { unit: 'CX', begin: t.monthBegin, end: t.monthEnd };
  },
  async clearPto(t) {
    await t.add('balances', { balance: 'pto', amount: t.amount });
    return { begin: t.today };
  },
  async accrueFurlough(t) {
    for (const name of ['reduceSalaries', 'compute']) await t.run(name);
    return { moBatch: String(100 + (t.choice % 800)) };
  },
  async maintainMonth(t) {
    await t.leaver('deductions', { gtn: '396', amount: t.amount });
    return { month: t.nextMonth.slice(0, 7) };
  },
  async maintainYear(t) {
    await t.add('deductions', { gtn: '396', limit: 9000 + t.choice });
    return { year: String(Number(t.year) + 1) };
  },
  async adjustFica(t) {
    await t.run('handDrawn');
    return { year: t.year };
  },
  closeYear: (t) => ({ year: String(t.year - 1) }),
  async ageSuspense(t) {
    await t.ledger.load('gtn', [{ gtn: '777', priority: '777', name: 'Dues', type: 'D', suspend: 'Y' }], t.at);
    await t.add('deductions', { gtn: '777', amount: '9000' });
    await t.ledger.rushCheck({ employeeId: t.id, periodEnd: t.monthEnd, checkDate: t.lastMonthEnd, ...t.at });
    await t.add('deductions', { gtn: '777', amount: '0' });
    return { days: '1', batch: String(100 + (t.choice % 800)) };
  },
  parInquiry: (t) => (t.choice % 3 < 2 ? { mode: 'delete', cycle: 'MO', periodEnd: '2025-10-31' } : { mode: 'insert' }),
  directDeposit: (t) => ({
    file: text(`   ${t.id}SP          9900000427000900${100 + (t.choice % 900)}       C SAMPLE CREDIT UNION`),
  }),
  ivrEnrolments: (t) => ({
    file: text(
      `001${t.id}X1${t.today.slice(5).replace('-', '')}${t.year.slice(2)}6396G${`${t.amount}00`.padStart(9, '0')}`,
    ),
  }),
  approve: async (t) => ({ ...(await t.proposed('maker')), ...NOW }),
  reject: (t) => t.proposed('maker'),
  withdrawProposal: (t) => t.proposed(t.ledger.actor),
  createToken: (t) => ({ name: `token-${t.choice}`, role: pick(t.choice, 'auditor', 'operator'), ...NOW }),
  revokeToken: async (t) => ({ name: (await t.run('createToken')).result.name, ...NOW }),
  disableSubsystem: (t) => ({ subsystem: pick(t.choice, 'TF', 'PI', 'HR') }),
  async enableSubsystem(t) {
    await t.run('disableSubsystem');
    return STEPS.disableSubsystem(t);
  },
  async reveal(t) {
    await t.run('import employees');
    return { employeeId: t.id, ...NOW };
  },
  async acknowledge(t) {
    const input = await t.inputOf('rushCheck');
    alterRecord(t.ledger, t.id, ({ elements }) => Object.assign(elements, { fica: 'N' }));
    await t.ledger.rushCheck(input).finally(() => t.ledger.rebuild());
    return { position: (await t.ledger.verify()).firstBadPosition, ...NOW };
  },
  rotateKey: () => NOW,
  async export(t) {
    await t.run('compute');
    return { name: 'nacha', checkDate: t.today, out: pathFor() };
  },
};

export const methodOf = (name) => name.split(' ')[0];

/** A ledger that hands each write to `through`, which calls `write` with the work or with one of its own. */
export function intercepted(folder, through = (write, work) => write(work)) {
  const { store, ...connection } = connectTo(folder);
  const write = (work, campusWide) => through((own) => store.write(own, campusWide), work);
  const ledger = ledgerOn({ ...connection, store: { read: () => store.read(), close: () => store.close(), write } });
  return { ...withShorthands(ledger, folder), hire: ledger.hire, actor: connection.actor };
}

/** One employee with a bank account and one without, each paid for October and November 2025. */
export async function twoPaid() {
  const folder = ledgerFolder();
  const ledger = withShorthands(await openLedger(folder), folder);
  await bankingLedger({ ledger, employee: { fica: 'E', retirement: 'N', w4_credits: '' } });
  await ledger.hire({ id: OTHER, employee: { home_dept: '100200', fica: 'M' }, enteredAt: '2025-10-01' });
  for (const date of ['2025-10-31', '2025-11-30']) await ledger.pay('MO', date, { checkDate: date, enteredAt: date });
  ledger.close();
  return folder;
}

/** It is removed when the test ends. */
export function copyOf(folder) {
  const copy = emptyFolder();
  cpSync(folder, copy, { recursive: true });
  onTestFinished(() => rmSync(copy, { recursive: true }));
  return copy;
}

export async function within(folder, work) {
  const ledger = intercepted(folder);
  try {
    return await work(ledger);
  } finally {
    ledger.close();
  }
}
