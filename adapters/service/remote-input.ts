import * as t from 'io-ts';
import type { ParameterSet } from '../../commands/core/parameters.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';

export type Untyped = Readonly<Record<string, unknown>>;

const Encoded = t.type({ base64: t.string });
const BASE64 = /^[A-Za-z0-9+/\s]*={0,2}\s*$/;

/** The library takes a string for a path. A remote caller must never name a file on this machine. */
function sentFile(name: string, given: unknown): unknown {
  if (Encoded.is(given) && BASE64.test(given.base64))
    return { ...given, base64: undefined, content: Buffer.from(given.base64, 'base64') };
  if (typeof given === 'object' && given !== null && !Encoded.is(given)) return given;
  return orThrow(
    refuse('usage', `${name} is not a file's content`, 'give { content }, { base64 } or an array of rows'),
  );
}

/** A command's input as the library takes it, and the names of the files that the caller asks to get back. */
export function remoteInput(parameters: ParameterSet, given: unknown): { input: Untyped; outputs: string[] } {
  if (!t.UnknownRecord.is(given))
    return orThrow(refuse('usage', 'the request is not a JSON object', "send the command's options in camelCase"));
  const outputs: string[] = [];
  const entries = Object.entries(given).flatMap(([name, value]): [string, unknown][] => {
    const form = Object.hasOwn(parameters, name) ? parameters[name]?.form : undefined;
    if (value === null || value === undefined) return [];
    if (form !== 'output') return [[name, form === 'sheet' || form === 'text' ? sentFile(name, value) : value]];
    if (typeof value !== 'boolean')
      orThrow(refuse('usage', `${name} cannot name a path here`, 'give true, and the file comes back under files'));
    if (value) outputs.push(name);
    return [];
  });
  return { input: Object.fromEntries(entries), outputs };
}

/** Adds the key of an Idempotency-Key header to a command's input. */
export function withKey(key: string | undefined, given: unknown): unknown {
  if (key === undefined || !t.UnknownRecord.is(given)) return given;
  if ((given.key ?? key) !== key) orThrow(refuse('usage', 'key and Idempotency-Key differ', 'give one of them'));
  return { ...given, key };
}
