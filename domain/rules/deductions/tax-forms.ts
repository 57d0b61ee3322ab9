import type { Elements } from '../../records/employee/record.js';
import { bankingDaysAfter } from '../../values/calendar/banking-days.js';
import { dateOf, type IsoDate } from '../../values/calendar/dates.js';
import type { Decimal } from '../../values/decimal.js';
import { ZERO } from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';
import { californiaSupplementalTax, californiaTax } from './california-tax.js';
import type { Due } from './collection.js';
import { federalSupplementalTax, federalTax } from './federal-tax.js';
import type { PayRun } from './pay-run.js';

const CLAIMS = {
  federal: { field: 'federalExemptYear', form: 'W-4', column: 'federal_exempt_year' },
  state: { field: 'stateExemptYear', form: 'DE 4', column: 'state_exempt_year' },
} as const;

/** February 15 of the next year, or the first business day after it. */
const lastDayOf = (year: string): IsoDate => bankingDaysAfter(dateOf(Number(year) + 1, 2, 14), 1);

/** What a claim of exemption comes to on a check date. A nonresident alien can make no federal one. */
function claimOn(
  tax: keyof typeof CLAIMS,
  { employee, employeeId, findings }: Payee,
  checkDate: IsoDate,
): 'exempt' | 'lapsed' | undefined {
  const { field, form, column } = CLAIMS[tax];
  const year = employee.elements[field];
  if (year === undefined || checkDate < year) return undefined;
  if (tax === 'federal' && employee.elements.nonresident === 'Y') {
    findings.warn(
      { employeeId },
      'a nonresident alien cannot claim exemption on a W-4, so tax is withheld',
      `clear ${column} with *`,
    );
    return undefined;
  }
  if (checkDate <= lastDayOf(year)) return 'exempt';
  findings.warn(
    { employeeId },
    `the ${form} exemption for ${year} lapsed after ${lastDayOf(year)}, so tax is withheld as single with no adjustments`,
    `enter the new ${form}: another ${column}, or * there and the form's own values`,
  );
  return 'lapsed';
}

const exemptDue = (tax: keyof typeof CLAIMS, { employee }: Payee): Due => ({
  amount: ZERO,
  working: {
    rule: tax === 'federal' ? 'federal-exempt' : 'california-exempt',
    exemptYear: employee.elements[CLAIMS[tax].field],
  },
});

/** The record as if it had no form for one tax. */
function withoutForm(tax: keyof typeof CLAIMS, payee: Payee): Payee {
  const ofForm = tax === 'federal' ? /^(federal|w4)[A-Z]/ : /^state[A-Z]/;
  const kept = Object.entries(payee.employee.elements).filter(([field]) => !ofForm.test(field));
  const elements = { ...Object.fromEntries(kept), [`${tax}Status`]: 'single' } as Elements;
  return { ...payee, employee: { ...payee.employee, elements } };
}

/** One income tax on a pay's taxable gross, of which `bonus` is the part under a bonus DOS. */
export function incomeTax(
  tax: keyof typeof CLAIMS,
  gross: Decimal,
  bonus: Decimal,
  payee: Payee,
  run: PayRun,
): Due | undefined {
  const claim = claimOn(tax, payee, run.checkDate);
  if (tax === 'federal' && !run.period) return federalSupplementalTax(gross, payee, run.federal, claim === 'exempt');
  if (claim === 'exempt') return exemptDue(tax, payee);
  if (!run.period) return californiaSupplementalTax(gross, bonus, run.california);
  const filer = claim ? withoutForm(tax, payee) : payee;
  const due = tax === 'federal' ? federalTax(gross, filer, run.federal) : californiaTax(gross, filer, run.california);
  return due && claim
    ? { ...due, working: { ...due.working, lapsedYear: payee.employee.elements[CLAIMS[tax].field] } }
    : due;
}
