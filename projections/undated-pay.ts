import { APPOINTMENT_TERMS, EMPLOYEE_TERMS } from '../domain/records/employee/timelines.js';
import type { UndatedPay } from '../domain/records/employee/undated-pay.js';
import type { Entry } from '../domain/records/log/events.js';
import { type Par, paysPeriod } from '../domain/records/pay/par.js';
import { DecimalText } from '../domain/values/codecs.js';
import { later } from '../domain/values/collections.js';
import type { Projection } from './projection.js';
import { ONLY_WHOLE } from './projection.js';

const TYPES = ['EmployeeChanged', 'AppointmentSet', 'EmployeePaid'] as const;

function isUndated({ type, data }: Entry<(typeof TYPES)[number]>): boolean {
  if (type === 'EmployeePaid') return data.edition === undefined && paysPeriod(data) && data.cycle === data.paySchedule;
  // A hire's first appointment changes nothing, and is by far the commonest.
  const isNew = type === 'AppointmentSet' && data.action === '01' && 'title' in data.fields && 'begin' in data.fields;
  const terms = type === 'EmployeeChanged' ? EMPLOYEE_TERMS : APPOINTMENT_TERMS;
  return data.effective === undefined && !isNew && terms.some((term) => term in data.fields);
}

function afterPay(state: UndatedPay, { earnings, periodEnd }: Par): UndatedPay {
  const [rates, after] = [{ ...state.rates }, state.changes.length];
  for (const { code, distribution, dos, rate, working, ...line } of earnings) {
    if (!distribution || line.periodEnd !== periodEnd || (code !== 'AU' && code !== 'TX')) continue;
    if (working.rule === 'reported-amount') continue;
    const [name, salary] = [`${distribution} ${dos}`, working.salary];
    const earlier = (rates[name] ?? []).filter((each) => each.after !== after);
    rates[name] = [...earlier, { after, periodEnd, rate: DecimalText.is(salary) ? salary : rate }];
  }
  return { through: later(periodEnd, state.through), changes: state.changes, rates };
}

/** Only events from before the record had dates reach it, so it costs a newer ledger nothing. */
export const undatedPay: Projection<UndatedPay, (typeof TYPES)[number]> = {
  name: 'undated-pay',
  version: 1,
  types: TYPES,
  initial: { changes: [], rates: {} },
  partsOf: (entry) => (isUndated(entry) ? ONLY_WHOLE : []),
  fold: (state, { type, data, position }) =>
    type === 'EmployeePaid'
      ? afterPay(state, data)
      : { ...state, changes: [...state.changes, { position, through: state.through }] },
};
