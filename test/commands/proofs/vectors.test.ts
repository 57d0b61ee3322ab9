// The trees are the test vectors of transparency-dev/merkle (Apache-2.0), and the note is the example of C2SP.
import * as E from 'fp-ts/lib/Either.js';
import { expect, test } from 'vitest';
import { CRYPTOGRAPHY } from '../../../adapters/files/vault.js';
import {
  consistencySpans,
  extendsTree,
  includes,
  inclusionSpans,
  leafHash,
  rootOf,
} from '../../../commands/proofs/merkle.js';
import { openNote, readVerifier, verifierOf } from '../../../commands/proofs/signed-note.js';
import { linesSigned, treeHash } from '../../support/outsider.js';

const { sha256 } = CRYPTOGRAPHY;
const DATA = ['', '00', '10', '2021', '3031', '40414243', '5051525354555657', '606162636465666768696a6b6c6d6e6f'];
const ROOTS = [
  'e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855',
  '6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d',
  'fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125',
  'aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77',
  'd37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7',
  '4e3bbb1f7b478dcfe71fb631631519a3bca12c9aefca1612bfce4c13a86264d4',
  '76e67dadbcdf1e10e1b74ddc608abd2f98dfb16fbce75277b5232a127f2087ef',
  'ddb89be403809e325750d3d263cd78929c2942b7942a34b77e122c9594a74c8c',
  '5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328',
];
const LEAVES = DATA.map((hex) => leafHash(sha256, hex));
const pathOf = (spans, leaves = LEAVES) => spans.map((span) => rootOf(sha256, leaves.slice(...span)));
const published = (size) => ({ size, root: ROOTS[size] });

test("the published roots are ours, and the outsider's", () => {
  expect(ROOTS.map((_, size) => rootOf(sha256, LEAVES.slice(0, size)))).toEqual(ROOTS);
  const data = DATA.map((hex) => Buffer.from(hex, 'hex'));
  expect(ROOTS.map((_, size) => treeHash(data.slice(0, size)).toString('hex'))).toEqual(ROOTS);
});

test.each([
  [
    0,
    8,
    [
      '96a296d224f285c67bee93c30f8a309157f0daa35dc5b87e410b78630a09cfc7',
      '5f083f0a1a33ca076a95279832580db3e0ef4584bdff1f54c8a360f50de3031e',
      '6b47aaf29ee3c2af9af889bc1fb9254dabd31177f16232dd6aab035ca39bf6e4',
    ],
  ],
  [
    5,
    8,
    [
      'bc1a0643b12e4d2d7c77918f44e0f4f79a838b6cf9ec5b5c283e1f4d88599e6b',
      'ca854ea128ed050b41b35ffc1b87b8eb2bde461e9e3b5596ece6b9d5975a0ae0',
      'd37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7',
    ],
  ],
  [2, 3, ['fac54203e7cc696cf0dfcb42c92a1d9dbaf70ad9e621f4bd8d98662f00e3c125']],
  [
    1,
    5,
    [
      '6e340b9cffb37a989ca544e6bb780a2c78901d3fb33738768511a30617afa01d',
      '5f083f0a1a33ca076a95279832580db3e0ef4584bdff1f54c8a360f50de3031e',
      'bc1a0643b12e4d2d7c77918f44e0f4f79a838b6cf9ec5b5c283e1f4d88599e6b',
    ],
  ],
])('the published proof of leaf %i among %i', (index, size, path) => {
  expect(pathOf(inclusionSpans(index, size))).toEqual(path);
  expect(includes(sha256, published(size), index, LEAVES[index], path)).toBe(true);
});

test.each([
  [
    1,
    8,
    [
      '96a296d224f285c67bee93c30f8a309157f0daa35dc5b87e410b78630a09cfc7',
      '5f083f0a1a33ca076a95279832580db3e0ef4584bdff1f54c8a360f50de3031e',
      '6b47aaf29ee3c2af9af889bc1fb9254dabd31177f16232dd6aab035ca39bf6e4',
    ],
  ],
  [
    6,
    8,
    [
      '0ebc5d3437fbe2db158b9f126a1d118e308181031d0a949f8dededebc558ef6a',
      'ca854ea128ed050b41b35ffc1b87b8eb2bde461e9e3b5596ece6b9d5975a0ae0',
      'd37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7',
    ],
  ],
  [
    2,
    5,
    [
      '5f083f0a1a33ca076a95279832580db3e0ef4584bdff1f54c8a360f50de3031e',
      'bc1a0643b12e4d2d7c77918f44e0f4f79a838b6cf9ec5b5c283e1f4d88599e6b',
    ],
  ],
  [
    6,
    7,
    [
      '0ebc5d3437fbe2db158b9f126a1d118e308181031d0a949f8dededebc558ef6a',
      'b08693ec2e721597130641e8211e7eedccb4c26413963eee6c1e2ed16ffb1a5f',
      'd37ee418976dd95753c1c73862b9398fa2a2cf9b4ff0fdfe8b30cd95209614b7',
    ],
  ],
])('the published proof that %i leaves grew to %i', (earlier, size, path) => {
  expect(pathOf(consistencySpans(earlier, size))).toEqual(path);
  expect(extendsTree(sha256, published(size), published(earlier), path)).toBe(true);
});

test('in every tree of up to 20 leaves, a proof holds for its own place and no other, and not once it is changed', () => {
  const data = Array.from({ length: 20 }, (_, index) => Buffer.from([index]));
  const leaves = data.map((leaf) => leafHash(sha256, leaf.toString('hex')));
  const trees = [0, ...data].map((_, size) => ({ size, root: treeHash(data.slice(0, size)).toString('hex') }));
  const spoiled = (path) => [
    [...path, ROOTS[0]],
    ...path.flatMap((_, at) => [path.with(at, ROOTS[0]), path.toSpliced(at, 1)]),
  ];
  const places = Array.from({ length: 23 }, (_, index) => index - 1);
  for (const tree of trees)
    for (let index = 0; index < tree.size; index++) {
      const path = pathOf(inclusionSpans(index, tree.size), leaves);
      expect(places.filter((place) => includes(sha256, tree, place, leaves[index], path))).toEqual([index]);
      expect(spoiled(path).filter((other) => includes(sha256, tree, index, leaves[index], other))).toEqual([]);
      const [earlier, growth] = [trees[index + 1], pathOf(consistencySpans(index + 1, tree.size), leaves)];
      expect(trees.filter((other) => extendsTree(sha256, tree, other, growth))).toEqual([earlier]);
      expect(spoiled(growth).filter((other) => extendsTree(sha256, tree, earlier, other))).toEqual([]);
    }
});

test('the published note opens with its verifier key', () => {
  const verifier = 'example.com/foo+530d903a+AekyeRrm56hApGFkyQR4ZCbV54Id2LKaANYcrnKv3U2k';
  const note =
    'This is an example message.\n\n\u2014 example.com/foo Uw2QOkn8srV1yJGh2VYRlL1Tnagv1YEq6TfXppzi2ONncAlTgK7Ztg1ERYNZXsYjOBH3mFXmRKuwHjG1Yu72IneyaQM=\n';
  const key = readVerifier(verifier);
  expect(verifierOf(sha256, 'example.com/foo', key.publicKey)).toBe(verifier);
  expect(openNote(CRYPTOGRAPHY, note, key)).toEqual(E.right('This is an example message.\n'));
  expect(linesSigned(note, verifier)).toEqual(['This is an example message.']);
  expect(E.isLeft(openNote(CRYPTOGRAPHY, note.replace('This', 'That'), key))).toBe(true);
});
