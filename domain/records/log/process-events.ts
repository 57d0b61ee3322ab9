import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { DecimalText } from '../../values/codecs.js';
import { LineReference } from '../pay/par.js';

const suspenseItems = t.array(t.type({ gtn: t.string, since: IsoDate, amount: DecimalText }));
const controlNumbers = t.type({ controlNumbers: t.array(t.number) });

/** What the corrections, mass changes and periodic runs record beside pay, transactions and EDB changes. */
export const PROCESS_EVENTS = {
  /** A run with these terms has dealt with these items, and will pass them over from now on. */
  ProcessApplied: t.type({ terms: t.record(t.string, t.string), items: t.array(t.string) }),
  /** Retro found no difference to queue. */
  RetroReviewed: t.type({ causes: t.array(t.number) }),
  /** A turnaround correction. A null rate goes back to the EDB's. */
  RetroRateCorrected: t.type({ periodEnd: IsoDate, pool: t.string, rate: t.union([DecimalText, t.null]) }),
  PtoCleared: t.type({ hours: DecimalText }),
  FurloughAccrued: t.type({ lines: t.array(t.intersection([LineReference, t.type({ hours: DecimalText })])) }),
  SuspenseAged: t.type({ writtenOff: suspenseItems, billed: suspenseItems }),
  ParsHidden: controlNumbers,
  ParsRestored: controlNumbers,
};
