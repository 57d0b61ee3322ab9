import * as E from 'fp-ts/lib/Either.js';
import { query } from '../core/declarations.js';
import { ONE_OR_ALL } from '../core/readers/everyone.js';
import { waitingRows } from '../core/readers/waiting.js';

export const showWaiting = query({
  name: 'show waiting',
  summary: 'Transactions that wait for a compute',
  example: 'show waiting --as-of 2025-12-11',
  role: 'auditor',
  subsystem: 'TF',
  inEmployeeOrder: true,
  parameters: ONE_OR_ALL,
  ask: ({ employeeId }, { view }) => E.right(waitingRows(view, employeeId)),
});
