import { expect, test } from 'vitest';
import { NumberList } from '../../../domain/values/number-list.js';

test('a list grows past its room, and has nothing outside what was put in', () => {
  const numbers = Array.from({ length: 100 }, (_, n) => (n % 2 ? 999_999_999 - n : -n - 1));
  for (const list of [new NumberList(), NumberList.of(new Int32Array(0))]) {
    for (const each of numbers) list.push(each);
    expect([...list.values]).toEqual(numbers);
    expect([-1, 0, 99, 100].map((index) => list.at(index))).toEqual([undefined, -1, 999_999_900, undefined]);
  }
});
