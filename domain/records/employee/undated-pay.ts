import type { IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';

/** What had been paid at each change that an earlier release recorded without a date. */
export interface UndatedPay {
  /** The end of the last period paid. */
  readonly through?: IsoDate;
  /** The same when each change was made, by its position. */
  readonly changes: readonly { readonly position: number; readonly through?: IsoDate }[];
  /** By distribution and DOS, as in `11 REG`: the rate last paid between each change and the next. */
  readonly rates: Readonly<
    Record<string, readonly { readonly after: number; readonly periodEnd: IsoDate; readonly rate: DecimalText }[]>
  >;
}
