import * as E from 'fp-ts/lib/Either.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject, LEDGER_SUBJECT, tableSubject } from '../../domain/records/log/subjects.js';
import { isTableName, TABLE_NAMES } from '../../domain/records/tables/tables.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { textual } from '../../domain/values/fields/columns.js';
import { suggest } from '../../domain/values/fields/suggest.js';
import { complain } from '../../domain/values/refusal.js';
import { type Parameter, value } from '../core/parameters.js';

const subject = textual('an employee id, a table name or a subject', (cell, conventions) => {
  if (/^\d/.test(cell)) return E.map(employeeSubject)(employeeId.read(cell, conventions));
  if (isTableName(cell)) return E.right(tableSubject(cell));
  if (cell === LEDGER_SUBJECT || /^(employee|table|run|access|file):/.test(cell)) return E.right(cell as Subject);
  return complain('neither an employee id nor a table', `give an id, or ${suggest(cell, TABLE_NAMES)}`);
});

export const subjectId = (describe: string): Parameter<Subject, string> => value('ID', describe, subject);
