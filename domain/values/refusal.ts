import * as E from 'fp-ts/lib/Either.js';
import { groupBy } from './collections.js';

/** Every reason for which the ledger turns a request down. docs/reference/errors.md describes each. */
export const REFUSAL_CODES = [
  'usage',
  'bad-value',
  'bad-file',
  'bad-rows',
  'bad-card',
  'bad-stamp',
  'stamp-out-of-order',
  'key-reused',
  'missing-table',
  'not-found',
  'already-paid',
  'cannot-be-paid',
  'cannot-be-undone',
  'failed-check',
  'not-enough-left',
  'year-closed',
  'does-not-fit',
  'would-be-rejected',
  'not-reproducible',
  'unauthenticated',
  'forbidden',
  'proposal-closed',
  'proposal-stale',
  'subsystem-disabled',
  'no-ledger',
  'ledger-exists',
  'ledger-busy',
  'newer-format',
  'missing-key',
  'unreadable-event',
  'not-verified',
  'lost-tail',
  'storage-failed',
  'wrong-mode',
  'unknown-outcome',
] as const;

export type RefusalCode = (typeof REFUSAL_CODES)[number];

/** What is wrong and what to do about it. */
export interface Complaint {
  readonly cause: string;
  readonly remedy: string;
}

export interface Place {
  /** The kind of file, where a command takes several. */
  readonly file?: string;
  readonly row?: number;
  readonly column?: string;
  readonly value?: string;
  readonly employeeId?: string;
}

/** A complaint at a place. A warning has the same shape. */
export interface Fault extends Complaint, Place {
  /** The number in the messages table, where there is one. */
  readonly message?: string;
  /** On a warning: it holds the employee's pay until a release. */
  readonly hold?: true;
}

export interface Refusal extends Complaint {
  readonly code: RefusalCode;
  readonly faults: readonly Fault[];
}

export type Outcome<T> = E.Either<Refusal, T>;

export const refusal = (code: RefusalCode, cause: string, remedy: string, faults: readonly Fault[] = []): Refusal => ({
  code,
  cause,
  remedy,
  faults,
});

export const refuse = (...parts: Parameters<typeof refusal>): Outcome<never> => E.left(refusal(...parts));

export const complain = (cause: string, remedy: string): E.Either<Complaint, never> => E.left({ cause, remedy });

/** Lists the first fault of each cell: any later one follows from it. */
export function refuseRows(source: string, faults: readonly Fault[]): Outcome<never> {
  const cells = groupBy(faults, (fault) => (fault.row && fault.column ? `${fault.row} ${fault.column}` : fault));
  return refuse(
    'bad-rows',
    `${source} has ${counted(cells.size, 'fault')}`,
    'correct what is listed and load the whole file again',
    Array.from(cells.values(), ([first]) => first).sort((a, b) => (a.row ?? 0) - (b.row ?? 0)),
  );
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function describeFault(fault: Fault): string {
  const place = [
    fault.file,
    fault.row !== undefined && `row ${fault.row}`,
    fault.column !== undefined && `column ${fault.column}`,
    fault.value !== undefined && `value ${JSON.stringify(fault.value)}`,
    fault.employeeId !== undefined && `employee ${fault.employeeId}`,
  ].filter(Boolean);
  const message = fault.message === undefined ? '' : `[${fault.message}] `;
  return `${place.length > 0 ? `${place.join(', ')}: ` : ''}${message}${fault.cause}. Remedy: ${fault.remedy}.`;
}

const SHOWN = { ungrouped: 12, ofEachCause: 3, causes: 24 };

/** Causes that differ only in the numbers, codes and names that they quote are one. */
const kindOf = ({ message, column, cause }: Fault): string =>
  message ?? `${column} ${cause.replace(/"[^"]*"|\S*[\dA-Z]\S*/g, '')}`;

function linesOfOneCause(faults: readonly Fault[], noun: string): string[] {
  if (faults.length <= SHOWN.ofEachCause + 1) return faults.map(describeFault);
  const rest = faults.slice(SHOWN.ofEachCause);
  const rows = [...new Set(rest.flatMap(({ row }) => row ?? []))];
  const where =
    rows.length > 0 ? `: rows ${rows.slice(0, 5).join(', ')}${rows.length > 5 ? ` ... ${rows.at(-1)}` : ''}` : '';
  return [
    ...faults.slice(0, SHOWN.ofEachCause).map(describeFault),
    `and ${rest.length} more like these, ${counted(faults.length, noun)} in all${where}. --json lists every one.`,
  ];
}

export const areGrouped = (faults: readonly Fault[]): boolean => faults.length > SHOWN.ungrouped;

/** For people: the first few of each cause, and how many there are. */
export function describeFaults(faults: readonly Fault[], noun = 'fault'): string[] {
  if (!areGrouped(faults)) return faults.map(describeFault);
  const causes = [...groupBy(faults, kindOf).values()];
  const [shown, rest] = [causes.slice(0, SHOWN.causes), causes.slice(SHOWN.causes).flat()];
  return [
    ...shown.flatMap((group) => linesOfOneCause(group, noun)),
    ...(rest.length > 0 ? [`and ${counted(rest.length, noun)} of other causes. --json lists every one.`] : []),
  ];
}

/** A refusal where an Either cannot travel: out of the library, a stream of rows or a storage call. */
export class RefusedError extends Error {
  override readonly name = 'RefusedError';

  constructor(readonly refusal: Refusal) {
    super([describeFault(refusal), ...describeFaults(refusal.faults).map((line) => `  ${line}`)].join('\n'));
  }
}

export function orThrow<T>(outcome: Outcome<T>): T {
  if (E.isLeft(outcome)) throw new RefusedError(outcome.left);
  return outcome.right;
}

/** For what only a fault in this program can break. */
export function invariant(holds: unknown, what: string): asserts holds {
  if (!holds) throw new Error(`Broken invariant: ${what}`);
}
