import type { JSX } from 'preact';
import type { IssuedFile } from '../../../../commands/exports/issue-file.js';
import type { PayDayRow } from '../../../../commands/queries/attention/pay-days.js';
import type { Reconciliation } from '../../../../commands/reports/reconcile.js';
import { call, command, download } from '../../client/api.js';
import { dollars, sentence } from '../../client/format.js';
import { type Action, useAction } from '../../client/loading.js';
import { to } from '../../client/route.js';
import { useSession } from '../../client/session.js';
import { Badge } from '../../parts/badge.js';
import { Saved } from '../../parts/download-options.js';
import { Facts } from '../../parts/layout.js';
import { Faults } from '../../parts/states.js';
import { Table } from '../../parts/table.js';
import { Working } from '../../parts/working.js';

interface Closing {
  readonly day: PayDayRow;
  readonly books: Action<Reconciliation>;
}

const Ties = ({ ok, month, ties, notes }: Reconciliation): JSX.Element => (
  <>
    <p class={ok ? 'notice good' : 'notice bad'} role={ok ? 'status' : 'alert'}>
      <strong>{ok ? `The books of ${month} tie.` : `The books of ${month} do not tie.`}</strong>
      {!ok && ' Find the cause before any money goes out.'}
    </p>
    <Table
      name="Ties"
      rows={ties}
      columns={[
        { title: 'Tie', cell: ({ name }) => sentence(name), wraps: true },
        { title: 'PARs', unit: '$', figure: ({ pars }) => pars, minor: true },
        { title: 'Other side', unit: '$', figure: ({ other }) => other, minor: true },
        { title: 'Difference', unit: '$', figure: ({ difference }) => difference },
        {
          title: 'State',
          cell: ({ lines }) => (lines.length > 0 ? <Badge tone="bad">Differs</Badge> : <Badge tone="good">Ties</Badge>),
        },
      ]}
    />
    {!ok && (
      <Table
        name="Differences"
        rows={ties.flatMap(({ name, lines }) => lines.map((line) => ({ name, ...line })))}
        columns={[
          { title: 'Tie', cell: ({ name }) => sentence(name), wraps: true },
          { title: 'Of', cell: ({ of }) => of },
          { title: 'Difference', unit: '$', figure: ({ difference }) => difference },
        ]}
      />
    )}
    {notes.length > 0 && <Faults name="Still to do" faults={notes} />}
  </>
);

export function Reconcile({ day, books }: Closing): JSX.Element {
  const month = day.checkDate.slice(0, 7);
  const tie = async (): Promise<Reconciliation> => (await (await call('/v1/queries/reconcile', { month })).json())[0];
  return (
    <>
      <p>
        This ties the PARs of {month} to the money, each vendor, the general ledger, UCRS and the register. It records
        nothing.
      </p>
      <button
        type="button"
        class={books.value || day.stage === 'issued' ? undefined : 'primary'}
        disabled={books.busy}
        onClick={() => books.start(tie)}
      >
        Reconcile {month}
      </button>
      <Working action={books} />
      {books.value && <Ties {...books.value} />}
    </>
  );
}

export function Issue({ day: { checkDate, file, net, stage }, books }: Closing): JSX.Element {
  const { refresh } = useSession();
  const [issuing, saving] = [useAction<IssuedFile>(), useAction<string>()];
  const save = (id: number): void => saving.start(() => download(`/v1/files/${id}`));
  const caution = !books.value
    ? 'The month has not been reconciled here. '
    : books.value.ok
      ? ''
      : 'THE BOOKS DO NOT TIE. ';
  function issue(): void {
    if (
      !confirm(
        `${caution}Issue the bank file for checks dated ${checkDate}? The issue is recorded, and cannot be taken back.`,
      )
    )
      return;
    issuing.start(async () => {
      const issued = await command<IssuedFile>('export', { name: 'nacha', checkDate }).finally(refresh);
      save(issued.id);
      return issued;
    });
  }
  const report = (name: string): string => to('reports', { report: name, 'report.checkDate': checkDate, show: true });
  const { totals = [], warnings = [] } = issuing.value ?? {};
  return (
    <>
      <p>
        {file
          ? `File ${file} has this pay. Send it to the bank once, and print the checks that the register lists.`
          : `The file pays everything dated ${checkDate} that no earlier file has, of which this compute is ${dollars(net ?? '0.00')}.`}
      </p>
      <p class="row actions">
        {stage !== 'issued' && (
          <button type="button" class={books.value?.ok ? 'primary' : undefined} disabled={issuing.busy} onClick={issue}>
            Issue the bank file
          </button>
        )}
        {file && (
          <button type="button" disabled={saving.busy} onClick={() => save(file)}>
            Download file {file}
          </button>
        )}
        <a href={report('check-register')}>Check register</a>
        <a href={to('reports', { report: 'earnings-statement', 'report.checkDate': checkDate })}>Earnings statements</a>
        <a href={to('reports', { file: 'general-ledger', 'file.checkDate': checkDate })}>General ledger file</a>
      </p>
      <Working action={issuing} />
      <Saved action={saving} />
      {totals.length > 0 && (
        <Facts
          of={Object.fromEntries(totals.map(({ total, amount }) => [sentence(total), amount && dollars(amount)]))}
        />
      )}
      {warnings.length > 0 && <Faults name="Warnings of the file" faults={warnings} />}
    </>
  );
}
