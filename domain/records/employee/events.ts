import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { DecimalText, nullableText, Sealed } from '../../values/codecs.js';
import { PlanAmount } from '../pay/par.js';

const action = t.string;
const Dating = t.partial({ effective: IsoDate, implied: t.literal(true) });
export type Dating = t.TypeOf<typeof Dating>;
/** On a change that reaches back into paid periods: the first day whose pay it could alter. */
const backdated = <P extends t.Props>(
  props: P,
): t.IntersectionC<[t.TypeC<P>, t.PartialC<{ retroFrom: typeof IsoDate }>]> =>
  t.intersection([t.type(props), t.partial({ retroFrom: IsoDate })]);
/** The fields hold from `effective`. With `implied`, the ledger chose the day. */
const dated = <C extends t.Mixed>(codec: C): t.IntersectionC<[C, typeof Dating]> => t.intersection([codec, Dating]);

const fields = t.record(t.string, nullableText);
const elements = t.record(t.string, t.union([t.string, t.null, Sealed]));

const [decimalOrNull, dateOrNull] = [t.union([DecimalText, t.null]), t.union([IsoDate, t.null])];
const DeductionFields = t.partial({
  amount: decimalOrNull,
  balance: decimalOrNull,
  limit: decimalOrNull,
  begin: dateOrNull,
  end: dateOrNull,
});

/** Each event holds only the fields that changed, so an entry inserted before it cannot undo it. */
export const EDB_EVENTS = {
  EmployeeHired: backdated({ action, fields: elements }),
  EmployeeChanged: dated(backdated({ action, fields: elements })),
  AppointmentSet: dated(backdated({ action, appointment: t.string, fields })),
  AppointmentDeleted: backdated({ action, appointment: t.string }),
  DistributionSet: t.intersection([
    dated(backdated({ action, distribution: t.string, fields })),
    /** The rate was typed over with no unit, and the ledger chose the one in `fields`. */
    t.partial({ retyped: t.literal(true) }),
  ]),
  DistributionDeleted: backdated({ action, distribution: t.string }),
  AbsenceSet: backdated({ action, begin: IsoDate, fields }),
  AbsenceDeleted: backdated({ action, begin: IsoDate }),
  DeductionSet: dated(t.type({ action, gtn: t.string, fields: DeductionFields })),
  OrderSet: t.type({ action, order: t.string, fields }),
  OrderDeleted: t.type({ action, order: t.string }),
  CoverageSet: t.type({ action, planType: t.string, fields }),
  CoverageDeleted: t.type({ action, planType: t.string }),
  DependentSet: t.type({ action, dependent: t.string, fields: elements }),
  DependentDeleted: t.type({ action, dependent: t.string }),
  FsaElectionSet: t.type({ action, plan: t.string, year: t.string, fields }),
  FsaElectionDeleted: t.type({ action, plan: t.string, year: t.string }),
  BankAccountSet: t.type({ action, fields: elements }),
  BankAccountDeleted: t.type({ action }),
  OpeningBalanceSet: t.intersection([
    t.type({ action, balance: t.string, amount: DecimalText }),
    /** With `cleared`, there is no opening balance any more, and the amount is zero. */
    t.partial({ year: t.string, plans: t.array(PlanAmount), cleared: t.literal(true) }),
  ]),
};

export type EdbEvent = {
  [K in keyof typeof EDB_EVENTS]: { readonly type: K; readonly data: t.TypeOf<(typeof EDB_EVENTS)[K]> };
}[keyof typeof EDB_EVENTS];
