/** The whole view is in the URL's fragment, which reaches no server or proxy log. */
export type Params = Readonly<Record<string, string | number | boolean | null | undefined>>;

const current = (): URL => new URL(location.hash.replace(/^#\/*/, '/'), 'http://console');

export const path = (): string[] => current().pathname.split('/').filter(Boolean);

export const param = (name: string): string | undefined => current().searchParams.get(name) || undefined;

export const time = (): { asOf: string | undefined; knownAt: string | undefined } => ({
  asOf: param('asOf'),
  knownAt: param('knownAt'),
});

export function queryString(params: Params): string {
  const given = Object.entries(params).filter(([, value]) => value || value === 0);
  const text = String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
  return text && `?${text.replaceAll('%3A', ':')}`;
}

/** Another page, at the same time. */
export const to = (page: string, params: Params = {}): string => `#/${page}${queryString({ ...time(), ...params })}`;

/** This page, with some of its parameters changed. */
export const here = (params: Params): string =>
  to(path().join('/'), { ...Object.fromEntries(current().searchParams), ...params });

/** This page at another time. A place in a list belongs to the time at which it was reached. */
export function at(params: Params): string {
  const places = [...current().searchParams.keys()].filter((name) => name.endsWith('Page'));
  return here({ ...Object.fromEntries(places.map((name) => [name, undefined])), ...params });
}

export function go(href: string, replace = false): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', href);
  dispatchEvent(new Event('hashchange'));
}
