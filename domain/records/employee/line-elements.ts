import { bareName } from '../../values/fields/sheet.js';

export type LineKind = 'appointment' | 'distribution';

/** PPS's numbers for the elements of a line. No document here gives 2053 or 2054, so those two are unverified. */
const LINE_ELEMENTS: Readonly<Record<string, readonly [LineKind, column: string]>> = {
  2002: ['appointment', 'begin'],
  2003: ['appointment', 'end'],
  2006: ['appointment', 'title'],
  2007: ['appointment', 'program'],
  2010: ['appointment', 'basis'],
  2015: ['appointment', 'rate_code'],
  2020: ['appointment', 'type'],
  2028: ['appointment', 'without_salary'],
  2029: ['appointment', 'unit'],
  2031: ['appointment', 'representation'],
  2052: ['distribution', 'percent'],
  2053: ['distribution', 'begin'],
  2054: ['distribution', 'end'],
  2055: ['distribution', 'rate'],
  2056: ['distribution', 'dos'],
};

export const lineElementOf = (name: string): readonly [LineKind, column: string] | undefined =>
  LINE_ELEMENTS[/^(?:edb)?(\d+)$/.exec(bareName(name))?.[1] ?? ''];
