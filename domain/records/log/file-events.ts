import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { DecimalText, EmployeeId } from '../../values/codecs.js';

const nullable = <C extends t.Mixed>(codec: C): t.UnionC<[C, t.NullC]> => t.union([codec, t.null]);

/** All that it takes to make a file again. */
const Issue = t.intersection([
  t.type({
    name: t.string,
    /** A year, a month, a half month as `YYYY-MM/1`, or a check date. */
    period: nullable(t.string),
    asOf: nullable(t.string),
    /** The closed commit that it was made from. */
    position: t.number,
    createdAt: t.string,
    /** SHA-256, keyed if the file holds secrets. */
    digest: t.string,
    bytes: t.number,
    records: t.number,
  }),
  t.partial({
    /** Of the rules that made it. Absent means the first. */
    edition: t.number,
    nextCheck: t.number,
    prenotesEffective: IsoDate,
    nextTrace: t.number,
    /** What vendors owe back and this bank file could not take, for the next. */
    carried: t.array(t.type({ link: t.string, employeeId: EmployeeId, periodEnd: IsoDate, amount: DecimalText })),
    /** Those on hold, whose payments this bank file passed over. */
    heldBack: t.array(EmployeeId),
  }),
]);
export type Issue = t.TypeOf<typeof Issue>;

export const FILE_EVENTS = { FileIssued: Issue };
