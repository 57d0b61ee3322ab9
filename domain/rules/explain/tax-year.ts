import type { Par } from '../../records/pay/par.js';
import { figureIn } from '../../records/pay/working.js';
import type { Tables } from '../../records/tables/tables.js';
import { DecimalText } from '../../values/codecs.js';
import { dec, money } from '../../values/decimal.js';
import type { Figure, Origin } from './figure.js';
import { fields, input } from './figure.js';
import { formulaOf } from './formulas.js';

/** The figures of a FICA adjustment: each is what the year should have, less what it had. */
export function explainAdjustment(figures: readonly Figure[], par: Par): Figure[] {
  const sources: Origin[] = [
    { table: 'fica', key: par.taxYear },
    ...fields('fica'),
    { total: `ytd.${par.taxYear}.fwt` },
  ];
  const sides = (figure: Figure, total: string, recorded: DecimalText): Figure => ({
    ...figure,
    formula: formulaOf('fica-adjusted'),
    inputs: [
      input('due', money(dec(recorded).plus(dec(figure.value))), ...sources),
      input('recorded', recorded, { total: `ytd.${par.taxYear}.${total}` }),
    ],
  });
  return figures.flatMap((figure) => {
    const [kind, name = ''] = figure.figure.split('.');
    if (kind === 'grosses') {
      const before = par.grossInputs[`${name}Before`];
      return DecimalText.is(before) ? sides(figure, name, before) : name === 'total' ? figure : [];
    }
    const line = kind === 'deductions' && par.deductions.find(({ gtn }) => gtn === name);
    return line ? sides(figure, name, money(figureIn(line.working, 'recorded'))) : figure;
  });
}

/** Says which figures of a cancellation or an overpayment the rule for a later year has changed. */
export function explainLaterYear(figures: readonly Figure[], par: Par, tables: Tables): Figure[] {
  const { laterYear, cancels, taxYear } = par;
  if (!laterYear || par.ficaParts) return [...figures];
  const origins: Origin[] = cancels === undefined ? [] : [{ par: cancels }];
  const why = `the pay was taken back after ${taxYear}`;
  return figures.map((figure) => {
    const [kind, name = ''] = figure.figure.split('.');
    const line = kind === 'deductions' && par.deductions.find(({ gtn, type }) => gtn === name && type !== 'C');
    const routine = line && tables('gtn').get(name)?.routine;
    if ((kind === 'grosses' && (name === 'fwt' || name === 'state')) || routine === 'federal' || routine === 'state')
      return { ...figure, formula: `zero: ${why}, so income-tax wages and income tax stand`, inputs: [] };
    if (routine === 'medicare')
      return { ...figure, formula: `${figure.formula}, less any Additional Medicare Tax: ${why}` };
    if (kind !== 'net') return figure;
    return {
      ...figure,
      formula: `the net that was paid, and the taxKept that the employer cannot have back: ${why}`,
      inputs: [
        input('net paid', money(dec(par.net).plus(dec(laterYear.tax)).neg()), ...origins),
        input('taxKept', laterYear.tax, ...origins),
      ],
    };
  });
}
