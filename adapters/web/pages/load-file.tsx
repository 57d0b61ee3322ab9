import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Imported, Review } from '../../../commands/imports/result.js';
import { call } from '../client/api.js';
import { counted, label } from '../client/format.js';
import { useAction, useChoices } from '../client/loading.js';
import { useSession } from '../client/session.js';
import { changeColumns } from '../parts/change-columns.js';
import { Check, Choice, DATE_ORDERS, Field, Form } from '../parts/fields.js';
import { FileDrop } from '../parts/file-drop.js';
import { Stamp } from '../parts/layout.js';
import { Faults } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { Working } from '../parts/working.js';

type LoadedFile = Imported & { readonly events: number; readonly dryRun: boolean };

/** The bytes are kept, so that what is confirmed is what was previewed. */
interface Loading {
  readonly kind: string;
  readonly file?: { readonly name: string; readonly bytes: ArrayBuffer };
  readonly reason?: string;
  readonly enteredAt?: string;
  readonly insert?: string;
  readonly sheet?: string;
  readonly ignore?: string;
  readonly dates?: string;
  readonly hiddenRows?: string;
  readonly key?: string;
}

/** It makes up no idempotency key: a new one would let a time file be recorded twice. */
async function send({ kind, file, key, ...options }: Loading, dryRun: boolean): Promise<LoadedFile> {
  const response = await call(
    `/v1/imports/${kind}`,
    { ...options, dryRun },
    { method: 'POST', body: file?.bytes, headers: key ? { 'idempotency-key': encodeURIComponent(key) } : {} },
  );
  return { ...(await response.json()), dryRun };
}

const Insertions = ({ review }: { review: readonly Review[] }): JSX.Element => (
  <Table
    name="Insertions"
    rows={review.flatMap(({ atStamp, ...insertion }) => atStamp.map((change) => ({ ...insertion, ...change })))}
    columns={[
      { title: 'Employee', cell: ({ employeeId }) => employeeId },
      { title: 'Inserted at', cell: ({ enteredAt }) => <Stamp of={enteredAt} /> },
      ...changeColumns(),
      {
        title: "Today's record",
        cell: ({ today, field }) => (today.some((each) => each.field === field) ? 'Changes too' : 'Stays'),
      },
    ]}
  />
);

const Changes = ({ changes = [] }: Pick<LoadedFile, 'changes'>): JSX.Element | null =>
  changes.length === 0 ? null : (
    <Table
      name="Changes"
      rows={changes}
      columns={[{ title: 'Employee', cell: ({ employeeId }) => employeeId }, ...changeColumns()]}
    />
  );

export function LoadFile({ kind = 'employees', recorded }: { kind?: string; recorded?: () => void }): JSX.Element {
  const { refresh, isOperator } = useSession();
  const tables = useChoices('/v1/queries/show-table', 'name').value;
  const all = useChoices('/v1/imports/{kind}', 'kind').value ?? [kind];
  const kinds = isOperator ? all : all.filter((each) => each === kind || tables?.includes(each) === false);
  const [loading, setLoading] = useState<Loading>({ kind });
  const action = useAction<LoadedFile>();
  const outcome = action.value;
  const set = (field: keyof Loading) => (value: string) => {
    action.clear();
    setLoading({ ...loading, [field]: value });
  };
  async function take(given: File): Promise<void> {
    if (action.busy) return;
    const next = { ...loading, file: { name: given.name, bytes: await given.arrayBuffer() } };
    setLoading(next);
    action.start(() => send(next, true));
  }
  return (
    <>
      <Form disabled={action.busy} submit={() => action.start(() => send(loading, true))}>
        <Choice
          label="The file holds"
          value={loading.kind}
          set={set('kind')}
          among={kinds.map((each) => [each, label(each)])}
        />
        <Field label="Reason" value={loading.reason} set={set('reason')} />
        <details class="options">
          <summary>More options</summary>
          <div class="row">
            <Field
              label="Entry stamp, if not now"
              type="datetime-local"
              value={loading.enteredAt}
              set={set('enteredAt')}
            />
            <Check label="Insert between entries" value={loading.insert} set={set('insert')} />
            <Field label="Sheet" value={loading.sheet} set={set('sheet')} hint="Of a workbook" />
            <Field label="Ignore" value={loading.ignore} set={set('ignore')} hint="Columns, with commas" />
            <Choice label="Dates" value={loading.dates} set={set('dates')} among={DATE_ORDERS} />
            <Choice
              label="Hidden rows"
              value={loading.hiddenRows}
              set={set('hiddenRows')}
              among={[
                ['', 'Refuse the file'],
                ['read', 'Read'],
                ['skip', 'Skip'],
              ]}
            />
            <Field label="Key" value={loading.key} set={set('key')} hint="To load the same time twice" />
          </div>
        </details>
        <FileDrop name={loading.file?.name} take={take}>
          Drop a CSV, TSV, xlsx, xls or ods file here, or click to choose one
        </FileDrop>
        <button type="submit" disabled={!loading.file}>
          Dry run
        </button>
      </Form>
      <Working action={action} />
      {outcome && (
        <>
          <p class={outcome.dryRun ? 'notice' : 'notice good'} role="status">
            {counted(outcome.rows, 'row')} read. {counted(outcome.events, 'entry', 'entries')}{' '}
            {outcome.dryRun ? 'would be recorded; nothing has been yet' : 'recorded'}.
          </p>
          {outcome.warnings.length > 0 && <Faults name="Warnings" faults={outcome.warnings} />}
          <Changes {...outcome} />
          {Boolean(outcome.review?.length) && <Insertions review={outcome.review ?? []} />}
          {outcome.dryRun && outcome.events > 0 && (
            <button
              type="button"
              class="primary"
              onClick={() => action.start(() => send(loading, false).finally(recorded).finally(refresh))}
            >
              Confirm and record
            </button>
          )}
        </>
      )}
    </>
  );
}
