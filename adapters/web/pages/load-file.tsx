import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Imported, Review } from '../../../commands/imports/result.js';
import { call } from '../client/api.js';
import { counted, fieldLabel, label, shown } from '../client/format.js';
import { useAction, useChoices } from '../client/loading.js';
import { useSession } from '../client/session.js';
import { Check, Choice, DATE_ORDERS, Field, Form } from '../parts/fields.js';
import { FileDrop } from '../parts/file-drop.js';
import { Panel, Stamp } from '../parts/layout.js';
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
}

/** It sends no idempotency key: a new one would let a time file be recorded twice. */
async function send({ kind, file, ...options }: Loading, dryRun: boolean): Promise<LoadedFile> {
  const response = await call(`/v1/imports/${kind}`, { ...options, dryRun }, { method: 'POST', body: file?.bytes });
  return { ...(await response.json()), dryRun };
}

const Insertions = ({ review }: { review: readonly Review[] }): JSX.Element => (
  <Table
    name="Insertions"
    rows={review.flatMap(({ atStamp, ...insertion }) => atStamp.map((change) => ({ ...insertion, ...change })))}
    columns={[
      { title: 'Employee', cell: ({ employeeId }) => employeeId },
      { title: 'Inserted at', cell: ({ enteredAt }) => <Stamp of={enteredAt} /> },
      { title: 'Field', cell: ({ field }) => fieldLabel(field, '') },
      { title: 'Before', cell: ({ before }) => shown(before) },
      { title: 'After', cell: ({ after }) => shown(after) },
      {
        title: "Today's record",
        cell: ({ today, field }) => (today.some((each) => each.field === field) ? 'Changes too' : 'Stays'),
      },
    ]}
  />
);

export function LoadFile(): JSX.Element {
  const { refresh } = useSession();
  const kinds = useChoices('/v1/imports/{kind}', 'kind').value ?? [];
  const [loading, setLoading] = useState<Loading>({ kind: 'employees' });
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
      <div class="panel">
        <Form disabled={action.busy} submit={() => action.start(() => send(loading, true))}>
          <Choice
            label="The file holds"
            value={loading.kind}
            set={set('kind')}
            among={kinds.map((kind) => [kind, label(kind)])}
          />
          <Field label="Reason" value={loading.reason} set={set('reason')} />
          <Field
            label="Entry stamp, if not now"
            type="datetime-local"
            value={loading.enteredAt}
            set={set('enteredAt')}
          />
          <Field label="Sheet" hint="The one that fits" value={loading.sheet} set={set('sheet')} />
          <Field label="Ignore" hint="Columns, with commas" value={loading.ignore} set={set('ignore')} />
          <Choice label="Dates" value={loading.dates} set={set('dates')} among={DATE_ORDERS} />
          <Check label="Insert between entries" value={loading.insert} set={set('insert')} />
          <FileDrop name={loading.file?.name} take={take}>
            Drop a CSV, TSV, xlsx, xls or ods file here, or click to choose one
          </FileDrop>
          <button type="submit" disabled={!loading.file}>
            Dry run
          </button>
        </Form>
      </div>
      <Working action={action} />
      {outcome && (
        <Panel title={outcome.dryRun ? 'Dry run' : 'Recorded'}>
          <p class={outcome.dryRun ? 'notice' : 'notice good'} role="status">
            {counted(outcome.rows, 'row')} read. {counted(outcome.events, 'entry', 'entries')}{' '}
            {outcome.dryRun ? 'would be recorded; nothing has been yet' : 'recorded'}.
          </p>
          {outcome.warnings.length > 0 && <Faults name="Warnings" faults={outcome.warnings} />}
          {Boolean(outcome.review?.length) && <Insertions review={outcome.review ?? []} />}
          {outcome.dryRun && outcome.events > 0 && (
            <button
              type="button"
              class="primary"
              onClick={() => action.start(() => send(loading, false).finally(refresh))}
            >
              Confirm and record
            </button>
          )}
        </Panel>
      )}
    </>
  );
}
