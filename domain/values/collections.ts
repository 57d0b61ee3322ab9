export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Code-unit order, which no locale changes. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export const byText =
  <T>(textOf: (item: T) => string) =>
  (a: T, b: T): number =>
    compareText(textOf(a), textOf(b));

export const later = <T extends string>(a: T, b: T | undefined): T => (b !== undefined && b > a ? b : a);
export const earlier = <T extends string>(a: T, b: T | undefined): T => (b !== undefined && b < a ? b : a);

/**
 * Keeps each result, for pure functions that a run asks the same few questions.
 * With `most`, it forgets everything once it knows that many, so callers' input cannot fill the memory.
 */
export function memoized<K, V>(compute: (key: K) => V, most = Number.POSITIVE_INFINITY): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined || known.has(key)) return found as V;
    const value = compute(key);
    if (known.size >= most) known.clear();
    known.set(key, value);
    return value;
  };
}

/** Keeps what is made from an object that never changes, for as long as the object lives. */
export function derived<K extends object, V>(make: (source: K) => V): (source: K) => V {
  const made = new WeakMap<K, V>();
  return (source) => {
    let value = made.get(source);
    if (value === undefined) {
      value = make(source);
      made.set(source, value);
    }
    return value;
  };
}
