import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Preview } from '../../../commands/queries/preview/preview.js';
import type { EmployeeRow } from '../../../commands/queries/show-employee.js';
import type { Complaint, Fault } from '../../../domain/values/refusal.js';
import { BeforeAndAfter } from '../actions/changes.js';
import { command, Problem } from '../client/api.js';
import { useGlossary } from '../client/codes.js';
import { counted } from '../client/format.js';
import { to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Confirm, type Effect } from '../parts/confirm.js';
import { Check } from '../parts/fields.js';
import { ColumnField } from './column-input.js';
import type { ColumnsByKind, FormColumn, Values } from './columns.js';
import { LineFields } from './line-fields.js';
import {
  type ByField,
  cellsOf,
  columnsOf,
  filesOf,
  isRequired,
  type Line,
  lineAt,
  NEEDED,
  type Row,
  storedIn,
} from './lines.js';
import { EffectOnPay, previewOf } from './pay-effect.js';
import type { Addition, Setting, Task } from './tasks.js';

/** In place of a line's id, for the form's own date. */
const DATING = 'dating';

interface Added {
  readonly id: string;
  readonly addition: Addition;
}

function linesOf(task: Task, setting: Setting, added: readonly Added[], typed: ByField<string>): Line[] {
  const lines: Line[] = task.lines(setting).map((line, at) => ({ ...line, id: `own-${at}` }));
  const shownBy = (line: Line): Values => ({
    appointment: storedIn(line, 'appointment'),
    distribution: storedIn(line, 'distribution'),
    ...line.starts,
    ...typed[line.id],
  });
  for (const { id, addition } of added)
    lines.push({
      id,
      ...addition.line(
        setting,
        lines.map((line) => [line.kind, shownBy(line)]),
      ),
    });
  return lines;
}

function rowsOf(
  { dating }: Task,
  lines: readonly Line[],
  typed: ByField<string>,
  columns: ColumnsByKind,
  employeeId: string,
): Row[] {
  const day = typed[DATING]?.day;
  return lines.flatMap((line) => {
    const element = day && dating?.column && line.kind === 'employees' && { [dating.column]: day };
    const cells = cellsOf(line, typed[line.id] ?? {}, columns);
    if (!cells && !element) return [];
    const takesDate =
      line.stored && cells?.delete !== 'Y' && columns[line.kind]?.some(({ column }) => column === 'effective');
    return {
      line,
      cells: { ...cells, ...element, ...(day && takesDate && { effective: day }), employee_id: employeeId },
    };
  });
}

const isDay = (cell: string | undefined): cell is string => /^\d{4}-\d\d-\d\d$/.test(cell ?? '');

const dayAfter = (day: string): string => new Date(Date.parse(day) + 86_400_000).toISOString().slice(0, 10);

/** The last day on which something starts to differ, so that a change which is still to come shows on a check. */
function lastDayIn(rows: readonly Row[]): string | undefined {
  const days = rows.flatMap(({ cells: { effective, begin, end, separation_date: separation } }) => [
    ...[effective, begin].filter(isDay),
    ...[separation, begin ? undefined : end].filter(isDay).map(dayAfter),
  ]);
  return days.sort().at(-1);
}

type Placed = readonly [line: string, column: string, complaint: Complaint];

function byField(placed: readonly Placed[]): ByField<Complaint> {
  const faults: Record<string, Record<string, Complaint>> = {};
  for (const [line, column, complaint] of placed) faults[line] = { ...faults[line], [column]: complaint };
  return faults;
}

const dateColumn = ({ label, hint }: NonNullable<Task['dating']>): FormColumn => ({
  column: 'day',
  label,
  hint,
  holds: 'date',
  need: 'optional',
  default: null,
  secret: false,
  closed: false,
  choices: [],
});

interface FormProps {
  readonly task: Task;
  readonly columns: ColumnsByKind;
  /** None for a hire. */
  readonly employee?: EmployeeRow;
  again(): void;
}

export function TaskForm({ task, columns, employee, again }: FormProps): JSX.Element {
  const { local, refresh } = useSession();
  const glossary = useGlossary();
  const { dating, additions = [] } = task;
  const [typed, setTyped] = useState<ByField<string>>({});
  const [faults, setFaults] = useState<ByField<Complaint>>({});
  const [added, setAdded] = useState<readonly Added[]>(() =>
    (task.opensWith?.(employee) ?? []).map((addition, at) => ({ id: `first-${at}`, addition })),
  );
  const [addedLast, setAddedLast] = useState(0);
  const buttons = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    document.querySelector<HTMLElement>(`[data-line="added-${addedLast}"] :is(input, select)`)?.focus();
  }, [addedLast]);

  const person = typed['own-0'];
  const employeeId = employee?.employeeId ?? person?.employee_id?.trim() ?? '';
  const isCorrection = Boolean(typed[DATING]?.correction);
  const day = (employee ? typed[DATING]?.day : person?.hire_date) ?? '';
  const today = local(new Date().toISOString()).slice(0, 10);
  const nameOf = (gtn: string): string | undefined => glossary.meaningOf({ field: 'gtn' }, gtn);
  const lines = linesOf(task, { employee, day, today, nameOf }, added, typed);
  const rows = rowsOf(task, lines, typed, columns, employeeId);
  const [name, files] = [employee ? 'amend' : 'hire', filesOf(rows)];

  function set(line: string, values: Values): void {
    setTyped((now) => ({ ...now, [line]: { ...now[line], ...values } }));
    const others = Object.entries(faults[line] ?? {}).filter(([column]) => !(column in values));
    setFaults({ ...faults, [line]: Object.fromEntries(others) });
  }
  function add(addition: Addition): void {
    setAdded([...added, { id: `added-${addedLast + 1}`, addition }]);
    setAddedLast(addedLast + 1);
  }
  function remove(line: Line): void {
    setAdded(added.filter(({ id }) => id !== line.id));
    buttons.current?.querySelector('button')?.focus();
  }
  function placeOf(fault: Fault): Placed[] {
    const [line, { column = '' }] = [lineAt(fault, rows), fault];
    if (dating && [dating.column, 'effective'].includes(column)) return [[DATING, 'day', fault]];
    // Every line has the one id, which a hire asks for once.
    const owner = column === 'employee_id' ? lines[0] : line;
    const isShown = owner && columnsOf(owner, columns).some((each) => each.column === column);
    return owner && isShown ? [[owner.id, column, fault]] : [];
  }
  function refuse(placed: readonly Placed[], others: readonly Fault[] = []): never {
    const found = byField(placed);
    setFaults(found);
    const count = Object.values(found).flatMap(Object.keys).length;
    throw new Problem(
      422,
      `${counted(count, 'field needs', 'fields need')} correcting`,
      'each is marked above',
      others,
    );
  }
  async function preview(): Promise<Preview> {
    const missing = rows.flatMap(({ line, cells }) =>
      columnsOf(line, columns).flatMap((column): Placed[] =>
        isRequired(line, column) && !cells[column.column] ? [[line.id, column.column, NEEDED]] : [],
      ),
    );
    if (dating?.required && !day && !isCorrection) missing.push([DATING, 'day', NEEDED]);
    if (missing.length > 0) refuse(missing);
    setFaults({});
    if (rows.length === 0) return { events: 0, changes: [], hires: [], warnings: [], pay: [] };
    return previewOf({ kind: name, ...files, through: lastDayIn(rows) }).catch((error: unknown) => {
      const all = error instanceof Problem ? error.faults : [];
      const [placed, others] = [all.flatMap(placeOf), all.filter((fault) => placeOf(fault).length === 0)];
      return placed.length > 0 ? refuse(placed, others) : Promise.reject(error);
    });
  }

  return (
    <Confirm<Preview, Effect>
      input={[files, isCorrection]}
      preview={preview}
      record={(options) => command(name, { ...files, ...options })}
      onRecorded={refresh}
      verb="Confirm and record"
      shown={({ changes, pay: [effect] }) => (
        <div class="columns">
          {effect && <EffectOnPay effect={effect} />}
          <div>
            <h3>Before and after</h3>
            <BeforeAndAfter changes={changes} />
          </div>
        </div>
      )}
      recorded={() => (
        <>
          <a href={to(`employees/${employeeId.padStart(9, '0')}`)}>See the record</a>{' '}
          <button type="button" class="small" onClick={again}>
            Enter another
          </button>
        </>
      )}
    >
      {dating && (
        <div class="panel entries">
          <ColumnField
            column={dateColumn(dating)}
            value={day}
            set={(value) => set(DATING, { day: value, correction: '' })}
            required={Boolean(dating.required) && !isCorrection}
            fault={faults[DATING]?.day}
          />
          {dating.required && !dating.column && (
            <Check
              label="No date: it corrects what was wrong from the start"
              value={typed[DATING]?.correction}
              set={(correction) => set(DATING, { correction, day: '' })}
            />
          )}
        </div>
      )}
      {lines.map((line) => (
        <LineFields
          key={line.id}
          line={line}
          columns={columns}
          typed={typed[line.id] ?? {}}
          faults={faults[line.id] ?? {}}
          set={(column, value) => set(line.id, { [column]: value })}
          remove={added.some(({ id }) => id === line.id) ? () => remove(line) : undefined}
        />
      ))}
      <div class="row" ref={buttons}>
        {additions
          .filter((addition) => !addition.single || added.every((each) => each.addition !== addition))
          .map((addition) => (
            <button type="button" key={addition.label} onClick={() => add(addition)}>
              {addition.label}
            </button>
          ))}
      </div>
    </Confirm>
  );
}
