import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inPlainWords } from '../../../adapters/web/client/plain-words.js';
import { sortedBy } from '../../../adapters/web/client/sorting.js';

test.each([
  ['say why with --reason', 'say why with “Reason”'],
  ['--check-date 2026-01-02 is not in --month 2026-02', '“Check date” 2026-01-02 is not in “Month” 2026-02'],
  ['run compute --cycle MO --period-end 2026-01-31', 'run compute (cycle MO, period end 2026-01-31)'],
  ['again: cancel 900000012 --par 3 --reissue', 'again: cancel 900000012 (PAR 3, reissue)'],
  ['until release 900000012 --reason TEXT', 'until release 900000012 (with a reason)'],
  [
    'give the order with --dates month-first or --dates day-first',
    'give the order with “Dates” month-first or “Dates” day-first',
  ],
  ['collect it: see show receivables', 'collect it: see “Receivables”'],
  ['3-404918--19900--1 has no sheet "a --b"', '3-404918--19900--1 has no sheet "a --b"'],
])('%s is shown as %s', (message, shown) => expect(inPlainWords(message)).toBe(shown));

test('no flag is left in any message of the source', () => {
  const texts = ['commands', 'domain']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => file.endsWith('.ts'))
    .flatMap((file) => readFileSync(file, 'utf8').match(/(?<=['`])[^'`"\n]*--[a-z][^'`"\n]*(?=['`])/g) ?? []);
  expect(texts.length).toBeGreaterThan(100);
  expect(texts.map(inPlainWords).filter((text) => /(^|[\s(])--[a-z]/.test(text))).toEqual([]);
});

test('figures sort exactly, before words, and blanks are last either way', () => {
  // As binary numbers, the two long ones are equal.
  const rising = [
    '-10.00',
    '-2.5',
    '9.99',
    '1,000.00',
    '9007199254740992.01',
    '9007199254740992.02',
    'PAR 2',
    'PAR 10',
  ];
  const mixed = [5, 7, 3, 0, 4, 6, 2, 1].map((at) => rising[at]);
  expect(sortedBy(['', ...mixed], String, 'ascending')).toEqual([...rising, '']);
  expect(sortedBy(['', ...mixed], String, 'descending')).toEqual([...rising.toReversed(), '']);
});
