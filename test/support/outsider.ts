// What an outsider would write from RFC 9162, the signed-note format and docs/reference/proofs.md, with none of our code.
import { createHash, createPublicKey, generateKeyPairSync, sign, verify } from 'node:crypto';

const sha = (...parts) =>
  createHash('sha256')
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();
const bytes = (hex) => Buffer.from(hex, 'hex');
const node = (left, right) => sha([1], left, right);

export function treeHash(leaves) {
  if (leaves.length <= 1) return leaves.length === 0 ? sha() : sha([0], leaves[0]);
  const split = 2 ** Math.ceil(Math.log2(leaves.length) - 1);
  return node(treeHash(leaves.slice(0, split)), treeHash(leaves.slice(split)));
}

/** The loop of sections 2.1.3.2 and 2.1.4.2. Gives the root of what lies to the left, and that of the whole. */
function climb(fn, sn, start, path) {
  let [left, whole] = [start, start];
  for (const other of path) {
    if (sn === 0) return [];
    if (fn % 2 === 1 || fn === sn) {
      [left, whole] = [node(other, left), node(other, whole)];
      while (fn % 2 === 0 && fn !== 0) [fn, sn] = [fn >> 1, sn >> 1];
    } else whole = node(whole, other);
    [fn, sn] = [fn >> 1, sn >> 1];
  }
  return sn === 0 ? [left.toString('base64'), whole.toString('base64')] : [];
}

/** The note's lines, if the key signed them. */
export function linesSigned(note, verifier) {
  const [, name, id, encoded] = /^(.+?)\+(.+?)\+(.+)$/.exec(verifier);
  const key = Buffer.from(encoded, 'base64');
  const [text, signatures] = note.split(/(?<=\n)\n/);
  const jwk = { kty: 'OKP', crv: 'Ed25519', x: key.subarray(1).toString('base64url') };
  const isGood = (line) => {
    const blob = Buffer.from(line.split(' ')[2] ?? '', 'base64');
    return (
      line.startsWith(`\u2014 ${name} `) &&
      blob.subarray(0, 4).toString('hex') === id &&
      verify(null, Buffer.from(text), createPublicKey({ key: jwk, format: 'jwk' }), blob.subarray(4))
    );
  };
  const isOwnId = sha(name, '\n', key).toString('hex').startsWith(id);
  return isOwnId && signatures.split('\n').some(isGood) ? text.split('\n').slice(0, -1) : undefined;
}

export const hashOf = ({
  previousHash,
  position,
  commitId,
  subject,
  type,
  version,
  enteredAt,
  recordedAt,
  actor,
  payload,
}) =>
  sha(
    `${previousHash}\n${JSON.stringify([position, commitId, subject, type, version, enteredAt, recordedAt, actor])}\n${payload}`,
  ).toString('hex');

export const leafOf = (subject, hashes) => `${subject}\n${sha(...hashes.map(bytes)).toString('hex')}`;

export function accepts({ note, subject, index, path, entries }, verifier) {
  const [, size, root] = linesSigned(note, verifier)?.[3].split(' ') ?? [];
  const leaf = sha([0], leafOf(subject, entries.map(hashOf)));
  return index < Number(size) && climb(index, size - 1, leaf, path.map(bytes))[1] === root;
}

export function isExtension(earlier, later) {
  const [[, first, firstRoot], [, second, secondRoot]] = [earlier, later].map(({ note, verifier }) =>
    linesSigned(note, verifier),
  );
  if (first === second) return later.consistency.length === 0 && firstRoot === secondRoot;
  const path = later.consistency.map(bytes);
  if (Number.isInteger(Math.log2(first))) path.unshift(Buffer.from(firstRoot, 'base64'));
  let [fn, sn] = [first - 1, second - 1];
  while (fn % 2 === 1) [fn, sn] = [fn >> 1, sn >> 1];
  return climb(fn, sn, path[0], path.slice(1)).join() === [firstRoot, secondRoot].join();
}

/** Someone with a key of their own, who signs notes under any name. */
export function stranger(name) {
  const { publicKey, privateKey } = generateKeyPairSync('ed25519');
  const key = Buffer.concat([Buffer.from([1]), Buffer.from(publicKey.export({ format: 'jwk' }).x, 'base64url')]);
  const id = sha(name, '\n', key).subarray(0, 4);
  const signature = (text) => Buffer.concat([id, sign(null, Buffer.from(text), privateKey)]).toString('base64');
  return {
    verifier: `${name}+${id.toString('hex')}+${key.toString('base64')}`,
    line: (text) => `\u2014 ${name} ${signature(text)}\n`,
  };
}
