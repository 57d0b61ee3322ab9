import type { CodesRow } from '../../commands/queries/show-codes.js';
import { fieldColumns, table } from './tables.js';

/** A line for each code, and one for each field that has a unit. */
export const codesList = (rows: Iterable<CodesRow>): Iterable<string> =>
  table(
    [...rows].flatMap(({ kind, fields, codes, unit, per }) =>
      Object.entries(codes ?? { '': [unit, per].filter(Boolean).join(' ') }).map(([code, meaning]) => ({
        ...{ kind, field: fields.join(', '), code, meaning },
      })),
    ),
    fieldColumns('kind', 'field', 'code', 'meaning'),
  );
