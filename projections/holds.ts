import { type Hold, isOpen } from '../domain/records/pay/holds.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

/** Released holds are kept, so that a compute does not hold again what someone has looked at. */
export const holds: Projection<readonly Hold[], 'HoldPlaced' | 'HoldReleased'> = {
  name: 'holds',
  version: 1,
  types: ['HoldPlaced', 'HoldReleased'],
  initial: [],
  partsOf: () => ONLY_WHOLE,
  fold: (all, { type, data, position }) =>
    type === 'HoldPlaced'
      ? [...all, { hold: position, ...data }]
      : data.undone
        ? all.filter(({ hold }) => !data.holds.includes(hold))
        : all.map((each) => (isOpen(each) && data.holds.includes(each.hold) ? { ...each, released: position } : each)),
};
