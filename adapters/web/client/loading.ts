import { useEffect, useState } from 'preact/hooks';
import type { Queries } from '../../../commands/catalog.js';
import type { Query } from '../../../commands/core/declarations.js';
import { words } from '../../../domain/values/fields/words.js';
import { asProblem, call, type Problem } from './api.js';
import { type Params, queryString, time } from './route.js';
import { useSession } from './session.js';

/** While it is busy, `value` is the last answer, so that stepping through time does not blank the page. */
export interface Load<T> {
  readonly value?: T | undefined;
  readonly problem?: Problem | undefined;
  readonly busy: boolean;
  retry(): void;
}

export function useLoad<T>(key: string, load: (signal: AbortSignal) => Promise<T>): Load<T> {
  const [tries, setTries] = useState(0);
  const [last, setLast] = useState<{ asked?: string; value?: T; problem?: Problem }>({});
  const asked = `${tries} ${key}`;
  useEffect(() => {
    const stop = new AbortController();
    load(stop.signal).then(
      (value) => stop.signal.aborted || setLast({ asked, value }),
      (error) => stop.signal.aborted || setLast({ asked, problem: asProblem(error) }),
    );
    return () => stop.abort();
  }, [asked]);
  return { ...last, busy: last.asked !== asked, retry: () => setTries((count) => count + 1) };
}

export interface Page<Row> {
  readonly rows: readonly Row[];
  readonly next: string | undefined;
}

export type RowOf<Name extends keyof Queries> = Queries[Name] extends Query<infer _, infer Row> ? Row : never;

/** A query at the chosen time, unless `params` says otherwise. */
export function useQuery<Name extends keyof Queries>(
  name: Name,
  params: Params = {},
  route = words(name),
): Load<Page<RowOf<Name>>> {
  const url = `/v1/queries/${route.replaceAll(' ', '-')}${queryString({ ...time(), ...params })}`;
  // What has been recorded since the answer may have changed it.
  const { position } = useSession();
  return useLoad(`${position} ${url}`, async (signal) => {
    const response = await call(url, {}, { signal });
    return { rows: await response.json(), next: /cursor=([\d-]+)/.exec(response.headers.get('link') ?? '')?.[1] };
  });
}

/** The choices of a route's parameter, from the service's own description. */
export const useChoices = (route: string, parameter: string): Load<readonly string[]> =>
  useLoad(route, async () => {
    const { paths } = await (await call('/openapi.json')).json();
    const { parameters } = paths[route].get ?? paths[route].post;
    return parameters.find(({ name }: { name: string }) => name === parameter).schema.enum;
  });

/** Work that a button starts. Only the latest start counts. */
export interface Action<T> extends Omit<Load<T>, 'retry'> {
  start(work: () => Promise<T>): void;
  clear(): void;
}

export function useAction<T>(): Action<T> {
  const [state, setState] = useState<{ running?: Promise<T>; value?: T; problem?: Problem }>({});
  function start(work: () => Promise<T>): void {
    const running = work();
    const settle = (outcome: typeof state): void => setState((now) => (now.running === running ? outcome : now));
    setState({ running });
    running.then(
      (value) => settle({ value }),
      (error) => settle({ problem: asProblem(error) }),
    );
  }
  return { ...state, busy: state.running !== undefined, start, clear: () => setState({}) };
}
