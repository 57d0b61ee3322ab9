import { expect, test } from 'vitest';
import { withFastSpreads } from '../../.ci/fast-spreads.mjs';

test.each([
  ['x = { ...a, b: { ...c } };', 'x = { ...null, ...a, b: { ...null, ...c } };'],
  ['x = ["é😀", { ...{ ...a } }];', 'x = ["é😀", { ...null, ...{ ...null, ...a } }];'],
])('the build puts a null ahead of each leading spread in %s', (code, built) => {
  expect(withFastSpreads(code)).toBe(built);
});

test.each([
  'const { ...rest } = a;',
  '({ ...rest } = a);',
  'x = "{ ...a }"; /* { ...a } */',
  'x = [...a, { b, ...c }, {}];',
])('the build leaves %s alone', (code) => {
  expect(withFastSpreads(code)).toBe(code);
});
