import type { Fault } from '../../../domain/values/refusal.js';
import { inPlainWords, withPlainWords } from './plain-words.js';
import { type Params, queryString } from './route.js';
import { token } from './token.js';

export class Problem extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly remedy: string,
    readonly faults: readonly Fault[] = [],
    readonly code: string | undefined = undefined,
  ) {
    super(detail);
  }
}

/** The request has had no effect yet: it waits for a second person. */
export class Proposed extends Problem {
  constructor(readonly proposal: number) {
    super(202, `this is proposal ${proposal}, and nothing has changed yet`, 'another operator must approve it');
  }
}

export const asProblem = (error: unknown): Problem =>
  error instanceof Problem
    ? error
    : new Problem(0, 'the service did not answer', 'check that it is running, and try again');

export async function call(route: string, params: Params = {}, init: RequestInit = {}): Promise<Response> {
  const headers = { ...init.headers, authorization: `Bearer ${token()}` };
  const response = await fetch(route + queryString(params), { ...init, headers });
  // Whichever page reads the answer, its messages have no command-line flags.
  response.json = async () => {
    const text = await response.text();
    return JSON.parse(text, /--|show /.test(text) ? withPlainWords : undefined);
  };
  if (response.status === 202 && response.headers.get('ledger-status') === 'proposed')
    throw new Proposed((await response.json()).proposal);
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event('unauthenticated'));
  const { detail, remedy, faults, code } = await response.json();
  throw new Problem(response.status, inPlainWords(detail), remedy, faults, code);
}

/** A field that is left blank is not sent. */
export function post(route: string, input: object): Promise<Response> {
  const body = JSON.stringify(input, (_, value) => (value === '' ? undefined : value));
  return call(route, {}, { method: 'POST', body, headers: { 'content-type': 'application/json' } });
}

export const command = async <Result>(name: string, input: object = {}): Promise<Result> =>
  (await post(`/v1/commands/${name}`, input)).json();

/** A file as JSON can carry it, whatever it holds. */
export const encoded = (file: File): Promise<{ name: string; base64: string }> =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split('base64,')[1] ?? '' });
    reader.onerror = () => reject(new Problem(0, `${file.name} cannot be read`, 'choose it again'));
    reader.readAsDataURL(file);
  });

/** A link cannot carry the token, so the file is fetched and then saved. Gives its name. */
export const download = async (route: string, params: Params = {}, name?: string): Promise<string> =>
  saveAnswer(await call(route, params, { method: route.startsWith('/v1/commands/') ? 'POST' : 'GET' }), name);

export async function saveAnswer(response: Response, name = 'download'): Promise<string> {
  const given = /filename="(.*)"/.exec(response.headers.get('content-disposition') ?? '')?.[1];
  return save(await response.blob(), given ?? name);
}

export function save(content: Blob, name: string): string {
  const link = document.createElement('a');
  link.download = name;
  link.href = URL.createObjectURL(content);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  return link.download;
}
