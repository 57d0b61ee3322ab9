import type { BankAccount } from '../../records/employee/record.js';
import { bankingDaysAfter } from '../../values/calendar/banking-days.js';
import type { IsoDate } from '../../values/calendar/dates.js';

/** How long NACHA gives a bank to return a prenote. */
const BANKING_DAYS_TO_WAIT = 3;

/** A bank file that has been issued. It prenoted every account that was set by `position` and was still due. */
export interface SentFile {
  readonly position: number;
  readonly prenotesEffective: IsoDate;
}

const prenotedBy = (account: BankAccount, sent: readonly SentFile[]): SentFile | undefined =>
  sent.find(({ position }) => position >= account.setAt);

export const isPrenoteDue = (account: BankAccount, sent: readonly SentFile[]): boolean =>
  account.prenote === 'Y' && !prenotedBy(account, sent);

export function takesDeposits(account: BankAccount, checkDate: IsoDate, sent: readonly SentFile[]): boolean {
  if (account.prenote === 'N') return true;
  const file = prenotedBy(account, sent);
  return file !== undefined && bankingDaysAfter(file.prenotesEffective, BANKING_DAYS_TO_WAIT) <= checkDate;
}
