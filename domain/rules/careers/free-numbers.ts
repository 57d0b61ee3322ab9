import type { Employee } from '../../records/employee/record.js';

/** Hands out the distribution numbers that an employee has free, from just above a given one. */
export function freeNumbersOf({ distributions }: Employee): (above: string) => string | undefined {
  const used = new Set(distributions.map(({ distribution }) => Number(distribution)));
  return (above) => {
    for (let step = 0; step < 99; step++) {
      const number = ((Number(above) + step) % 99) + 1;
      if (used.has(number)) continue;
      used.add(number);
      return String(number).padStart(2, '0');
    }
    return undefined;
  };
}

export const NO_FREE_NUMBER = {
  cause: 'all 99 distribution numbers are in use',
  remedy: 'delete distributions that ended long ago, and run this again',
};
