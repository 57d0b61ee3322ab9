import type { JSX } from 'preact';
import type { Finding, TestName } from '../../../../commands/queries/audit/audit.js';
import { label, sentence } from '../../client/format.js';
import { useChoices, useQuery } from '../../client/loading.js';
import { to } from '../../client/route.js';
import { Badge, type Tone } from '../../parts/badge.js';
import { Choice, DateAndTime, Field, Form } from '../../parts/fields.js';
import { SaveRows } from '../../parts/save-rows.js';
import { Loaded } from '../../parts/states.js';
import { type Column, pageOf, Table } from '../../parts/table.js';
import { useFilters } from './filters.js';

/** Each with its test, and what its field is called. */
const THRESHOLDS = {
  days: ['account-changed-near-pay', 'Days from a pay'],
  percent: ['rate-jump', 'Rise of over, in percent'],
  payPercent: ['pay-change', 'Change of over, in percent'],
  finalDays: ['paid-after-separation', 'Days to pay out leave'],
  backdatedDays: ['backdated', 'By more days than'],
  residents: ['shared-address', 'Fewest at one address'],
} as const satisfies Record<string, readonly [TestName, string]>;
const THRESHOLD_NAMES = Object.keys(THRESHOLDS) as (keyof typeof THRESHOLDS)[];

const TONES: Readonly<Record<Finding['severity'], Tone>> = { high: 'bad', medium: 'warn', low: 'plain' };

const COLUMNS: readonly Column<Finding>[] = [
  { title: 'Test', cell: ({ test }) => label(test), wraps: true },
  {
    title: 'Severity',
    cell: ({ severity }) => <Badge tone={TONES[severity]}>{sentence(severity)}</Badge>,
    sortBy: ({ severity }) => String(Object.keys(TONES).indexOf(severity)),
  },
  {
    title: 'Employee',
    cell: ({ employeeId, name }) => employeeId && `${employeeId} ${name ?? ''}`,
    href: ({ employeeId }) => to(`employees/${employeeId}/history`),
    wraps: true,
  },
  { title: 'Finding', cell: ({ detail }) => detail, wraps: 'long' },
  {
    title: 'Entries',
    cell: ({ positions }) => positions.flatMap((position) => [<a href={to(`entries/${position}`)}>{position}</a>, ' ']),
    sortBy: ({ enteredAt }) => enteredAt,
    wraps: true,
  },
];

export function Findings(): JSX.Element {
  const { chosen, field, apply } = useFilters(['test', 'from', 'to', ...THRESHOLD_NAMES]);
  const tests = useChoices('/v1/queries/audit', 'test').value ?? [];
  const findings = useQuery('audit', { ...chosen, ...pageOf('Findings') });
  const offered = THRESHOLD_NAMES.filter((name) => THRESHOLDS[name][0] === field('test').value || chosen[name]);
  return (
    <>
      <div class="panel">
        <Form submit={apply}>
          <Choice
            label="Test"
            among={[['', 'All tests'], ...tests.map((test) => [test, label(test)] as const)]}
            {...field('test')}
          />
          <DateAndTime label="Entered after" {...field('from')} />
          <DateAndTime label="Entered by" {...field('to')} />
          {offered.map((name) => (
            <Field key={name} label={THRESHOLDS[name][1]} {...field(name)} />
          ))}
          <button type="submit" class="primary">
            Run the tests
          </button>
        </Form>
      </div>
      <div class="panel">
        <Loaded load={findings}>
          {(page) => (
            <>
              <Table name="Findings" rows={page.rows} page={page} empty="The tests found nothing." columns={COLUMNS} />
              {page.rows.length > 0 && <SaveRows route="audit" params={chosen} />}
            </>
          )}
        </Loaded>
      </div>
    </>
  );
}
