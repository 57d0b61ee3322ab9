import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { SCHEDULES } from '../../values/calendar/pay-periods.js';
import { DecimalText, literals } from '../../values/codecs.js';
import { LineReference } from '../pay/par.js';

const suspenseItems = t.array(t.type({ gtn: t.string, since: IsoDate, amount: DecimalText }));
const controlNumbers = t.type({ controlNumbers: t.array(t.number) });

/** What the corrections, mass changes and periodic runs record beside pay, transactions and EDB changes. */
export const PROCESS_EVENTS = {
  /** A run with these terms has dealt with these items, and will pass them over from now on. */
  ProcessApplied: t.type({ terms: t.record(t.string, t.string), items: t.array(t.string) }),
  /** Retro found no difference to queue. */
  RetroReviewed: t.type({ causes: t.array(t.number) }),
  /** A compute could not pay all that is due from this day on. */
  RetroExposed: t.type({ retroFrom: IsoDate }),
  /** A reopened period's compute has run and found nothing to pay, so its account is retro's again. */
  ReissuePassedOver: t.type({ par: t.number, periodEnd: IsoDate, retroFrom: IsoDate }),
  /** The office has asked for the periods that retro had only listed. */
  RetroRequested: t.type({}),
  /** Whether pay keyed by hand has nothing to do with the differences that retro finds. */
  KeyedPayMarked: t.type({
    pars: t.array(t.number),
    transactions: t.array(t.number),
    unrelated: t.boolean,
    retroFrom: IsoDate,
  }),
  /** A turnaround correction. A null rate goes back to the EDB's. */
  RetroRateCorrected: t.intersection([
    t.type({ periodEnd: IsoDate, pool: t.string, rate: t.union([DecimalText, t.null]) }),
    t.partial({ schedule: literals(SCHEDULES) }),
  ]),
  /** Past pay that a recoupment has covered, which now counts toward its plan year's compensation limit. */
  RetirementGrossAdded: t.type({ planYear: t.string, gross: DecimalText }),
  PtoCleared: t.type({ hours: DecimalText }),
  FurloughAccrued: t.type({ lines: t.array(t.intersection([LineReference, t.type({ hours: DecimalText })])) }),
  SuspenseAged: t.type({ writtenOff: suspenseItems, billed: suspenseItems }),
  /** What a process used up comes back when its transaction is withdrawn or cancelled. */
  SuspenseRestored: t.type({ transaction: t.number, items: suspenseItems }),
  FurloughRestored: t.type({
    transaction: t.number,
    lines: t.array(t.intersection([LineReference, t.type({ periodEnd: IsoDate })])),
  }),
  /** What is known at this position is what the year's returns were filed with. */
  YearClosed: t.type({ year: t.string }),
  ParsHidden: controlNumbers,
  ParsRestored: controlNumbers,
};
