import { searchWords } from '../../../../projections/directory.js';
import type { AuditTest, Member } from '../evidence/scope.js';
import { sharing } from '../evidence/sharing.js';

/** The usual short forms. A word for a part of a building is dropped, so that `Apt 4` is `#4`. */
const SHORT: ReadonlyMap<string, string> = new Map(
  [
    'street:st avenue:ave av:ave boulevard:blvd road:rd drive:dr lane:ln court:ct place:pl terrace:ter circle:cir',
    'highway:hwy parkway:pkwy square:sq way:wy saint:st mount:mt north:n south:s east:e west:w northeast:ne',
    'northwest:nw southeast:se southwest:sw first:1st second:2nd third:3rd fourth:4th fifth:5th sixth:6th',
    'seventh:7th eighth:8th ninth:9th tenth:10th apartment: apt: unit: suite: ste: number: no: room: rm:',
  ].flatMap((line) => line.split(' ').map((pair) => pair.split(':') as [string, string])),
);

const spelledOneWay = (text: string): string =>
  searchWords(text.replaceAll('.', ' '))
    .flatMap((word) => (SHORT.get(word) ?? word) || [])
    .join(' ')
    .replace(/\b(?:p o|po|post office) box\b|\bpob\b/, 'box')
    .replace(/\b(\d+) ([a-z])$/, '$1$2');

const placeOf = ({ address, address2 = '', city = '', zip }: Member): string | undefined =>
  address && `${spelledOneWay(`${address} ${address2}`)}, ${zip?.slice(0, 5) ?? spelledOneWay(city)}`;

/** Employees at one address, however it is spelled. Most are households, so it matters beside another finding. */
export const sharedAddress: AuditTest = {
  find: (scope) =>
    sharing(
      {
        types: ['EmployeeHired', 'EmployeeChanged'],
        fields: ['address', 'address2', 'zip'],
        severity: 'low',
        least: scope.thresholds.residents,
        keysOf: () => placeOf,
        named: ({ address, address2, city }) => `the address ${[address, address2, city].filter(Boolean).join(', ')}`,
      },
      scope,
    ),
};
