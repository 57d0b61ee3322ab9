import {
  date,
  EMPLOYEE,
  figure,
  money,
  name,
  type ReportFields,
  text,
  tight,
  totalled,
} from '../../domain/forms/reports/form.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import { RETURN_CODES } from '../../domain/rules/mass/pay-scale.js';
import { byText } from '../../domain/values/collections.js';
import { dec, written } from '../../domain/values/decimal.js';
import type { DepositRun } from '../imports/direct-deposit.js';
import type { RangeAdjustment } from '../mass/range-adjust.js';
import type { RetroReport } from '../retro/retro.js';
import { JOB_CODES, jobCodesOf } from './job-codes.js';
import type { Asking, Report } from './report.js';
import { resultsAskedFor, seenIn } from './runs.js';

const OF_A_RUN = { takes: ['month', 'run'], groups: ['run'] } as const;
const RUN = { run: figure('Run') };

const retroRuns = (asking: Asking): Iterable<RetroReport & { run: number }> =>
  resultsAskedFor(asking, 'retro', 'PPP946');

function* retroLines(asking: Asking): Iterable<object> {
  const { view } = asking;
  for (const { run, lines } of retroRuns(asking))
    for (const line of seenIn(view, lines)) {
      const employee = view.employee(line.employeeId);
      const { name, homeDept } = employee?.elements ?? {};
      const codes =
        employee && line.title && jobCodesOf({ title: line.title }, recordOn(employee, line.periodEnd), view.tables);
      const { oldRate, newRate } = line;
      const difference = oldRate && newRate && written(dec(newRate).minus(oldRate), 2);
      yield { ...codes, ...line, run, name, homeDept, difference, sequence: String(line.sequence).padStart(4, '0') };
    }
}

const RETRO_LINE: ReportFields = {
  ...RUN,
  employeeId: EMPLOYEE.employeeId,
  sequence: text('Seq no'),
  name: name('Name', 22),
  codes: text('Code', 5),
  fau: text('FAU', 28),
  title: text('Title'),
  dos: text('DOS', 4),
  periodEnd: date('Period end'),
  hours: figure('Hours', 7),
  percent: figure('Percent'),
  oldRate: money('Old rate', 10),
  newRate: money('New rate', 10),
};

export const retroSelected: Report = {
  ...OF_A_RUN,
  title: 'Retroactive pay: distributions selected',
  fields: tight({ ...RETRO_LINE, correctedRate: text('Corrected rate'), ...JOB_CODES }),
  rows: retroLines,
};

export const retroExceptions: Report = {
  ...OF_A_RUN,
  title: 'Retroactive pay: exceptions',
  groups: ['run', 'employeeId', 'name'],
  fields: { ...RUN, ...EMPLOYEE, message: text('Message'), cause: text('Exception', 105), remedy: text('Remedy', 44) },
  *rows(asking) {
    for (const { run, warnings } of retroRuns(asking))
      for (const warning of seenIn(asking.view, warnings))
        yield { ...warning, run, name: asking.view.employee(warning.employeeId)?.elements.name };
  },
};

const { employeeId: _id, name: _name, ...AUDITED } = RETRO_LINE;

export const retroAudit: Report = {
  ...OF_A_RUN,
  title: 'Retroactive pay: employee audit list',
  groups: ['run', 'employeeId', 'name', 'homeDept'],
  fields: tight({
    ...EMPLOYEE,
    homeDept: text('Dept', 6),
    ...AUDITED,
    difference: money('Difference', 10),
    amount: totalled(money('Gross')),
    interest: totalled(money('Interest', 10)),
    ...JOB_CODES,
  }),
  rows: retroLines,
};

function* adjustedLines(asking: Asking, wanted: (returnCode: string) => boolean): Iterable<object> {
  for (const { run, unit, lines } of resultsAskedFor<RangeAdjustment>(asking, 'range-adjust'))
    for (const line of seenIn(asking.view, lines).sort(byText((each) => each.name)))
      if (wanted(line.returnCode)) yield { ...line, run, unit, meaning: RETURN_CODES[line.returnCode] };
}

const ADJUSTED: ReportFields = {
  ...RUN,
  unit: text('Unit'),
  ...EMPLOYEE,
  title: text('Title'),
  distribution: text('Dist'),
  dos: text('DOS'),
  rateCode: text('Per'),
  oldRate: money('Old rate', 10),
  newRate: money('New rate', 10),
  returnCode: text('Code'),
};

export const rangeSalaries: Report = {
  ...OF_A_RUN,
  title: 'Range adjustment: salaries',
  groups: ['run', 'unit'],
  fields: {
    ...ADJUSTED,
    begin: date('Begins'),
    percent: figure('Time %'),
    fau: text('FAU', 28),
    annualCost: totalled(money('Annual cost', 14)),
  },
  rows: (asking) => adjustedLines(asking, () => true),
};

export const rangeExceptions: Report = {
  ...OF_A_RUN,
  title: 'Range adjustment: exceptions',
  groups: ['run', 'unit'],
  fields: { ...ADJUSTED, meaning: text('Exception', 46) },
  rows: (asking) => adjustedLines(asking, (code) => code !== '00' && code !== '07'),
};

export const depositControl: Report = {
  ...OF_A_RUN,
  title: 'Direct deposit pre-processing control report',
  fields: {
    ...RUN,
    ...EMPLOYEE,
    bankKey: text('Bank key'),
    routing: text('Routing', 9),
    accountType: text('Type'),
    outcome: text('Outcome', 10),
    deposits: totalled(figure('SP', 5)),
    paperChecks: totalled(figure('PD', 5)),
    prenotes: totalled(figure('Prenotes')),
  },
  *rows(asking) {
    for (const { run, lines } of resultsAskedFor<DepositRun>(asking, 'direct-deposit'))
      for (const line of seenIn(asking.view, lines))
        yield {
          ...line,
          run,
          deposits: Number(line.code === 'SP'),
          paperChecks: Number(line.code === 'PD'),
          prenotes: Number(line.outcome === 'prenote'),
        };
  },
};
