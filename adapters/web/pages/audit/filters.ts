import { at, go, param } from '../../client/route.js';
import { useDraft } from '../../parts/fields.js';

export interface Filters<Name extends string> {
  /** As the address has them. */
  readonly chosen: Readonly<Record<Name, string | undefined>>;
  /** What a field of the form takes. */
  field(name: Name): { value: string; set(value: string): void };
  /** Puts what has been typed in the address. */
  apply(): void;
}

/** A form's fields, kept in the address so that a link to the page has them. */
export function useFilters<const Name extends string>(names: readonly Name[]): Filters<Name> {
  const chosen = Object.fromEntries(names.map((name) => [name, param(name)])) as Filters<Name>['chosen'];
  const [text, setText] = useDraft(JSON.stringify(chosen));
  const typed: Readonly<Record<string, string>> = JSON.parse(text);
  return {
    chosen,
    field: (name) => ({
      value: typed[name] ?? '',
      set: (value) => setText(JSON.stringify({ ...typed, [name]: value })),
    }),
    apply: () => go(at(typed)),
  };
}
