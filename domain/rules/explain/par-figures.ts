import type { GrossName } from '../../records/pay/balances.js';
import type { DeductionLine, EarningsLine, Par } from '../../records/pay/par.js';
import { ucrsMappingOf } from '../../records/pay/ucrs-plans.js';
import { rowKey, type Tables } from '../../records/tables/tables.js';
import { negated } from '../../values/decimal.js';
import { deductionFigure, explainDeduction } from './deductions.js';
import { explainEarnings, explainLeave, lineFigure } from './earnings.js';
import { type Figure, type FigureInput, fields, input, recorded } from './figure.js';
import { formulaOf } from './formulas.js';
import { explainAdjustment, explainLaterYear } from './tax-year.js';

const ofLine = (line: EarningsLine): FigureInput =>
  input(`line ${line.sequence} ${line.dos}`, line.gross, { figure: lineFigure(line) });
const ofDeduction = (line: DeductionLine): FigureInput =>
  input(`GTN ${line.gtn}`, line.amount, { figure: deductionFigure(line) });

const totalOf = (par: Par): FigureInput => input('totalGross', par.grosses.total, { figure: 'grosses.total' });

function explainGrosses(par: Par, tables: Tables): Figure[] {
  const {
    fica,
    oasdiBase,
    oasdiBefore = '0.00',
    retirement,
    compensationLimit,
    planYearBefore = '0.00',
  } = par.grossInputs;
  const reductions = par.deductions.filter(({ type }) => type === 'R');
  const special = par.earnings.filter(({ imputed, untaxed }) => imputed || untaxed).map(ofLine);
  const base = special.length > 0 ? 'total gross + imputed income - what is not taxed' : 'total gross';
  const taxable = [totalOf(par), ...special, ...reductions.map(ofDeduction)];
  const wages = [
    totalOf(par),
    ...special,
    ...reductions.filter(({ gtn }) => tables('gtn').get(gtn)?.reduces === 'fica+income').map(ofDeduction),
  ];
  const covered = par.earnings.filter(({ uncovered }) => !uncovered);
  const origins = {
    fica: fields('fica'),
    oasdiBase: [{ table: 'fica', key: par.taxYear }],
    oasdiBefore: [{ total: `ytd.${par.taxYear}.oasdi` }],
    retirement: fields('retirement'),
    compensationLimit: [{ table: 'deferral-limits', key: par.planYear }],
    planYearBefore: [{ total: `planYears.${par.planYear}` }],
  } as const;
  const gross = (name: GrossName, label: string, formula: string, inputs: FigureInput[]): Figure => ({
    figure: `grosses.${name}`,
    label,
    value: par.grosses[name],
    formula,
    inputs,
  });
  return [
    gross(
      'total',
      'Total gross',
      `the sum of the earnings lines${special.length > 0 ? ' that are cash' : ''}`,
      par.earnings.filter(({ imputed }) => !imputed).map(ofLine),
    ),
    gross(
      'retirement',
      'Retirement gross',
      'the lines covered by retirement, up to compensationLimit - planYearBefore; zero for code N',
      [...covered.map(ofLine), ...recorded({ retirement, compensationLimit, planYearBefore }, origins)],
    ),
    gross('medicare', 'Medicare gross', `${base} - the GTNs that reduce FICA; zero for code N`, [
      ...wages,
      ...recorded({ fica }, origins),
    ]),
    gross(
      'oasdi',
      'OASDI gross',
      `${base} - the GTNs that reduce FICA, up to oasdiBase - oasdiBefore; for code E only`,
      [...wages, ...recorded({ fica, oasdiBase, oasdiBefore }, origins)],
    ),
    gross('fwt', 'FWT gross', `${base} - every type R`, taxable),
    gross('state', 'State gross', `${base} - every type R`, taxable),
  ];
}

function explainPlans(par: Par, tables: Tables): Figure[] {
  const mapping = ucrsMappingOf(tables);
  return par.ucrs.plans.map(({ plan, gtn, amount }) => ({
    figure: `ucrs.${plan}${gtn ? `.${gtn}` : ''}`,
    label: `UCRS plan ${plan} for ${par.ucrs.month}`,
    value: amount,
    formula: 'the GTNs that the UCRS plan table adds to or subtracts from the plan',
    inputs: par.deductions
      .filter((line) => (gtn ?? line.gtn) === line.gtn && mapping.get(line.gtn)?.some((row) => row.plan === plan))
      .map((line) =>
        input(
          `GTN ${line.gtn}`,
          line.amount,
          { figure: deductionFigure(line) },
          { table: 'ucrs-plans', key: rowKey('ucrs-plans', { plan, gtn: line.gtn }) },
        ),
      ),
  }));
}

const workedFigures = (par: Par, tables: Tables): Figure[] => [
  ...par.earnings.map((line) => explainEarnings(line, par)),
  ...explainGrosses(par, tables),
  ...par.deductions.map((line) => explainDeduction(line, par, tables)),
  {
    figure: 'net',
    label: 'Net pay',
    value: par.net,
    formula: 'total gross - every type R and type D',
    inputs: [totalOf(par), ...par.deductions.filter(({ type }) => type !== 'C').map(ofDeduction)],
  },
  ...par.leave.map((posting, index) => explainLeave(posting, index, par)),
  ...explainPlans(par, tables),
];

function plainFigures(par: Par, tables: Tables): Figure[] {
  const figures = workedFigures(par, tables);
  const { cancels, payType } = par;
  if (cancels !== undefined)
    return figures.map((each) => ({
      ...each,
      formula: formulaOf('cancelled'),
      inputs: [input(`PAR ${cancels}`, negated(each.value), { par: cancels })],
    }));
  if (payType === 'adjustment') return explainAdjustment(figures, par);
  if (payType === 'current' || payType === 'rush') return figures;
  // No formula made the figures of a keyed PAR or a transfer. Its sums are still sums.
  return figures.map((each) => {
    const line = par.earnings.find((candidate) => lineFigure(candidate) === each.figure);
    if (line?.working.rule === 'transferred') {
      const { par: from } = line.transferOf ?? {};
      return {
        ...each,
        formula: formulaOf('transferred'),
        inputs: recorded(line.working, { lineGross: from === undefined ? [] : [{ par: from }] }),
      };
    }
    const isSum = /^(net|grosses\.total|ucrs\.|leave\.)/.test(each.figure) || payType === 'transfer';
    return isSum || (line && par.receivable)
      ? each
      : { ...each, formula: formulaOf(par.receivable ? 'share-overpaid' : 'keyed'), inputs: [] };
  });
}

/** Every figure of a PAR, in the order of a pay stub. */
export const figuresOf = (par: Par, tables: Tables): Figure[] =>
  explainLaterYear(plainFigures(par, tables), par, tables);
