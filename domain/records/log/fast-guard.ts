import * as t from 'io-ts';

type Guard = (value: unknown) => boolean;

const IS_RECORD = 'typeof v === "object" && v !== null && !Array.isArray(v)';

/**
 * The same test as `codec.is`, compiled to a function of its own. io-ts walks its description of a type on every
 * call, which took a fifth of a replay. Only the codecs' own field names go into the source, never any data.
 */
export function fastGuard(codec: t.Mixed): Guard {
  const guards: Guard[] = [];
  const test = (inner: t.Mixed, value: string): string => {
    if (inner === t.string) return `typeof ${value} === "string"`;
    if (inner === t.undefined) return `${value} === undefined`;
    if (inner instanceof t.UnionType) return `(${inner.types.map((each: t.Mixed) => test(each, value)).join(' || ')})`;
    return `guards[${guards.push(fastGuard(inner)) - 1}](${value})`;
  };
  const fields = (props: t.Props, optional: boolean): string[] =>
    Object.entries(props).map(([name, inner]) => {
      const value = `v[${JSON.stringify(name)}]`;
      if (optional) return `(${value} === undefined || ${test(inner, value)})`;
      return inner.is(undefined) ? `${JSON.stringify(name)} in v && ${test(inner, value)}` : test(inner, value);
    });
  let body: string;
  if (codec instanceof t.InterfaceType || codec instanceof t.PartialType)
    body = `return ${[IS_RECORD, ...fields(codec.props, codec instanceof t.PartialType)].join(' && ')}`;
  else if (codec instanceof t.IntersectionType)
    body = `return ${codec.types.map((each: t.Mixed) => test(each, 'v')).join(' && ')}`;
  else if (codec instanceof t.ArrayType)
    body = `if (!Array.isArray(v)) return false; for (const item of v) if (!(${test(codec.type, 'item')})) return false; return true`;
  else if (codec instanceof t.DictionaryType && codec.domain === t.string)
    body = `if (!(${IS_RECORD})) return false; for (const key in v) if (!(${test(codec.codomain, 'v[key]')})) return false; return true`;
  else return codec.is;
  return new Function('guards', `return (v) => { ${body} }`)(guards);
}
