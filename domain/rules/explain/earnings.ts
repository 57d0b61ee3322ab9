import { APPOINTMENT_TERMS } from '../../records/employee/timelines.js';
import type { EarningsLine, LeavePosting, Par } from '../../records/pay/par.js';
import { IsoDate } from '../../values/calendar/dates.js';
import { type Figure, fields, input, type Origin, recorded } from './figure.js';
import { formulaOf } from './formulas.js';

export const lineFigure = ({ sequence }: EarningsLine): string => `earnings.${sequence}`;

export function explainEarnings(line: EarningsLine, par: Par): Figure {
  const { working, transaction } = line;
  const on = line.workedOn ?? (IsoDate.is(working.through) ? working.through : line.periodEnd);
  const dated = (...names: string[]): Origin[] => names.map((field) => ({ field, on }));
  const ofDistribution = (...names: string[]): Origin[] =>
    dated(...names.map((name) => `distributions.${line.distribution}.${name}`));
  const ofAppointment = (...names: string[]): Origin[] =>
    dated(...names.map((name) => `appointments.${line.appointment}.${name}`));
  // Only a term that has changed is a fact worth naming.
  const terms = [...dated('paySchedule'), ...ofAppointment(...APPOINTMENT_TERMS)].map((origin) => ({
    ...origin,
    ifDated: true,
  }));
  const given = (column: string): Origin[] =>
    transaction === undefined ? ofDistribution(column) : [{ transaction, column, otherwise: ofDistribution(column) }];
  const reported: Origin[] = transaction === undefined ? [] : [{ transaction }];
  const isPremium = working.rule.startsWith('overtime-');
  const samePeriod = par.earnings.filter((other) => other !== line && other.periodEnd === line.periodEnd);
  const absences = (working.absences?.split('; ') ?? []).map(
    (text): Origin => ({ under: `absences.${/[\d-]{10}/.exec(text)?.[0]}` }),
  );
  const formula = [
    working.keyedRate && 'keyedRate is converted through its annual amount: 12, 24 or 26 periods, or 2,088 hours',
    working.shareOfWeekdays && 'the time reported is shared by weekdays among the rates of its period',
    working.absences && 'a day of absence counts for the share that is paid',
    formulaOf(working.rule),
    working.sharePaid && 'times sharePaid, since every day is one of absence',
    working.asked && 'no more than periodPay, which is all that its period paid',
    working.stillWaiting && 'as much of it as this pay covers',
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
        : input('rate', line.rate, ...(isPremium ? [] : [...given('rate'), ...terms])),
      ...(line.workedOn ? [input('workedOn', line.workedOn, ...reported)] : []),
      ...(transaction === undefined
        ? []
        : [input('hours', line.hours, ...reported), input('percent', line.percent, ...reported)]),
      input('dos', line.dos, ...given('dos'), { table: 'dos', key: line.dos }),
      ...recorded(working, {
        percent: ofDistribution('percent'),
        coveredDays: [
          ...ofDistribution('begin', 'end'),
          ...ofAppointment('begin', 'end'),
          ...fields('hireDate', 'separationDate'),
          { under: 'formerEmployment' },
          ...absences,
        ],
        absences,
        keyedRate: ofDistribution('rate'),
        ratePer: ofDistribution('ratePer', 'begin'),
        from: [...ofDistribution('begin'), ...terms],
        through: ofDistribution('end'),
        reported,
        factor: [{ table: 'dos', key: line.dos }],
        weekGross: samePeriod.map((other) => ({ figure: lineFigure(other) })),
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
