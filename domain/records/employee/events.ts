import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { DecimalText, Sealed } from '../../values/codecs.js';
import { PlanAmount } from '../pay/par.js';

const action = t.string;
/** On a change that reaches back into paid periods: the first day whose pay it could alter. */
const backdated = <P extends t.Props>(
  props: P,
): t.IntersectionC<[t.TypeC<P>, t.PartialC<{ retroFrom: typeof IsoDate }>]> =>
  t.intersection([t.type(props), t.partial({ retroFrom: IsoDate })]);
const fields = t.record(t.string, t.union([t.string, t.null]));
const elements = t.record(t.string, t.union([t.string, t.null, Sealed]));

/** Each event holds only the fields that changed, so an entry inserted before it cannot undo it. */
export const EDB_EVENTS = {
  EmployeeHired: backdated({ action, fields: elements }),
  EmployeeChanged: backdated({ action, fields: elements }),
  AppointmentSet: backdated({ action, appointment: t.string, fields }),
  AppointmentDeleted: backdated({ action, appointment: t.string }),
  DistributionSet: backdated({ action, distribution: t.string, fields }),
  DistributionDeleted: backdated({ action, distribution: t.string }),
  DeductionSet: t.type({ action, gtn: t.string, fields: t.record(t.string, t.union([DecimalText, t.null])) }),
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
    t.partial({ year: t.string, plans: t.array(PlanAmount) }),
  ]),
};
