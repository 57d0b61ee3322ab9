import fc from 'fast-check';
import { expect } from 'vitest';
import { RefusedError } from '../../domain/values/refusal.js';

export const SEEDED = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.FUZZ ?? 3000) };
export const holds = (...property) => fc.assert(fc.property(...property), SEEDED);
export const madeOf = (letters, maxLength) => fc.string({ unit: fc.constantFrom(...letters), maxLength, size: 'max' });

/** A sample with a few characters replaced, added or dropped. */
export const mutated = (samples, letters) =>
  fc
    .tuple(samples, fc.array(fc.tuple(fc.nat(), fc.constantFrom(1, 1, 1, 0), madeOf(letters, 1)), { maxLength: 3 }))
    .map(([text, edits]) =>
      edits.reduce(
        (now, [at, gone, put]) => now.slice(0, at % (now.length + 1)) + put + now.slice((at % (now.length + 1)) + gone),
        text,
      ),
    );

/** For a try that costs as much as `cost` of the cheapest. Each `name` has draws of its own. */
export const triesOf = (arbitrary, cost, least = 1, name = '') =>
  fc.sample(fc.noBias(arbitrary), {
    seed: SEEDED.seed + fc.hash(name),
    numRuns: Math.max(least, Math.ceil(SEEDED.numRuns / cost)),
  });

/** An error is a refusal, in words that no missing value has leaked into. */
export const refusedClearly = (given) => (error) => {
  const where = `${JSON.stringify(given).slice(0, 2000)}\n${error.stack}`;
  expect(error, where).toBeInstanceOf(RefusedError);
  for (const { cause, remedy } of [error.refusal, ...error.refusal.faults])
    expect(`${cause} ${remedy}`, where).not.toMatch(/\bundefined\b|NaN|\[object /);
};
