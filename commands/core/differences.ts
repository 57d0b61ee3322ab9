import type { Difference } from '../../domain/records/log/integrity-events.js';
import { Sealed } from '../../domain/values/codecs.js';
import { maskWhole } from './masking.js';

const isBranch = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === 'object' && value !== null && !Sealed.is(value);

/** The fields that name a line in a list, so that one line added or taken out does not shift the others. */
const NAMING_FIELDS = ['distribution', 'appointment', 'gtn', 'order', 'transaction'];

function byName(lines: readonly unknown[]): Record<string, unknown> | undefined {
  const field = NAMING_FIELDS.find((each) => lines.every((line) => isBranch(line) && line[each] !== undefined));
  const named = field && new Map(lines.map((line) => [String((line as Record<string, unknown>)[field]), line]));
  return named && named.size === lines.length ? Object.fromEntries(named) : undefined;
}

function branchesOf(value: unknown): Readonly<Record<string, unknown>> {
  if (!isBranch(value)) return {};
  return (Array.isArray(value) && byName(value)) || value;
}

/** As JSON values, whatever the order of their fields. A field with no value is the same as none. */
export function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return (a ?? null) === (b ?? null);
  const [ours, theirs] = [a as Record<string, unknown>, b as Record<string, unknown>];
  for (const name in ours) if (!isSame(ours[name], theirs[name])) return false;
  for (const name in theirs) if (ours[name] === undefined && !isSame(undefined, theirs[name])) return false;
  return true;
}

/** The names of both, where each that only the second has follows its neighbour there. */
function interleaved(first: readonly string[], second: readonly string[]): string[] {
  const names = [...first];
  let at = 0;
  for (const name of second) {
    const found = names.indexOf(name);
    if (found < 0) names.splice(at, 0, name);
    at = (found < 0 ? at : found) + 1;
  }
  return names;
}

const LONGEST_SHOWN = 200;

function shown(value: unknown, path: string): string | null {
  if (value === undefined || value === null) return null;
  return Sealed.is(value) ? maskWhole(value, path) : String(value).slice(0, LONGEST_SHOWN);
}

/** Each value in which two JSON values differ, under its path. Secrets are compared as sealed, and shown as stars. */
export function differencesBetween(recorded: unknown, logged: unknown, path = ''): Difference[] {
  if (isSame(recorded, logged)) return [];
  if (!isBranch(recorded) && !isBranch(logged))
    return [{ input: path, recorded: shown(recorded, path), logged: shown(logged, path) }];
  const [ours, theirs] = [branchesOf(recorded), branchesOf(logged)];
  return interleaved(Object.keys(ours), Object.keys(theirs)).flatMap((name) =>
    differencesBetween(ours[name], theirs[name], path ? `${path}.${name}` : name),
  );
}

export const describeDifference = ({ input, recorded, logged }: Difference): string =>
  recorded === logged
    ? `${input} is not the one in the log`
    : `${input || 'it'} is ${recorded ?? 'absent'}, where the log gives ${logged ?? 'none'}`;
