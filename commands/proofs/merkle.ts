// The Merkle tree of RFC 9162, section 2.1. Hashes are hex.
import type { Ports } from '../core/ports.js';

type Sha256 = Ports['sha256'];

/** The leaves from one index up to, and not including, another. */
export type Span = readonly [from: number, to: number];

export const leafHash = (sha256: Sha256, hex: string): string => sha256(`00${hex}`, 'hex');

const nodeHash = (sha256: Sha256, left: string, right: string): string => sha256(`01${left}${right}`, 'hex');

/** Keeps one hash for each level, so the leaves can be a stream. */
export function rootOf(sha256: Sha256, leafHashes: Iterable<string>): string {
  const complete: string[] = [];
  let count = 0;
  for (let hash of leafHashes) {
    for (let size = ++count; size % 2 === 0; size /= 2) hash = nodeHash(sha256, complete.pop() as string, hash);
    complete.push(hash);
  }
  return count === 0 ? sha256('') : complete.reduceRight((right, left) => nodeHash(sha256, left, right));
}

/** A tree divides after the largest power of two that is less than its size. */
function middleOf([from, to]: Span): number {
  let left = 1;
  while (2 * left < to - from) left *= 2;
  return from + left;
}

/** Goes down towards a leaf until `isReached`. Gives where it stopped, and the subtrees passed by, the lowest first. */
function descend(leaf: number, size: number, isReached: (span: Span) => boolean): { at: Span; beside: Span[] } {
  const beside: Span[] = [];
  let at: Span = [0, size];
  while (!isReached(at)) {
    const middle = middleOf(at);
    const [left, right]: [Span, Span] = [
      [at[0], middle],
      [middle, at[1]],
    ];
    beside.unshift(leaf < middle ? right : left);
    at = leaf < middle ? left : right;
  }
  return { at, beside };
}

/** The subtrees whose roots, in this order, prove that a leaf is in a tree. */
export const inclusionSpans = (index: number, size: number): Span[] =>
  descend(index, size, ([from, to]) => to - from === 1).beside;

/** The subtrees whose roots, in this order, prove that a tree extends its first `earlier` leaves. */
export function consistencySpans(earlier: number, size: number): Span[] {
  const { at, beside } = descend(earlier - 1, size, ([, to]) => to === earlier);
  // A subtree that is the whole earlier tree is left out: the checker has its root.
  return at[0] === 0 ? beside : [at, ...beside];
}

export interface Tree {
  readonly size: number;
  readonly root: string;
}

export function includes(sha256: Sha256, tree: Tree, index: number, leaf: string, path: readonly string[]): boolean {
  if (!Number.isSafeInteger(index) || index < 0 || index >= tree.size) return false;
  const spans = inclusionSpans(index, tree.size);
  if (spans.length !== path.length) return false;
  const joined = (hash: string, other: string, step: number): string =>
    (spans[step] as Span)[0] > index ? nodeHash(sha256, hash, other) : nodeHash(sha256, other, hash);
  return path.reduce(joined, leaf) === tree.root;
}

export function extendsTree(sha256: Sha256, later: Tree, earlier: Tree, path: readonly string[]): boolean {
  if (earlier.size < 1 || earlier.size > later.size) return false;
  const { at, beside } = descend(earlier.size - 1, later.size, ([, to]) => to === earlier.size);
  const [shared = '', ...others] = at[0] === 0 ? [earlier.root, ...path] : path;
  if (others.length !== beside.length) return false;
  let [before, after] = [shared, shared];
  for (const [step, other] of others.entries()) {
    const isNew = (beside[step] as Span)[0] >= earlier.size;
    if (!isNew) before = nodeHash(sha256, other, before);
    after = isNew ? nodeHash(sha256, after, other) : nodeHash(sha256, other, after);
  }
  return before === earlier.root && after === later.root;
}
