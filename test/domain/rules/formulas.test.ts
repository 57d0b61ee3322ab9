import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formulaOf } from '../../../domain/rules/explain/formulas.js';

test('every rule that a pay event can name has a formula', () => {
  const source = readdirSync('domain/rules', { recursive: true })
    .filter((file) => file.endsWith('.ts') && !file.startsWith('explain'))
    .map((file) => readFileSync(`domain/rules/${file}`, 'utf8'))
    .join('\n');
  const rules = [...source.matchAll(/(?:rule: |flat\()([^,}]+)/g)].flatMap(([, value]) =>
    [...value.matchAll(/'([a-z-]+)'/g)].map(([, rule]) => rule),
  );
  expect(new Set(rules).size).toBeGreaterThan(25);
  for (const rule of rules) expect(formulaOf(rule)).not.toBe('');
  expect(() => formulaOf('made-up')).toThrow();
});
