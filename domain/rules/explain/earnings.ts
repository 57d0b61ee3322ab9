import type { EarningsLine, LeavePosting, Par } from '../../records/pay/par.js';
import { type Figure, fields, input, type Origin, recorded } from './figure.js';
import { formulaOf } from './formulas.js';

export const lineFigure = ({ sequence }: EarningsLine): string => `earnings.${sequence}`;

export function explainEarnings(line: EarningsLine, par: Par): Figure {
  const { working, transaction } = line;
  const ofDistribution = (...names: string[]): Origin[] =>
    fields(...names.map((name) => `distributions.${line.distribution}.${name}`));
  const given = (column: string): Origin[] =>
    transaction === undefined ? ofDistribution(column) : [{ transaction, column, otherwise: ofDistribution(column) }];
  const reported: Origin[] = transaction === undefined ? [] : [{ transaction }];
  const isPremium = working.rule === 'overtime-premium';
  const samePeriod = par.earnings.filter((other) => other !== line && other.periodEnd === line.periodEnd);
  const formula = [
    formulaOf(working.rule),
    working.beforeSplit &&
      'then split for work-study: the department pays r2(beforeSplit x (100% - workStudyPercent)) and the plan the rest',
    line.gross.startsWith('-') && !line.rateAdjustment && !line.retro && 'as a reduction, so negative',
  ];
  return {
    figure: lineFigure(line),
    label: `${line.code} ${line.dos}, ${line.hours} hours, period ending ${line.periodEnd}`,
    value: line.gross,
    formula: formula.filter(Boolean).join('; '),
    inputs: [
      working.rule === 'reported-amount'
        ? input('amount', line.rate, ...reported)
        : input('rate', line.rate, ...(isPremium ? [] : given('rate'))),
      ...(transaction === undefined
        ? []
        : [input('hours', line.hours, ...reported), input('percent', line.percent, ...reported)]),
      input('dos', line.dos, ...given('dos'), { table: 'dos', key: line.dos }),
      ...recorded(working, {
        percent: ofDistribution('percent'),
        coveredDays: [
          ...ofDistribution('begin', 'end'),
          ...fields(
            `appointments.${line.appointment}.begin`,
            `appointments.${line.appointment}.end`,
            'hireDate',
            'separationDate',
          ),
        ],
        salary: given('rate'),
        corrects: [...reported, { causesOf: transaction ?? 0 }],
        terms: [...reported, { causesOf: transaction ?? 0 }],
        periodGross: samePeriod.map((other) => ({ figure: lineFigure(other) })),
        paidBefore: [{ paysIn: line.periodEnd }],
        workStudyPercent: [...given('workStudy'), { table: 'work-study', key: line.workStudy ?? '' }],
      }),
    ],
  };
}

export function explainLeave({ balance, hours, lost, working }: LeavePosting, index: number, par: Par): Figure {
  const code: Origin[] = [{ table: 'leave-codes', key: working.leaveCode ?? '' }];
  const worked = par.earnings.filter(({ appointment }) => appointment === working.appointment);
  return {
    figure: `leave.${index + 1}`,
    label: `${balance} hours${lost ? `, ${lost} lost` : ''}`,
    value: hours,
    formula: formulaOf(working.rule),
    inputs: recorded(working, {
      dos: [{ table: 'dos', key: working.dos ?? '' }],
      transaction: [{ transaction: Number(working.transaction) }],
      leaveCode: fields(`appointments.${working.appointment}.leaveCode`),
      worked: worked.map((line) => ({ figure: lineFigure(line) })),
      factor: code,
      maximum: code,
      before: fields('hours.vacation'),
    }),
  };
}
