import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Complaint } from '../../../domain/values/refusal.js';
import { ColumnField } from './column-input.js';
import type { ColumnsByKind, FormColumn, Values } from './columns.js';
import { columnsOf, isRequired, type Line, NEEDED, startOf, storedIn } from './lines.js';

/** It opens by itself to show a fault, and then stays as the user leaves it. */
function Fold(props: { title: string; hasFault: boolean; children: ComponentChildren }): JSX.Element {
  const details = useRef<HTMLDetailsElement>(null);
  useLayoutEffect(() => {
    if (props.hasFault && details.current) details.current.open = true;
  }, [props.hasFault]);
  return (
    <details ref={details}>
      <summary>{props.title}</summary>
      {props.children}
    </details>
  );
}

const inWords = ({ choices }: FormColumn, value: string): string =>
  choices.find(([code]) => code === value)?.[1] ?? value;

interface LineProps {
  readonly line: Line;
  readonly columns: ColumnsByKind;
  readonly typed: Values;
  readonly faults: Readonly<Record<string, Complaint>>;
  set(column: string, value: string): void;
  readonly remove: (() => void) | undefined;
}

export function LineFields({ line, columns: all, typed, faults, set, remove }: LineProps): JSX.Element {
  const columns = columnsOf(line, all);
  function fieldFor(column: FormColumn): JSX.Element {
    const { column: name, default: fallback } = column;
    const [value, stored] = [typed[name] ?? startOf(line, column), storedIn(line, name)];
    const isBlankByNature = line.replaces || column.secret;
    return (
      <ColumnField
        key={name}
        column={column}
        value={value}
        set={(next) => set(name, next)}
        blank={fallback && !line.stored ? inWords(column, fallback) : undefined}
        required={isRequired(line, column)}
        onRecord={
          line.stored && value !== stored
            ? inWords(column, stored) || (isBlankByNature ? undefined : 'nothing')
            : undefined
        }
        // Another field may have filled it in since.
        fault={faults[name] === NEEDED && value ? undefined : faults[name]}
      />
    );
  }
  const foldOf = ({ column }: FormColumn): string | undefined =>
    line.first.includes(column)
      ? undefined
      : (Object.entries(line.folds ?? {}).find(([, names]) => names.test(column))?.[0] ?? 'More');
  const within = (fold: string | undefined): FormColumn[] => columns.filter((column) => foldOf(column) === fold);
  const hasFault = (own: readonly FormColumn[]): boolean => own.some(({ column }) => faults[column]);
  const fields = (
    <>
      <div class="entries">{within(undefined).map(fieldFor)}</div>
      {[...Object.keys(line.folds ?? {}), 'More']
        .filter((fold) => within(fold).length > 0)
        .map((fold) => (
          <Fold title={fold} hasFault={hasFault(within(fold))}>
            <div class="entries">{within(fold).map(fieldFor)}</div>
          </Fold>
        ))}
    </>
  );
  return line.folded ? (
    <fieldset class="panel line folded" aria-label={line.title}>
      <Fold title={line.title} hasFault={hasFault(columns)}>
        {fields}
      </Fold>
    </fieldset>
  ) : (
    <fieldset class="panel line" data-line={line.id}>
      <legend>{line.title}</legend>
      {fields}
      {remove && (
        <button type="button" class="small remove" onClick={remove}>
          Remove
        </button>
      )}
    </fieldset>
  );
}
