import { type Balances, eachGross, gtnBalance } from '../../records/pay/balances.js';
import type { Par } from '../../records/pay/par.js';
import { PAY_EDITION } from '../../records/pay/par.js';
import type { Working } from '../../records/pay/working.js';
import { negated } from '../../values/decimal.js';

const working: Working = { rule: 'cancelled' };

export interface Occasion {
  readonly balances: Balances;
  readonly decidedAt: number;
  /** The month in which the correction is made. */
  readonly month: string;
}

/** The exact negative of a PAR. It stays in the original's tax year, and goes to UCRS in the month of its making. */
export function negativeOf(par: Par, { balances, decidedAt, month }: Occasion): Par {
  const {
    inPlaceOfCompute: _place,
    partsTaken: _parts,
    receivable: _owed,
    electionsAt: _at,
    retroFrom: _from,
    retroCauses: _causes,
    ...original
  } = par;
  return {
    ...original,
    controlNumber: balances.lastControlNumber + 1,
    decidedAt,
    edition: PAY_EDITION,
    ...(par.edition === undefined && { firstSpread: true }),
    net: negated(par.net),
    grosses: eachGross((name) => negated(par.grosses[name])),
    earnings: par.earnings.map((line) => ({
      ...line,
      hours: negated(line.hours),
      percent: negated(line.percent),
      derivedPercent: negated(line.derivedPercent),
      gross: negated(line.gross),
    })),
    deductions: par.deductions.map(({ gtn, type, amount, working: own, declined, suspense, orders }) => ({
      gtn,
      type,
      amount: negated(amount),
      working: own,
      // A declining balance that has since been cleared must not come back as a cap.
      declined: declined && balances.declining[gtnBalance(gtn)] && negated(declined),
      orders: orders?.map((part) => ({
        ...part,
        amount: negated(part.amount),
        arrears: part.arrears && negated(part.arrears),
        declined: part.declined && negated(part.declined),
      })),
      suspense: suspense?.map((item) => ({ ...item, amount: negated(item.amount) })),
    })),
    leave: par.leave.map(({ balance, hours, lost }) => ({
      balance,
      hours: negated(hours),
      lost: lost && negated(lost),
      working,
    })),
    premiumBase: par.premiumBase.map((base) => ({ ...base, gross: negated(base.gross), hours: negated(base.hours) })),
    transactions: [],
    ucrs: {
      month,
      serviceCredit: negated(par.ucrs.serviceCredit),
      plans: par.ucrs.plans.map((part) => ({ ...part, amount: negated(part.amount) })),
    },
  };
}

/** The PARs that still stand: neither cancelled, nor cancellations, nor transfers. */
export function standing<T extends { readonly data: Par }>(pars: readonly T[]): T[] {
  const cancelled = new Set(pars.map(({ data }) => data.cancels));
  return pars.filter(
    ({ data }) => data.payType !== 'cancellation' && data.payType !== 'transfer' && !cancelled.has(data.controlNumber),
  );
}
