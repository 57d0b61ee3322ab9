import { isCorrection } from '../domain/records/pay/par.js';
import type { PaymentEventType } from '../domain/records/pay/payments.js';
import { isWritten, PAYMENT_EVENT_TYPES } from '../domain/records/pay/payments.js';
import type { IsoDate } from '../domain/values/calendar/dates.js';
import type { Projection } from './projection.js';
import { ONLY_WHOLE } from './projection.js';

type Marked = 'EmployeePaid' | PaymentEventType;

/**
 * The periods whose pay has been corrected, was written by hand or has gone astray. Nearly nobody has a cell, and the
 * payments of those who have none follow from each PAR alone.
 */
export const paymentMarks: Projection<readonly IsoDate[], Marked> = {
  name: 'payment-marks',
  version: 2,
  types: ['EmployeePaid', ...PAYMENT_EVENT_TYPES],
  initial: [],
  partsOf: ({ type, data }) => (type !== 'EmployeePaid' || isCorrection(data) || isWritten(data) ? ONLY_WHOLE : []),
  fold: (periods, { data }) =>
    'periodEnd' in data && !periods.includes(data.periodEnd) ? [...periods, data.periodEnd] : periods,
};
