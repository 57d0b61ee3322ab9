import { readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RefusedError } from '../../domain/values/refusal.js';
import { answers, BANK, bankFile, bankingLedger, figuresOf, owedBy, total, untied } from '../support/bank.js';
import { pathFor } from '../support/files.js';
import { ID, OTHER } from '../support/ledger.js';
import { withSecondPerson } from '../support/office.js';

// docs/internals/contributing.md says how to run it for longer, and how to replay a failure.
const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 4) }, (_, index) => FIRST_SEED + index);
const IDS = [ID, OTHER];
const day = (number) => new Date(Date.UTC(2025, 9, 31 + number)).toISOString().slice(0, 10);
const monthEnd = (date, months = 0) =>
  new Date(Date.UTC(Number(date.slice(0, 4)), Number(date.slice(5, 7)) + months, 0)).toISOString().slice(0, 10);

/** An office, and its bank, which knows only the files that it is sent and what it is told to stop. */
class Office {
  days = 0;
  held = { [ID]: [], [OTHER]: [] };
  vendor = [];
  checks = [];
  atBank = [];
  files = [];
  commits = [];
  checkDates = new Set();

  constructor(ledger) {
    this.ledger = ledger;
  }

  get at() {
    return { enteredAt: day(this.days), reason: 'simulated' };
  }

  load = (kind, id, row) => this.ledger.import({ kind, file: [{ employee_id: id, ...row }], ...this.at });

  /** These can be undone. */
  entries = {
    compute: ({ choice }) => {
      const checkDate = day(this.days + 1);
      this.checkDates.add(checkDate);
      return this.ledger.compute({
        cycle: 'MO',
        periodEnd: monthEnd(day(this.days), choice % 3 === 0 ? -1 : 0),
        checkDate,
        ...this.at,
      });
    },
    rush: ({ id }) => {
      this.checkDates.add(day(this.days));
      return this.ledger.rushCheck({ employeeId: id, ...this.at });
    },
    time: ({ id, choice }) =>
      this.load('time', id, {
        code: 'FT',
        dos: 'BYN',
        period_end: monthEnd(day(this.days)),
        amount: String(choice + 1),
      }),
    rate: ({ id, choice }) => this.load('distributions', id, { distribution: '11', rate: String(5000 + choice) }),
    absence: ({ id, choice }) =>
      this.load('absences', id, { begin: day(this.days - 9 - (choice % 20)), end: day(this.days - 9) }),
    deferral: ({ id, choice }) => this.load('deductions', id, { gtn: '396', amount: String(choice) }),
    order: ({ id, choice }) =>
      this.load('orders', id, {
        order: choice % 2 ? 'A' : 'B',
        type: choice % 2 ? 'support' : 'state-tax',
        begin: day(0),
        amount: String(choice),
        balance: String(3 * choice),
      }),
    roth: ({ id, choice }) => this.load('deductions', id, { gtn: '230', amount: String(choice) }),
    imputed: ({ id, choice }) =>
      this.load('time', id, {
        code: 'FT',
        dos: choice % 2 ? 'IMP' : 'EXP',
        period_end: monthEnd(day(this.days)),
        amount: String(choice + 1),
      }),
    account: ({ id, choice }) => this.load('bank', id, { routing: BANK, account: `${id}${choice}`, prenote: 'N' }),
    retro: () => this.ledger.retro(this.at),
    withdraw: ({ id }) => this.ledger.withdraw({ employeeId: id, all: true, ...this.at }),
    fica: ({ id, choice }) => this.load('employees', id, { fica: 'EMN'[choice % 3] }),
    adjust: ({ choice }) => this.ledger.adjustFica({ year: String(2025 + (choice % 2)), ...this.at }),
    bill: ({ id }) => this.ledger.billOverpayment({ employeeId: id, ...this.at }),
  };

  money = {
    file: async () => {
      for (const checkDate of [...this.checkDates, day(this.days)]) {
        const file = await bankFile(this.ledger, checkDate, day(this.days));
        if (file.status !== 'recorded') continue;
        this.files.push(file);
        for (const entry of file.entries)
          (entry.description.startsWith('PLAN') ? this.vendor : this.held[entry.id]).push(entry.amount);
        this.atBank.push(...file.entries.filter(({ description }) => !description.startsWith('PLAN')));
        for (const { employeeId, net } of file.checks) this.held[employeeId].push(net);
        this.checks.push(...file.checks);
      }
      this.checkDates.clear();
      return { status: 'recorded' };
    },
    cancel: async ({ id, choice }) => {
      const pars = await this.ledger.pars({ employeeId: id });
      const par = Math.max(1, pars.length - (choice % 3));
      const check = this.checks.find((each) => each.employeeId === id && each.par === par);
      const [cashed, reverse] = [Boolean(check) && choice % 5 === 0, !check && choice % 5 < 2];
      const receipt = await this.ledger.cancel({
        employeeId: id,
        par,
        reissue: choice % 4 > 0,
        cashed,
        reverse,
        ...this.at,
      });
      if (check && receipt.result.pars.length > 0) this.handIn(check, cashed);
      return receipt;
    },
    lose: async ({ choice }) => {
      const check = this.checks[choice % this.checks.length];
      const receipt =
        check &&
        (await this.ledger.replace({
          employeeId: check.employeeId,
          par: check.par,
          key: `${this.days} ${choice}`,
          ...this.at,
        }));
      if (check) this.handIn(check, false);
      return receipt;
    },
    return: async ({ choice }) => {
      const [entry] = this.atBank.splice(-1 - (choice % 3), 1);
      if (entry) this.held[entry.id].push(Big(entry.amount).neg());
      return entry && this.ledger.bankReturns({ ...answers([entry, choice % 4 === 0 ? 'R02' : 'R23']), ...this.at });
    },
    replace: async () => {
      const [row] = (await this.ledger.showPayments()).rows.filter(({ note }) => note?.includes('waits for replace'));
      return row && this.ledger.replace({ employeeId: row.employeeId, par: row.par, ...this.at });
    },
    repay: async ({ id, choice }) => {
      const receipt = await this.ledger.repay({ employeeId: id, amount: String(choice + 1), ...this.at });
      if (receipt.status === 'recorded') this.held[id].push(-(choice + 1));
      return receipt;
    },
    plan: ({ id, choice }) => this.ledger.repaymentPlan({ employeeId: id, amount: String(choice), ...this.at }),
    writeOff: ({ id, choice }) => this.ledger.writeOff({ employeeId: id, amount: String(choice + 1), ...this.at }),
    close: () => (this.days > 60 ? this.ledger.closeYear({ year: '2025', ...this.at }) : Promise.resolve(undefined)),
    undo: ({ choice }) => this.ledger.undo({ position: this.commits.at(-1 - (choice % 4)) ?? 1, ...this.at }),
  };

  handIn(check, cashed) {
    this.checks.splice(this.checks.indexOf(check), 1);
    if (!cashed) this.held[check.employeeId].push(`-${check.net}`);
  }

  /** What each has earned is what the bank says that they hold, with what is still owed either way. */
  async expectEachToHaveTheirNet() {
    for (const employeeId of IDS) {
      const payments = (await this.ledger.showPayments({ employeeId })).rows;
      const toCome = payments.flatMap(({ status, amount, note }) =>
        status === 'unissued' ? amount : (/^(\S+) waits for replace/.exec(note ?? '')?.[1] ?? []),
      );
      const [{ writtenOff = '0' } = {}] = (await this.ledger.showReceivables({ employeeId, settled: true })).rows;
      const earned = (await this.ledger.pars({ employeeId })).map(({ net }) => net);
      expect(
        total([...this.held[employeeId], ...toCome, `-${await owedBy(this.ledger, employeeId)}`, `-${writtenOff}`]),
      ).toBe(total(earned));
    }
  }
}

const WEIGHTS = {
  compute: 5,
  file: 6,
  cancel: 5,
  lose: 2,
  return: 2,
  replace: 2,
  undo: 2,
  retro: 2,
  fica: 2,
  adjust: 3,
};
const names = new Office();
const KINDS = Object.keys({ ...names.entries, ...names.money }).flatMap((kind) => Array(WEIGHTS[kind] ?? 1).fill(kind));
const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const step = fc.record({
  kind: fc.constantFrom(...KINDS),
  id: fc.constantFrom(...IDS),
  choice: between(0, 999),
  days: between(0, 2),
  regret: between(0, 2),
});
const unlessRefused = (attempt) =>
  attempt.catch((error) => (error instanceof RefusedError ? undefined : Promise.reject(error)));

test.each(SEEDS)(
  'seed %i: over a year end the books tie after every step, and an undo puts back every figure',
  async (seed) => {
    const ledger = await bankingLedger({ employee: { fica: 'E', retirement: 'U', w4_credits: '' } });
    await ledger.hire({ id: OTHER, enteredAt: '2025-10-01' });
    const [office, seen] = [new Office(seed % 2 ? ledger : await withSecondPerson(ledger, ID)), new Set()];
    for (const [index, each] of fc.sample(step, { seed, numRuns: 110, unbiased: true }).entries()) {
      const [where, entry] = [`step ${index}: ${JSON.stringify(each)}`, office.entries[each.kind]];
      office.days += each.days;
      const months = [-1, 0, 1].map((offset) => monthEnd(day(office.days), offset).slice(0, 7));
      const before = entry && each.regret === 0 && (await figuresOf(ledger, months));
      let receipt = await unlessRefused((entry ?? office.money[each.kind])(each));
      // A retro that finds nothing new is recorded, and changes no figure.
      if (before && !isDeepStrictEqual(await figuresOf(ledger, months), before)) {
        await ledger.undo({ position: receipt.position, ...office.at });
        expect(await figuresOf(ledger, months), where).toEqual(before);
        receipt = await entry(each);
        expect(receipt.status, where).toBe('recorded');
      }
      if (receipt?.status === 'recorded') seen.add(each.kind);
      if (receipt?.status === 'recorded' && entry) office.commits.push(receipt.position);
      expect(await untied(ledger, ...months), where).toEqual([]);
      await office.expectEachToHaveTheirNet().catch((error) => Promise.reject(new Error(`${where}: ${error.message}`)));
    }
    // A last pay gives the vendor credits enough to take whatever is carried.
    await office.load('deductions', OTHER, { gtn: '396', amount: '4000' });
    await ledger.compute({
      cycle: 'MO',
      periodEnd: monthEnd(day(office.days), 1),
      checkDate: day(office.days + 3),
      ...office.at,
    });
    office.checkDates.add(day(office.days + 3));
    await office.money.file();
    const deferred = (await ledger.showPar()).rows.flatMap(({ deductions }) =>
      deductions.filter(({ gtn }) => gtn === '396'),
    );
    expect(total(office.vendor)).toBe(total(deferred.map(({ amount }) => amount)));
    for (const { id, text } of office.files) {
      const out = pathFor();
      await ledger.export({ id, out });
      expect(readFileSync(out, 'latin1')).toBe(text);
    }
    expect([(await ledger.verify()).problem, [...seen]]).toEqual([
      null,
      expect.arrayContaining(['compute', 'cancel', 'file']),
    ]);
  },
  120_000,
);
