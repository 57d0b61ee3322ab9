import { employeeIdIn, type Subject } from '../../../domain/records/log/subjects.js';
import { storedName } from '../../../projections/cells.js';
import { directory } from '../../../projections/directory.js';
import { WHOLE } from '../../../projections/projection.js';
import type { QueryContext } from '../../core/declarations.js';
import type { View } from '../../core/view.js';

/** The caller's view, made quick to refuse: the directory rules out most of a campus, with no record read. */
export function quickView({ view, caller }: QueryContext): View {
  if (!caller?.departments) return view;
  const codes = caller.departments.map((code) => ` ${code.toLowerCase()}`);
  const candidates = new Set<Subject>();
  for (const [subject, words] of view.stored.statesOf(storedName(directory), WHOLE))
    if (codes.some((code) => words.includes(code))) candidates.add(subject);
  return view
    .unlimited()
    .limitedTo((subject) => (candidates.has(subject) || !employeeIdIn(subject)) && view.sees(subject));
}
