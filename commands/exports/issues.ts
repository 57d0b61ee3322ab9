import type { Entry } from '../../domain/records/log/events.js';
import { fileSubject } from '../../domain/records/log/subjects.js';
import type { View } from '../core/view.js';

export type Issued = Entry<'FileIssued'>;

/** The issues that later ones build on, oldest first. Looks into the past are not among them. */
export const issuesOf = (view: View, name: string): Issued[] =>
  view.unlimited().entries(fileSubject(name), ['FileIssued']);

/** What the log calls a commit that records a fetch. */
export const FETCH_COMMAND = 'export --id';
