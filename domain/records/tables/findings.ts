import type { Complaint, Fault, Place } from '../../values/refusal.js';
import type { Tables } from './tables.js';

/** The messages whose severity a campus can set. Five digits are PPS's numbers; those with an L are ours. */
export const MESSAGES = {
  limit457bBelowYearToDate: '08333',
  accrualAsTime: '36106',
  ptoOverBalance: '36125',
  tooManyLines: '38005',
  adjustmentOverBalance: '39210',
  cap457bReached: '40181',
  oneTimePastCap: '40182',
  tooManyRetroTransactions: '94613',
  limitBelowYearToDate: 'L0801',
  timeForAutomaticPay: 'L3601',
  leaveWouldGoUnpaid: 'L3602',
  exceptionAddsPay: 'L3603',
  notAPeriodEnd: 'L3604',
  distributionNotInEffect: 'L3605',
  workedWhileAway: 'L3606',
  leaveOverBalance: 'L3901',
  reductionWaits: 'L3902',
  daysAlreadyPaid: 'L3903',
  reductionCapped: 'L3904',
  overtimeMissing: 'L3905',
  leftToRetro: 'L3906',
  deductionShort: 'L4001',
  capReached: 'L4002',
  ownLimitFromEarlierYear: 'L4003',
  noElection: 'L4004',
} as const;

/** PPS rejects a transaction from this severity up. */
const REJECT = 5;
/** For a message that is newer than the ledger's table. */
const WARN = 3;

/** Collects what is wrong with one piece of input: faults stop it, warnings do not. */
export class Findings {
  readonly faults: Fault[] = [];
  readonly warnings: Fault[] = [];

  constructor(private readonly tables: Tables) {}

  reject(place: Place, cause: string, remedy: string): undefined {
    this.faults.push({ ...place, cause, remedy });
  }

  warn(place: Place, cause: string, remedy: string): void {
    this.warnings.push({ ...place, cause, remedy });
  }

  /** Adds the message's number and text to a complaint. */
  numbered(message: string, place: Place, { cause, remedy }: Complaint): Fault {
    const text = this.tables('messages').get(message)?.text;
    return { ...place, message, cause: text === undefined ? cause : `${text}: ${cause}`, remedy };
  }

  /** Rejects or warns, as the messages table says. Severity 0 is silent. */
  raise(message: string, place: Place, cause: string, remedy: string): void {
    const severity = Number(this.tables('messages').get(message)?.severity ?? WARN);
    if (severity > 0)
      (severity >= REJECT ? this.faults : this.warnings).push(this.numbered(message, place, { cause, remedy }));
  }
}
