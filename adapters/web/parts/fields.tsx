import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSession } from '../client/session.js';

interface FieldProps {
  readonly label: string;
  readonly value: string | undefined;
  readonly set: (value: string) => void;
}

export const Field = ({
  label,
  value,
  set,
  type = 'text',
  hint,
  required,
}: FieldProps & { type?: string; hint?: string; required?: boolean }): JSX.Element => (
  <label class="field">
    {label}
    <input
      type={type as 'text'}
      value={value ?? ''}
      placeholder={hint}
      required={required}
      step={type === 'time' ? 1 : undefined}
      onInput={({ currentTarget }) => set(currentTarget.value)}
    />
  </label>
);

export const Choice = ({
  label,
  value,
  set,
  among,
}: FieldProps & { among: readonly (readonly [value: string, text: string])[] }): JSX.Element => (
  <label class="field">
    {label}
    <select value={value ?? ''} onChange={({ currentTarget }) => set(currentTarget.value)}>
      {among.map(([own, text]) => (
        <option value={own}>{text}</option>
      ))}
    </select>
  </label>
);

/** How a sheet writes a date such as 7/1/2026. */
export const DATE_ORDERS = [
  ['', 'As the sheet itself shows'],
  ['month-first', 'Month first'],
  ['day-first', 'Day first'],
] as const;

export const Check = ({ label, value, set }: FieldProps): JSX.Element => (
  <label class="check">
    <input
      type="checkbox"
      checked={Boolean(value)}
      onChange={({ currentTarget }) => set(currentTarget.checked ? 'true' : '')}
    />{' '}
    {label}
  </label>
);

export const Form = ({
  submit,
  disabled,
  children,
}: {
  submit: () => void;
  disabled?: boolean;
  children: ComponentChildren;
}): JSX.Element => (
  <form
    onSubmit={(event) => {
      event.preventDefault();
      submit();
    }}
  >
    <fieldset class="row" disabled={disabled}>
      {children}
    </fieldset>
  </form>
);

/** What is being typed in place of a value, until that value changes. */
export function useDraft(value: string | undefined): [string, (draft: string) => void] {
  const [typed, setTyped] = useState<{ over: string | undefined; draft?: string }>({ over: value });
  // Not in an effect, which would run a frame late: after a quick submit, or over what was typed since.
  if (typed.over !== value) setTyped({ over: value });
  return [typed.draft ?? value ?? '', (draft) => setTyped({ over: value, draft })];
}

/** A day, and a time that may stay blank for the end of that day. An exact instant stays exact until it is edited. */
export function DateAndTime({ label, value, set }: FieldProps): JSX.Element {
  const [day = '', clock = ''] = useSession()
    .local(value ?? '')
    .split(' ');
  return (
    <span class="pair">
      <Field label={label} type="date" value={day} set={set} />
      <label class="field">
        <span>
          <span class="unseen">{label}: </span>Time
        </span>
        <input
          type="time"
          step={1}
          value={clock}
          disabled={!day}
          onInput={({ currentTarget: { value: typed } }) => set(typed ? `${day}T${typed}` : day)}
        />
      </label>
    </span>
  );
}
