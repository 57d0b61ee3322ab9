/** How a value is written in a payload, and read back. Reading never throws: what it cannot read fails the event's codec. */
export interface Form {
  write(value: unknown): unknown;
  read(written: unknown): unknown;
}

type Fields = Record<string, unknown>;
type Forms = Readonly<Record<string, Form>>;

const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/**
 * A record as a list of the values of `names`, with null for one that is absent and nothing after the last that is not.
   * Any other fields follow, under their names, in one object. With `keepsOrder`, so do those that come after them.


 */
export function listOf(names: readonly string[], forms: Forms = {}, keepsOrder = false): Form {
  const places = new Map(names.map((name, place) => [name, place]));
  const inner = names.map((name) => forms[name]);
  const nulls = Array.from(names, (): unknown => null);
  return {
    write(record: Fields) {
      const list = nulls.slice();
      let others: Fields | undefined;
      let length = 0;
      for (const name in record) {
        const value = record[name];
        if (value === undefined) continue;
        const place = places.get(name);
        if (place === undefined || (keepsOrder && place > 0 && (others || place < length)))
          others = { ...others, [name]: value };
        else {
          length = Math.max(length, place + 1);

          list[place] = inner[place]?.write(value) ?? value;
        }
      }
      if (length < list.length) list.length = length;
      if (others) list.push(others);
      return list;
    },
    read(list) {
      if (!Array.isArray(list)) return null;
      const last: unknown = list[list.length - 1];
      const others = isRecord(last) ? last : undefined;
      const count = list.length - (others ? 1 : 0);
      if (count > names.length) return null;
      const record: Fields = {};
      for (let place = 0; place < count; place++) {
        const form = inner[place];
        if (list[place] !== null) record[names[place] as string] = form ? form.read(list[place]) : list[place];
      }
      if (!others) return record;
      return Object.keys(others).some((name) => Object.hasOwn(record, name)) ? null : { ...record, ...others };
    },
  };
}

/** A list whose first value, that of `tag`, says which names follow. The fields come back in their order. */
export function taggedListOf(tag: string, namesByTag: Readonly<Record<string, readonly string[]>>): Form {
  const forms = new Map<unknown, Form>(
    Object.entries(namesByTag).map(([own, names]) => [own, listOf([tag, ...names], {}, true)]),
  );
  const tagAlone = listOf([tag]);
  return {
    write: (record: Fields) => (forms.get(record[tag]) ?? tagAlone).write(record),
    read: (list) => (Array.isArray(list) ? (forms.get(list[0]) ?? tagAlone).read(list) : null),
  };
}

export const eachAs = (form: Form): Form => ({
  write: (items: readonly unknown[]) => items.map(form.write),
  read: (items) => (Array.isArray(items) ? items.map(form.read) : null),
});

/** A record that keeps its names, and has some fields in another form. Reading reuses the parsed record. */
export function recordWith(forms: Forms): Form {
  const fields = Object.entries(forms);
  return {
    write(record: Fields) {
      const written = { ...record };
      for (const [name, form] of fields) written[name] = form.write(record[name]);
      return written;
    },
    read(record) {
      if (isRecord(record)) for (const [name, form] of fields) record[name] = form.read(record[name]);
      return record;
    },
  };
}
