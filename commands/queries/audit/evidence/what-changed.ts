import type { Entry } from '../../../../domain/records/log/events.js';
import { words } from '../../../../domain/values/fields/words.js';
import { CHANGE_TYPES, changesMadeBy } from '../../../core/entry-changes.js';
import type { Scope } from './scope.js';

const MOST_TOLD = 3;

function toldOf(entry: Entry, { view, context }: Scope): string[] {
  if (entry.type === 'EmployeePaid') return [`PAR ${entry.data.controlNumber}, net ${entry.data.net}`];
  if (entry.type === 'EmployeeHired') return ['the hire'];
  if (!CHANGE_TYPES.includes(entry.type)) return [words(entry.type).toLowerCase()];
  return changesMadeBy(entry, view, context.mask).map(({ field, before, after }) =>
    before === null ? `${field} set to ${after}` : `${field} from ${before} to ${after ?? 'nothing'}`,
  );
}

/** The first few things that some entries did, in a line. */
export function whatChanged(entries: readonly Entry[], scope: Scope): string {
  const told: string[] = [];
  for (const entry of entries) if (told.length <= MOST_TOLD) told.push(...toldOf(entry, scope));
  return told.slice(0, MOST_TOLD).join('; ') + (told.length > MOST_TOLD ? '; and more' : '');
}
