import type { JSX } from 'preact';
import { label } from '../client/format.js';
import type { Action } from '../client/loading.js';
import { go, here, type Params, param } from '../client/route.js';
import { Check, Choice, Field } from './fields.js';
import { Working } from './working.js';

const TYPES: Readonly<Record<string, string>> = { month: 'month', checkDate: 'date', paidBy: 'date' };

const CHOICES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  dependents: { adults: 'Adults', children: 'Children' },
  half: { 1: '1st to 15th', 2: '16th to the end' },
};

/** The options of a report or a file are kept in the URL, under its prefix. */
export const chosenOptions = (names: readonly string[], of: string): Params =>
  Object.fromEntries(names.map((name) => [name, param(`${of}.${name}`)]));

export const Options = ({ names, of }: { names: readonly string[]; of: string }): JSX.Element => (
  <>
    {names.map((name) => {
      const key = `${of}.${name}`;
      const field = {
        key,
        label: label(name),
        value: param(key),
        // A report on screen would be made again at every key that is pressed.
        set: (value: string) => go(here({ [key]: value, show: undefined }), true),
      };
      if (name === 'selection') return null;
      if (name === 'frozen') return <Check {...field} />;
      const choices = CHOICES[name];
      return choices ? (
        <Choice {...field} among={[['', 'Both'], ...Object.entries(choices)]} />
      ) : (
        <Field {...field} type={TYPES[name]} />
      );
    })}
  </>
);

export const Saved = ({ action }: { action: Action<string> }): JSX.Element =>
  action.value ? (
    <p class="notice good" role="status">
      Saved {action.value}
    </p>
  ) : (
    <Working action={action} />
  );
