import type { FileColumns } from '../../values/fields/columns.js';
import { about, coded, decimal, key } from '../../values/fields/columns.js';
import { APPROVAL_RULES } from '../access/proposals.js';

export const ACCESS_TABLES = {
  approvals: {
    rule: about('What needs a second person when it comes through the service', key(coded(APPROVAL_RULES))),
    threshold: about(
      'What passes without one: percent for raise, dollars for time and bank-file; blank lets nothing pass',
      decimal('a percentage or dollars, such as 5 or 2500.00', { places: 2, mostPlaces: 4, percentSign: 'kept' }),
    ),
  },
} as const satisfies Record<string, FileColumns>;
