import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { cliOn } from '../support/cli.js';
import { blocksOf, follow, GUIDES, PRINTS } from '../support/guides.js';
import { emptyFolder } from '../support/ledger.js';

const demo = emptyFolder();
beforeAll(() => cliOn(demo).ok('demo'));

test('these are the guides of the table of contents that have commands', () => {
  const listed = [...readFileSync('docs/README.md', 'utf8').matchAll(/\(guides\/(.*?)\.md\)/g)];
  expect(listed.map(([, guide]) => guide).filter((guide) => blocksOf(guide))).toEqual(GUIDES);
});

test('the guides run in order, in one shell', async () => {
  const printed = await follow(GUIDES, { HOME: emptyFolder(), demo });
  for (const [at, guide] of GUIDES.entries()) expect.soft(printed[at], guide).toMatch(PRINTS[guide]);
}, 1_200_000);

test.each(GUIDES.slice(1))('the guide on %s runs in a fresh shell', async (guide) => {
  const [, printed] = await follow(['installing', guide], { HOME: emptyFolder(), demo });
  expect(printed).toMatch(PRINTS[guide]);
});
