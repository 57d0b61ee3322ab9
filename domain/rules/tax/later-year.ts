import type { DeductionLine, Par } from '../../records/pay/par.js';
import type { Tables } from '../../records/tables/tables.js';
import type { Decimal } from '../../values/decimal.js';
import { dec, money, sum, ZERO } from '../../values/decimal.js';
import { addedTaxIn } from './tax-items.js';

/**
 * A PAR that takes back pay, as the rule for wages repaid in a later year has it. Income-tax wages stand, and the
 * employer cannot have back income tax or Additional Medicare Tax, so the employee owes those too.
 */
export function repaidInLaterYear(par: Par, tables: Tables): Par {
  const fica = tables('fica').get(par.taxYear);
  const keptOf = (line: DeductionLine): Decimal => {
    const routine = line.type === 'C' ? undefined : tables('gtn').get(line.gtn)?.routine;
    if (routine === 'federal' || routine === 'state') return dec(line.amount);
    return routine === 'medicare' && fica ? addedTaxIn(line, par, fica) : ZERO;
  };
  const kept = sum(par.deductions, keptOf);
  return {
    ...par,
    net: money(dec(par.net).plus(kept)),
    grosses: { ...par.grosses, fwt: '0.00', state: '0.00' },
    deductions: par.deductions.map((line) => ({ ...line, amount: money(dec(line.amount).minus(keptOf(line))) })),
    laterYear: { wages: par.grosses.fwt, tax: money(kept.neg()) },
  };
}
