import type { DecimalText } from '../../../../domain/values/codecs.js';
import { type Decimal, dec } from '../../../../domain/values/decimal.js';
import { count, decimal } from '../../../../domain/values/fields/columns.js';
import { type Input, optional, type Parameter, value } from '../../../core/parameters.js';

const USUAL = {
  days: '10',
  percent: '25',
  payPercent: '25',
  finalDays: '90',
  backdatedDays: '0',
  residents: '2',
} as const;

type Threshold = Parameter<DecimalText | undefined, string | number> & { readonly optional: true };

const whole = (usual: string, describe: string): Threshold =>
  optional(value('N', `${describe} (default ${usual})`, count('9999')));
const percent = (usual: string, describe: string): Threshold =>
  optional(
    value('N', `${describe} (default ${usual})`, decimal('a percentage, 5 for 5%', { places: 0, mostPlaces: 4 })),
  );

export const THRESHOLDS = {
  days: whole(USUAL.days, 'account-changed-near-pay: this many days or fewer from a pay'),
  percent: percent(USUAL.percent, 'rate-jump: a rise of more than this percent'),
  payPercent: percent(USUAL.payPercent, 'pay-change: a rise or fall of more than this percent'),
  finalDays: whole(USUAL.finalDays, 'paid-after-separation: the days in which leave may be paid out'),
  backdatedDays: whole(USUAL.backdatedDays, 'backdated: by more than this many days'),
  residents: whole(USUAL.residents, 'shared-address: this many employees or more'),
};

export interface Thresholds {
  readonly days: number;
  readonly percent: Decimal;
  readonly payPercent: Decimal;
  readonly finalDays: number;
  readonly backdatedDays: number;
  readonly residents: number;
}

export const thresholdsFrom = (given: Input<typeof THRESHOLDS>): Thresholds => ({
  days: Number(given.days ?? USUAL.days),
  percent: dec(given.percent ?? USUAL.percent),
  payPercent: dec(given.payPercent ?? USUAL.payPercent),
  finalDays: Number(given.finalDays ?? USUAL.finalDays),
  backdatedDays: Number(given.backdatedDays ?? USUAL.backdatedDays),
  residents: Number(given.residents ?? USUAL.residents),
});
