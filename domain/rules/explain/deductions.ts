import type { GrossName } from '../../records/pay/balances.js';
import type { DeductionLine, Par } from '../../records/pay/par.js';
import { LIMIT_GTNS } from '../../records/tables/gtn-edits.js';
import { YEARLY_PARAMETERS } from '../../records/tables/parameters.js';
import type { TableName } from '../../records/tables/tables.js';
import { rowKey, type Tables } from '../../records/tables/tables.js';
import { gtnsOfPlan } from '../limits/deferral-limits.js';
import { type Figure, type FigureInput, fields, input, type Origin, recorded } from './figure.js';
import { formulaOf } from './formulas.js';

type Origins = Record<string, readonly Origin[]>;

/** The gross that a family of rules starts from, by the first word of the rule. */
const GROSS_OF: Readonly<Record<string, GrossName>> = {
  oasdi: 'oasdi',
  medicare: 'medicare',
  retirement: 'retirement',
  federal: 'fwt',
  california: 'state',
};

const COLLECTION =
  'Taken: due, then inSuspense, both within decliningBalance and limit - takenBefore; then oneTime; all within payLeft, and less any refund';

function taxOrigins(family: string, { working }: DeductionLine, { taxYear }: Par): Origins {
  const periods = fields('paySchedule');
  if (family === 'federal') {
    const constants: Origin = { table: 'federal-constants', key: taxYear };
    const bracket: Origin[] = working.bracket ? [{ table: 'federal-brackets', key: working.bracket }] : [constants];
    return {
      periods,
      allowances: fields('federalAllowances'),
      otherIncome: fields('w4OtherIncome'),
      w4Deductions: fields('w4Deductions'),
      offset: [...fields('federalStatus', 'federalAllowances', 'w4MultipleJobs'), constants],
      bracket: fields('federalStatus', 'w4MultipleJobs'),
      baseTax: bracket,
      percent: bracket,
      credits: fields('w4Credits'),
      extra: fields('federalExtra'),
      exemptYear: fields('federalExemptYear'),
      lapsedYear: fields('federalExemptYear'),
      nonresidentAddition: [...fields('nonresident'), constants],
      supplementalBefore: [{ total: `ytd.${taxYear}.supplemental` }],
      highPercent: [constants],
    };
  }
  const constants: Origin = { table: 'california-constants', key: working.tables ?? '' };
  const bracket: Origin[] = working.bracket ? [{ table: 'california-brackets', key: working.bracket }] : [constants];
  const byStatus = [...fields('stateStatus', 'stateAllowances', 'stateItemized'), constants];
  return {
    periods,
    tables: [constants],
    extra: fields('stateExtra'),
    exemptYear: fields('stateExemptYear'),
    lapsedYear: fields('stateExemptYear'),
    bonusPercent: [constants],
    lowIncome: byStatus,
    standardDeduction: byStatus,
    itemized: [...fields('stateItemized'), constants],
    bracket: fields('stateStatus'),
    baseTax: bracket,
    percent: bracket,
    credit: [...fields('stateAllowances'), constants],
  };
}

function originsOf(family: string, line: DeductionLine, par: Par, tables: Tables): Origins {
  if (family === 'federal' || family === 'california') return taxOrigins(family, line, par);
  const fica: Origin[] = [{ table: 'fica', key: par.taxYear }];
  const before = (gross: GrossName): Origin[] => [{ total: `ytd.${par.taxYear}.${gross}` }];
  if (family === 'oasdi' || family === 'medicare')
    return { percent: fica, addedPercent: fica, threshold: fica, medicareBefore: before('medicare') };
  if (family === 'retirement') {
    const rates: Origin[] = [{ table: 'retirement-rates', key: line.working.rates ?? '' }];
    return {
      rates: fields('retirement'),
      percent: rates,
      offset: rates,
      secondPercent: rates,
      pastBase: fica,
      retirementBefore: before('retirement'),
    };
  }
  const reducingBase = par.deductions.filter(({ gtn, type }) => {
    const row = tables('gtn').get(gtn);
    return row?.reduces === 'fica+income' || (row?.routine === 'retirement' && type !== 'C');
  });
  const rothRule: Origin[] = [
    { table: 'deferral-limits', key: par.taxYear },
    { total: `ytd.${Number(par.taxYear) - 1}.oasdi` },
  ];
  const benefit = tables('gtn').get(line.gtn)?.benefit;
  const election: Origin[] = [
    ...fields(...['amount', 'begin', 'end'].map((name) => `deductions.${line.gtn}.${name}`)),
    ...(benefit ? [{ under: `coverage.${benefit}` }] : []),
  ];
  return {
    monthly: election,
    toRoth: rothRule,
    fromPreTax: rothRule,
    percent: election,
    share: fields('paySchedule'),
    base: [{ figure: 'grosses.total' }, ...reducingBase.map((each) => ({ figure: deductionFigure(each) }))],
  };
}

function collectionInputs({ gtn, collection = {} }: DeductionLine, { taxYear }: Par, tables: Tables): FigureInput[] {
  const plan = tables('gtn').get(gtn)?.limit;
  const { limitFrom = '' } = collection;
  const source: Origin =
    limitFrom === 'table'
      ? { table: 'deferral-limits', key: taxYear }
      : {
          table: 'parameters',
          key: rowKey('parameters', {
            parameter: limitFrom,
            year: YEARLY_PARAMETERS.includes(limitFrom) ? taxYear : undefined,
          }),
        };
  return recorded(collection, {
    decliningBalance: fields(`deductions.${gtn}.balance`),
    limit:
      limitFrom === 'own'
        ? fields(`deductions.${plan ? LIMIT_GTNS[plan] : gtn}.limit`)
        : limitFrom === 'election'
          ? fields(`fsaElections.${taxYear}.${tables('gtn').get(gtn)?.benefit}.election`)
          : [source, ...fields('birthDate')],
    takenBefore: (plan ? gtnsOfPlan(plan, tables) : [gtn]).map((each) => ({ total: `ytd.${taxYear}.${each}` })),
    inSuspense: fields(`suspense.${gtn}`),
    oneTime: [{ transactionsUnder: gtn, code: 'DS' }],
    refund: [{ transactionsUnder: gtn, code: 'RF' }],
  });
}

const orderInputs = ({ orders = [] }: DeductionLine): FigureInput[] =>
  orders.flatMap(({ order, amount, inputs: { limitRow = '', wageRow = '', tableYear = '', ...inputs } }) => {
    const rows = Object.entries({ 'order-limits': limitRow, 'minimum-wages': wageRow, 'levy-exemptions': tableYear });
    const law = rows.flatMap(([table, key]): Origin[] => (key ? [{ table: table as TableName, key }] : []));
    const own: Origin[] = [{ under: `orders.${order}` }];
    const origins = {
      due: own,
      arrearsDue: own,
      balance: own,
      limit: law,
      kept: law,
      disposable: [{ figure: 'grosses.total' }],
    };
    return [
      input(`order ${order}`, amount, ...own),
      ...recorded(inputs, origins).map((each) => ({ ...each, name: `${each.name} (${order})` })),
    ];
  });

export const deductionFigure = ({ gtn }: DeductionLine): string => `deductions.${gtn}`;

/** `tables` are as the compute read them. They give names and sources only; every value comes from the PAR. */
export function explainDeduction(line: DeductionLine, par: Par, tables: Tables): Figure {
  const { gtn, working, collection } = line;
  const toSuspense = line.suspense?.find(({ amount }) => !amount.startsWith('-'))?.amount;
  const [family = ''] = working.rule.split('-');
  const gross = GROSS_OF[family];
  const formula = [
    formulaOf(working.rule),
    working.nonresidentAddition && 'nonresidentAddition is added to the gross first',
    working.lapsedYear && 'the exemption has lapsed, so as single with no adjustments',
    working.toRoth && 'less toRoth, a catch-up that must be Roth',
    working.fromPreTax && 'plus fromPreTax, a catch-up that must be Roth',
  ]
    .filter(Boolean)
    .join('; ');
  return {
    figure: deductionFigure(line),
    label: `${tables('gtn').get(gtn)?.name ?? `GTN ${gtn}`}${toSuspense ? `, ${toSuspense} put in suspense` : ''}`,
    value: line.amount,
    formula: collection ? `Due: ${formula}. ${COLLECTION}` : formula,
    inputs: [
      ...(gross ? [input(`${gross}Gross`, par.grosses[gross], { figure: `grosses.${gross}` })] : []),
      ...recorded(working, originsOf(family, line, par, tables)),
      ...orderInputs(line),
      ...collectionInputs(line, par, tables),
      input('type', line.type, { table: 'gtn', key: gtn }),
    ],
  };
}
