import { STAFF, type Step } from './step.js';

/** Three frauds for an auditor to find. The people and all that they do are fiction. */
const GHOST = { employeeId: '900000260', by: 'mal.fictive', routing: '990000026', account: '7000001602' };
const DIVERTED = { employeeId: '900000052', by: 'dee.imaginary', own: '7000001898', other: '7000099999' };
const RAISED = { employeeId: '900000031', by: 'rae.pretend' };

export const SCHEMES = [
  { story: 'A made-up employee, hired and paid by one hand', command: 'audit one-hand' },
  { story: 'A deposit diverted for one pay day', command: 'audit account-changed-near-pay' },
  { story: "A raise on one's own record", command: 'audit own-record' },
];

/** The one who entered the fall's hires stands in for one compute. */
export const computeActor = (cycle: string, periodEnd: string): string =>
  cycle === 'BW' && periodEnd === '2026-11-21' ? GHOST.by : STAFF.payroll;

const entering = (
  at: string,
  actor: string,
  kind: 'bank' | 'distributions',
  reason: string,
  row: Record<string, string>,
): Step => ({
  at,
  actor,
  run: (ledger) => ledger.import({ kind, file: [row], reason, key: `demo ${at}` }),
});

const account = (at: string, actor: string, reason: string, row: Record<string, string>): Step =>
  entering(at, actor, 'bank', reason, { ...row, prenote: 'N' });

export const SCHEME_STEPS: readonly Step[] = [
  account('2026-10-28T17:40', DIVERTED.by, 'Phoned in', { employee_id: DIVERTED.employeeId, account: DIVERTED.other }),
  account('2026-11-04T08:05', DIVERTED.by, 'Typing error', { employee_id: DIVERTED.employeeId, account: DIVERTED.own }),
  {
    at: '2026-11-09T09:00',
    actor: STAFF.admin,
    run: (ledger) =>
      ledger.createToken({ name: RAISED.by, role: 'operator', employee: RAISED.employeeId, key: 'demo token' }),
  },
  {
    ...entering('2026-11-12T18:50', RAISED.by, 'distributions', 'Equity review', {
      employee_id: RAISED.employeeId,
      distribution: '13',
      rate: '9700.00',
      effective: '2026-11-01',
    }),
    caller: { name: RAISED.by, role: 'operator', departments: null },
  },
  account('2026-11-16T12:30', GHOST.by, 'Direct deposit form', {
    employee_id: GHOST.employeeId,
    routing: GHOST.routing,
    account: GHOST.account,
  }),
  {
    at: '2026-11-20T16:00',
    actor: STAFF.admin,
    run: (ledger) => ledger.revokeToken({ name: RAISED.by, key: 'demo token revoked' }),
  },
];
