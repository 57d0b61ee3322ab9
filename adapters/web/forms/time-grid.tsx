import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Imported } from '../../../commands/imports/result.js';
import type { Preview } from '../../../commands/queries/preview/preview.js';
import type { Fault } from '../../../domain/values/refusal.js';
import { command, Problem } from '../client/api.js';
import { counted } from '../client/format.js';
import { to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Confirm, type Effect } from '../parts/confirm.js';
import { Check, Choice, DATE_ORDERS } from '../parts/fields.js';
import { ColumnField, ColumnInput, complaintText } from './column-input.js';
import type { FormColumn, Values } from './columns.js';
import { pastedRows } from './pasted.js';
import { EffectOnEach, EffectOnPay, previewOf } from './pay-effect.js';

const FIRST = ['employee_id', 'hours', 'worked_on', 'dos', 'amount'];
/** Given once above the grid, for the rows that have none. */
const SHARED = ['period_end', 'code'];
const [FEWEST_ROWS, MOST_ROWS] = [5, 500];

const isFilled = (row: Values | undefined): boolean => Object.values(row ?? {}).some((cell) => cell.trim());

/** There is always an empty row to go on in. */
const padded = (rows: readonly (Values | undefined)[]): Values[] =>
  Array.from({ length: Math.max(FEWEST_ROWS, rows.findLastIndex(isFilled) + 2) }, (_, at) => rows[at] ?? {});

export function TimeGrid({ columns, again }: { columns: readonly FormColumn[]; again(): void }): JSX.Element {
  const { refresh } = useSession();
  const [rows, setRows] = useState(padded([]));
  const [shared, setShared] = useState<Values>({ code: 'TX' });
  const [options, setOptions] = useState<Values>({});
  const [faults, setFaults] = useState<readonly Fault[]>([]);
  const [note, setNote] = useState('');
  const placeOf = ({ column }: FormColumn): number => [...FIRST, column].indexOf(column);
  const inSight = columns
    .filter(({ column }) => options.all || FIRST.includes(column) || rows.some((row) => column in row))
    .sort((a, b) => placeOf(a) - placeOf(b));
  // Empty rows are sent too, so that a fault's row is the grid's.
  const file = rows.map((row): Values => {
    const given = Object.entries(row).filter(([, cell]) => cell.trim());
    return given.length > 0 ? { ...shared, ...Object.fromEntries(given) } : {};
  });
  const input = { kind: 'time', file, dates: options.dates || undefined };

  const isShared = ({ row = 0, column = '' }: Fault): boolean => SHARED.includes(column) && !rows[row - 2]?.[column];
  const isAt = (fault: Fault, at: number, column: string): boolean => fault.row === at + 2 && fault.column === column;
  const isInSight = (fault: Fault): boolean =>
    isShared(fault) || ((fault.row ?? 0) > 1 && inSight.some(({ column }) => column === fault.column));
  function edit(at: number, column: string, value: string): void {
    setRows((now) => padded(now.with(at, { ...now[at], [column]: value })));
    setFaults(faults.filter((fault) => !isAt(fault, at, column)));
  }
  /** A select takes no paste of its own, so the event is caught around the grid. */
  function paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    const cell = (event.target as HTMLElement).closest('td');
    if (!cell || !/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    const top = (cell.parentElement as HTMLTableRowElement).sectionRowIndex;
    const pasted = pastedRows(text, columns, inSight.slice(cell.cellIndex - 1));
    if (top + pasted.rows.length > MOST_ROWS) {
      setNote(`Nothing was pasted: the grid takes ${MOST_ROWS} rows. Load a longer sheet as a file.`);
      return;
    }
    const length = Math.max(rows.length, top + pasted.rows.length);
    setRows(padded(Array.from({ length }, (_, at) => ({ ...rows[at], ...pasted.rows[at - top] }))));
    setFaults([]);
    const leftOut = pasted.leftOut.length > 0 ? ` Left out, as no column here: ${pasted.leftOut.join(', ')}.` : '';
    setNote(`${counted(pasted.rows.length, 'row')} pasted.${leftOut}`);
  }
  async function preview(): Promise<Preview> {
    setFaults([]);
    if (!rows.some(isFilled)) return { events: 0, changes: [], hires: [], warnings: [], pay: [] };
    // Only a new key lets the same time in twice.
    return previewOf({ ...input, key: options.twice ? 'console-preview' : undefined }).catch((error: unknown) => {
      if (!(error instanceof Problem) || error.faults.length === 0) throw error;
      setFaults(error.faults);
      const others = error.faults.filter((fault) => !isInSight(fault));
      const renumbered = others.map((fault) => ({ ...fault, row: (fault.row ?? 1) - 1 || undefined }));
      throw new Problem(
        error.status,
        `the sheet has ${counted(error.faults.length, 'fault')}`,
        'correct what is marked or listed',
        renumbered,
      );
    });
  }
  function cellOf(row: Values, at: number, column: FormColumn): JSX.Element {
    const fault = faults.find((each) => isAt(each, at, column.column) && !isShared(each));
    const id = `fault-${at}-${column.column}`;
    return (
      <td key={column.column}>
        <ColumnInput
          column={column}
          value={row[column.column] ?? ''}
          set={(value) => edit(at, column.column, value)}
          blank={shared[column.column]}
          asText
          attributes={{
            'aria-label': `${column.label}, row ${at + 1}`,
            'aria-invalid': Boolean(fault),
            'aria-describedby': fault && id,
          }}
        />
        {fault && (
          <p class="fault" id={id}>
            {complaintText(fault)}
          </p>
        )}
      </td>
    );
  }
  const option = (name: string): { value: string | undefined; set(value: string): void } => ({
    value: options[name],
    set: (value) => setOptions({ ...options, [name]: value }),
  });

  return (
    <Confirm<Preview, Imported & Effect>
      input={[input, options.twice]}
      preview={preview}
      record={({ reason, key }) => command('import', { ...input, reason, key: options.twice ? key : undefined })}
      onRecorded={refresh}
      verb="Confirm and record"
      shown={({ pay }) => (pay.length === 1 && pay[0] ? <EffectOnPay effect={pay[0]} /> : <EffectOnEach pay={pay} />)}
      recorded={({ changed, batch }) => (
        <>
          {batch && `${counted(changed, 'transaction')} in batch ${batch}. `}
          <a href={to('waiting')}>See what is waiting</a>{' '}
          <button type="button" class="small" onClick={again}>
            Enter another
          </button>
        </>
      )}
    >
      <div class="panel">
        <div class="entries">
          {columns
            .filter(({ column }) => SHARED.includes(column))
            .reverse()
            .map((column) => (
              <ColumnField
                column={{ ...column, hint: `${column.hint}, for each row that gives none` }}
                value={shared[column.column] ?? ''}
                set={(value) => setShared({ ...shared, [column.column]: value })}
                required={false}
                fault={faults.find((fault) => fault.column === column.column && isShared(fault))}
              />
            ))}
        </div>
        <div class="scrolling" onPaste={paste}>
          <table class="grid" aria-label="Time sheet">
            <thead>
              <tr>
                <th scope="col">Row</th>
                {inSight.map(({ label, hint }) => (
                  <th scope="col" title={hint}>
                    {label}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {rows.map((row, at) => (
                <tr>
                  <th scope="row">{at + 1}</th>
                  {inSight.map((column) => cellOf(row, at, column))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        <p role="status" class={/Left out|Nothing/.test(note) ? 'notice warn' : undefined}>
          {note}
        </p>
        <Check label="Show every column" {...option('all')} />
        <details>
          <summary>More</summary>
          <Choice label="Dates such as 7/1/2026 are written" among={DATE_ORDERS} {...option('dates')} />
          <Check label="Record it even if the same sheet came in before" {...option('twice')} />
        </details>
      </div>
    </Confirm>
  );
}
