import { CHECK_PARAMETERS, parameterRow } from '../../records/tables/parameters.js';
import type { Tables } from '../../records/tables/tables.js';
import type { DecimalText } from '../../values/codecs.js';
import { derived } from '../../values/collections.js';
import { type Decimal, dec } from '../../values/decimal.js';

export type Thresholds = Readonly<Record<keyof typeof CHECK_PARAMETERS, Decimal>>;

export const thresholdsOf: (tables: Tables) => Thresholds = derived(
  (tables: Tables) =>
    Object.fromEntries(
      Object.entries(CHECK_PARAMETERS).map(([name, { parameter, fallback }]) => [
        name,
        dec(parameterRow(tables, parameter)?.value ?? (fallback as DecimalText)),
      ]),
    ) as Thresholds,
);
