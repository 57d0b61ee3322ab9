// The signed note of C2SP, with Ed25519 keys.
import * as E from 'fp-ts/lib/Either.js';
import type { Ports, Signer } from '../core/ports.js';
import { base64OfHex, hexOfBase64, hexOfText } from './encodings.js';

export type Cryptography = Pick<Ports, 'sha256' | 'isSigned'>;

const ED25519 = '01';
const ID_DIGITS = 8;

export interface VerifierKey {
  readonly name: string;
  /** These two are hex. */
  readonly id: string;
  readonly publicKey: string;
}

const idOf = (sha256: Ports['sha256'], name: string, publicKey: string): string =>
  sha256(`${hexOfText(name)}0a${ED25519}${publicKey}`, 'hex').slice(0, ID_DIGITS);

export const verifierOf = (sha256: Ports['sha256'], name: string, publicKey: string): string =>
  `${name}+${idOf(sha256, name, publicKey)}+${base64OfHex(ED25519 + publicKey)}`;

export function readVerifier(text: string): VerifierKey | undefined {
  const [, name, id, encoded = ''] = /^([^\s+]+)\+([\da-f]{8})\+(\S{44})$/.exec(text) ?? [];
  const key = hexOfBase64(encoded);
  return name && id && key?.startsWith(ED25519) ? { name, id, publicKey: key.slice(ED25519.length) } : undefined;
}

/** `text` ends with a line feed. */
export const signNote = (sha256: Ports['sha256'], text: string, name: string, { publicKey, sign }: Signer): string =>
  `${text}\n— ${name} ${base64OfHex(idOf(sha256, name, publicKey) + sign(text))}\n`;

/** The text that a key has signed, or what is wrong. Signatures of other keys, such as a witness's, are passed over. */
export function openNote({ sha256, isSigned }: Cryptography, note: string, key: VerifierKey): E.Either<string, string> {
  if (idOf(sha256, key.name, key.publicKey) !== key.id) return E.left('the verifier key does not match its own id');
  const gap = note.lastIndexOf('\n\n');
  if (gap < 0 || !note.endsWith('\n') || /[^\P{Cc}\n]|\p{Cs}/u.test(note)) return E.left('the note is malformed');
  const text = note.slice(0, gap + 1);
  const own: string[] = [];
  for (const line of note.slice(gap + 2, -1).split('\n')) {
    const [, name, encoded = ''] = /^— ([^\s+]+) (\S+)$/.exec(line) ?? [];
    const bytes = hexOfBase64(encoded) ?? '';
    if (bytes.length <= ID_DIGITS) return E.left('the note has a line that is neither signed nor a signature');
    if (name === key.name && bytes.startsWith(key.id)) own.push(bytes.slice(ID_DIGITS));
  }
  if (own.length === 0) return E.left('the note is not signed with that verifier key');
  return own.every((signature) => isSigned(text, signature, key.publicKey))
    ? E.right(text)
    : E.left("the note's signature does not match its text");
}
