import type { Complaint, Fault, Place } from '../../values/refusal.js';
import type { Tables } from './tables.js';

/** The checks for likely mistakes, worst first. */
export const CHECKS = {
  periodLongPast: 'L5001',
  checkDateFarOff: 'L5002',
  largeIncrease: 'L5003',
  idInUse: 'L5004',
  rateTooHigh: 'L5005',
  tooManyHours: 'L5006',
  rateJump: 'L5007',
  largeRetro: 'L5008',
  repeatedTime: 'L5009',
  payAfterSeparation: 'L5010',
  sharedSsn: 'L5011',
  sharedAccount: 'L5012',
  refundNotDeducted: 'L5013',
  rateTooLow: 'L5014',
  maskedAccount: 'L5015',
  vacationUnpaid: 'L5016',
  reductionAfterLeaving: 'L5017',
} as const;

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
  ...CHECKS,
} as const;

/** PPS rejects a transaction from this severity up. */
const REJECT = 5;
/** For a message that is newer than the ledger's table. */
const WARN = 3;

/** Whether the campus has a message refuse or hold, and not only warn. */
export function stops(message: string, tables: Tables): boolean {
  const severity = tables('messages').get(message)?.severity ?? WARN;
  return severity === 'hold' || Number(severity) >= REJECT;
}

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

  /** Says whom the warnings from an index on would hold, where their place was only a cell. */
  nameHeld(employeeId: string, from = 0): void {
    for (let at = from; at < this.warnings.length; at++) {
      const warning = this.warnings[at];
      if (warning?.hold) this.warnings[at] = { ...warning, employeeId };
    }
  }

  /** Adds the message's number and text to a complaint. */
  numbered(message: string, place: Place, { cause, remedy }: Complaint): Fault {
    const text = this.tables('messages').get(message)?.text;
    return { ...place, message, cause: text === undefined ? cause : `${text}: ${cause}`, remedy };
  }

  /** Rejects, holds or warns, as the messages table says. Severity 0 is silent. */
  raise(message: string, place: Place, cause: string, remedy: string): void {
    const severity = this.tables('messages').get(message)?.severity ?? WARN;
    if (severity === 'hold') this.warnings.push({ ...this.numbered(message, place, { cause, remedy }), hold: true });
    else if (Number(severity) > 0)
      (Number(severity) >= REJECT ? this.faults : this.warnings).push(this.numbered(message, place, { cause, remedy }));
  }
}
