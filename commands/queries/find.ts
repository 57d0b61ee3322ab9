import * as E from 'fp-ts/lib/Either.js';
import { titleOf } from '../../domain/records/employee/record.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import { departmentCode } from '../../domain/values/fields/codes.js';
import { text } from '../../domain/values/fields/columns.js';
import { storedName } from '../../projections/cells.js';
import { directory, searchWords } from '../../projections/directory.js';
import { WHOLE } from '../../projections/projection.js';
import { query } from '../core/declarations.js';
import { list, optional, positional, value } from '../core/parameters.js';
import type { View } from '../core/view.js';

export interface FoundRow {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly homeDept: string;
  readonly department: string | null;
  /** Of the appointment that began last. */
  readonly title: string | null;
  readonly paySchedule: string;
  readonly hireDate: IsoDate;
  readonly separationDate: IsoDate | null;
}

type Test = (employeeId: EmployeeId, words: string) => boolean;

const spaced = (name: string): string => ` ${searchWords(name).join(' ')}`;

/** A word is part of the id, or starts a word of the name or of the department's code or name. */
function testOf(asked: string, departments: readonly string[] | undefined, view: View): Test {
  const names = rowsOf(view.tables, 'departments').map(({ department, name }) => [department, spaced(name)] as const);
  const anyOf = (codes: readonly string[]): ((words: string) => boolean) => {
    const wanted = new Set(codes.map((code) => code.toLowerCase()));
    return (words) => wanted.size > 0 && words.split(/[ "]/).some((word) => wanted.has(word));
  };
  const tests = searchWords(asked).map((word): Test => {
    const isInNamed = anyOf(names.flatMap(([code, name]) => (name.includes(` ${word}`) ? code : [])));
    return (employeeId, words) => employeeId.includes(word) || words.includes(` ${word}`) || isInNamed(words);
  });
  const isInAsked = departments && anyOf(departments);
  return (employeeId, words) => tests.every((test) => test(employeeId, words)) && (isInAsked?.(words) ?? true);
}

function* found(view: View, matches: Test): Iterable<FoundRow> {
  for (const [subject, everHad] of view.stored.statesOf(storedName(directory), WHOLE)) {
    const employeeId = employeeIdOf(subject);
    const employee = matches(employeeId, everHad) ? view.employee(employeeId) : undefined;
    if (!employee) continue;
    const { name, homeDept, paySchedule, hireDate, separationDate = null } = employee.elements;
    if (!matches(employeeId, spaced(`${name} ${homeDept}`))) continue;
    const latest = employee.appointments.toSorted(byText(({ begin }) => begin)).at(-1);
    const title = (latest && titleOf(view.tables, employee, latest)?.name) ?? null;
    const department = view.tables('departments').get(homeDept)?.name ?? null;
    yield { employeeId, name, homeDept, department, title, paySchedule, hireDate, separationDate };
  }
}

export const find = query({
  name: 'find',
  summary: 'Employees by name, id or home department',
  example: 'find hazel',
  role: 'auditor',
  subsystem: 'EI',
  inEmployeeOrder: true,
  parameters: {
    text: positional(optional(value('TEXT', 'the starts of words, or part of an id; without it, everyone', text(200)))),
    department: optional(list(value('DEPT', 'only in these home departments', departmentCode))),
  },
  ask: ({ text: asked = '', department }, { view }) => E.right(found(view, testOf(asked, department, view))),
});
