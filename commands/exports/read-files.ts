import * as E from 'fp-ts/lib/Either.js';
import { FILE_LAYOUTS, LAID_OUT_FILES } from '../../domain/forms/layouts/file-layouts.js';
import { columnsOf, type Layout } from '../../domain/forms/layouts/layout.js';
import { fileSubject } from '../../domain/records/log/subjects.js';
import { query } from '../core/declarations.js';
import { choice, optional, positional } from '../core/parameters.js';
import { EXPORTS, FILE_NAMES } from './catalog.js';
import { type FileRow, fileRowOf } from './issue-file.js';

export const listFiles = query({
  name: 'file list',
  summary: 'The files that have been issued, oldest first',
  example: 'file list nacha',
  role: 'auditor',
  subsystem: 'HR',
  parameters: { name: positional(optional(choice('NAME', 'only this file', FILE_NAMES))) },
  ask: ({ name }, { view }) =>
    E.right(
      (name ? [name] : FILE_NAMES)
        .flatMap((each) =>
          [false, true].flatMap((looksBack) => view.entries(fileSubject(each, looksBack), ['FileIssued'])),
        )
        .sort((a, b) => a.position - b.position)
        .map((entry): FileRow & { looksBack: boolean; actor: string } => ({
          ...fileRowOf(entry),
          looksBack: entry.subject !== fileSubject(entry.data.name),
          actor: entry.actor,
        })),
    ),
});

export const listFileKinds = query({
  name: 'file kinds',
  summary: 'The files that export can issue',
  example: 'file kinds',
  role: 'auditor',
  subsystem: null,
  parameters: {},
  ask: () =>
    E.right(
      FILE_NAMES.map((name) => ({
        name,
        period: EXPORTS[name].period,
        secrets: EXPORTS[name].secrets,
        summary: EXPORTS[name].summary,
      })),
    ),
});

export interface LayoutRow {
  readonly record: string;
  readonly columns: string;
  readonly field: string;
  readonly picture: string;
  readonly about: string;
}

export const rowsOfLayout = ({ title, fields, segments }: Layout): LayoutRow[] => [
  ...fields.map((field) => ({
    record: title,
    columns: columnsOf(field),
    field: field.name.startsWith('filler') ? '' : field.name,
    picture: field.picture.shown,
    about: field.about,
  })),
  ...(segments ? rowsOfLayout(segments.layout) : []),
];

export const showLayout = query({
  name: 'file layout',
  summary: 'The records of a fixed-width file, column by column',
  example: 'file layout bcs-deductions',
  role: 'auditor',
  subsystem: null,
  parameters: { name: positional(choice('NAME', 'the file', LAID_OUT_FILES)) },
  ask: ({ name }) => E.right(FILE_LAYOUTS[name].flatMap(rowsOfLayout)),
});
