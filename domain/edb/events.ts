import * as t from 'io-ts';
import { DecimalText, Sealed } from '../codecs.js';
import { PlanAmount } from '../pay/par.js';

const action = t.string;
const fields = t.record(t.string, t.union([t.string, t.null]));
const elements = t.record(t.string, t.union([t.string, t.null, Sealed]));

/** Each event holds only the fields that changed, so an entry inserted before it cannot undo it. */
export const EDB_EVENTS = {
  EmployeeHired: t.type({ action, fields: elements }),
  EmployeeChanged: t.type({ action, fields: elements }),
  AppointmentSet: t.type({ action, appointment: t.string, fields }),
  AppointmentDeleted: t.type({ action, appointment: t.string }),
  DistributionSet: t.type({ action, distribution: t.string, fields }),
  DistributionDeleted: t.type({ action, distribution: t.string }),
  DeductionSet: t.type({ action, gtn: t.string, fields: t.record(t.string, t.union([DecimalText, t.null])) }),
  OpeningBalanceSet: t.intersection([
    t.type({ action, balance: t.string, amount: DecimalText }),
    t.partial({ year: t.string, plans: t.array(PlanAmount) }),
  ]),
};
