import { STATUS_CODES } from 'node:http';
import { type Fault, type RefusalCode, RefusedError } from '../../domain/values/refusal.js';

/** RFC 9457, with the refusal's own fields as extensions. */
export interface Problem {
  readonly type: 'about:blank';
  readonly title: string;
  readonly status: number;
  readonly detail: string;
  readonly code: string;
  readonly remedy: string;
  readonly faults: readonly Fault[];
}

const STATUS: Readonly<Record<RefusalCode, number>> = {
  usage: 400,
  'bad-value': 400,
  'bad-file': 400,
  'bad-rows': 422,
  'bad-card': 422,
  'bad-stamp': 422,
  'missing-table': 422,
  'cannot-be-paid': 422,
  'failed-check': 422,
  'year-closed': 409,
  'does-not-fit': 422,
  'would-be-rejected': 422,
  'not-reproducible': 409,
  'not-verified': 409,
  'lost-tail': 409,
  unauthenticated: 401,
  forbidden: 403,
  'proposal-closed': 409,
  'proposal-stale': 409,
  'not-found': 404,
  'stamp-out-of-order': 409,
  'key-reused': 409,
  'already-paid': 409,
  'cannot-be-undone': 409,
  'not-enough-left': 409,
  'ledger-exists': 409,
  'subsystem-disabled': 503,
  'ledger-busy': 503,
  'missing-key': 503,
  'storage-failed': 503,
  'unknown-outcome': 504,
  'wrong-mode': 503,
  'no-ledger': 500,
  'newer-format': 500,
  'unreadable-event': 500,
};

export const problem = (
  status: number,
  code: string,
  detail: string,
  remedy: string,
  faults: readonly Fault[] = [],
): Problem => ({
  type: 'about:blank',
  title: STATUS_CODES[status] ?? 'Error',
  status,
  detail,
  code,
  remedy,
  faults,
});

/** Something that the service depends on, other than the ledger, is out of reach. */
export class Unavailable extends Error {
  readonly problem: Problem;

  constructor(code: string, detail: string, remedy: string) {
    super(detail);
    this.problem = problem(503, code, detail, remedy);
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Unavailable) return error.problem;
  if (!(error instanceof RefusedError))
    return problem(500, 'internal', 'the service failed; its log has the place', 'retry with the same idempotency key');
  const { code, cause, remedy, faults } = error.refusal;
  return problem(STATUS[code], code, cause, remedy, faults);
}

/** For a log. An error's message may quote someone's data, and where it was thrown does not. */
export const traceOf = (error: unknown): { error: string; at: string[] } => ({
  error: error instanceof RefusedError ? error.refusal.code : error instanceof Error ? error.name : typeof error,
  at: error instanceof Error ? (error.stack?.replace(error.message, '').match(/(?<=^ {4}at ).*/gm) ?? []) : [],
});

export interface Log {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

/** Logs what only the service's keeper can mend. */
export function logFailure(log: Log, error: unknown, { status, code, detail }: Problem): void {
  if (error instanceof Unavailable) log.error({ error: code, trouble: detail }, 'request failed');
  else if (status === 500) log.error(traceOf(error), 'request failed');
}
