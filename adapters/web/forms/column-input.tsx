import type { AriaAttributes, JSX } from 'preact';
import { useId } from 'preact/hooks';
import type { Complaint } from '../../../domain/values/refusal.js';
import { sentence } from '../client/format.js';
import type { FormColumn } from './columns.js';

interface InputProps {
  readonly column: FormColumn;
  readonly value: string;
  set(value: string): void;
  /** What a blank select says. */
  readonly blank?: string | undefined;
  /** A pasted date may be written any way, which a date input would drop. */
  readonly asText?: boolean;
  readonly attributes: AriaAttributes & { readonly id?: string };
}

/** The control that suits a column. */
export function ColumnInput({ column, value, set, blank = '', asText, attributes }: InputProps): JSX.Element {
  const { choices, closed, holds } = column;
  const list = useId();
  if (closed)
    return (
      <select {...attributes} value={value} onChange={({ currentTarget }) => set(currentTarget.value)}>
        <option value="">{blank}</option>
        {value && !choices.some(([code]) => code === value) && <option value={value}>{value}</option>}
        {choices.map(([code, text]) => (
          <option value={code}>{text}</option>
        ))}
      </select>
    );
  return (
    <>
      <input
        {...attributes}
        type={(holds === 'date' && !asText ? 'date' : 'text') as 'text'}
        inputMode={holds === 'number' ? 'decimal' : undefined}
        autocomplete="off"
        spellcheck={false}
        list={choices.length > 0 ? list : undefined}
        placeholder={blank}
        value={value}
        onInput={({ currentTarget }) => set(currentTarget.value)}
      />
      {choices.length > 0 && (
        <datalist id={list}>
          {choices.map(([code, text]) => (
            <option value={code}>{text}</option>
          ))}
        </datalist>
      )}
    </>
  );
}

export const complaintText = ({ cause, remedy }: Complaint): string => `${sentence(cause)}. ${sentence(remedy)}.`;

interface FieldProps extends Pick<InputProps, 'column' | 'value' | 'set' | 'blank'> {
  readonly required: boolean;
  /** What the record has, where the input does not show it. */
  readonly onRecord?: string | undefined;
  readonly fault: Complaint | undefined;
}

export function ColumnField({ required, onRecord, fault, ...input }: FieldProps): JSX.Element {
  const id = useId();
  const { label, hint } = input.column;
  const attributes = {
    id,
    'aria-required': required,
    'aria-invalid': Boolean(fault),
    'aria-describedby': `${id}-about`,
  };
  return (
    <div class={required ? 'entry required' : 'entry'}>
      <label for={id}>{label}</label>
      <ColumnInput {...input} attributes={attributes} />
      <div id={`${id}-about`}>
        {fault && <p class="fault">{complaintText(fault)}</p>}
        {onRecord && <p class="on-record">On record: {onRecord}</p>}
        <p class="hint">{hint}</p>
      </div>
    </div>
  );
}
