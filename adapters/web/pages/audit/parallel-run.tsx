import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { PayDifference } from '../../../../commands/queries/parallel-run/differences.js';
import { encoded, post, saveAnswer } from '../../client/api.js';
import { counted, sentence } from '../../client/format.js';
import { useAction, useLoad } from '../../client/loading.js';
import { time, to } from '../../client/route.js';
import { Saved } from '../../parts/download-options.js';
import { Field, Form } from '../../parts/fields.js';
import { FileDrop } from '../../parts/file-drop.js';
import { Panel } from '../../parts/layout.js';
import { Loaded } from '../../parts/states.js';
import { type Column, Table } from '../../parts/table.js';
import { useFilters } from './filters.js';

const FIGURES: readonly Column<PayDifference>[] = [
  { title: 'Item', cell: ({ item }) => item },
  { title: 'Ours', figure: ({ ours }) => ours },
  { title: 'Theirs', figure: ({ theirs }) => theirs },
  { title: 'Difference', figure: ({ difference }) => difference },
];
const CAUSE: Column<PayDifference> = { title: 'Cause', cell: ({ cause }) => sentence(cause), wraps: true };

function Comparison({ file, asked }: { file: File; asked: object }): JSX.Element {
  const saving = useAction<string>();
  const ask = async (more: object): Promise<Response> =>
    post('/v1/queries/compare-pay', { ...asked, ...more, file: await encoded(file) });
  const rows = async (more: object): Promise<PayDifference[]> => (await ask(more)).json();
  const found = useLoad(JSON.stringify(asked), () => Promise.all([rows({ byCause: true }), rows({})]));
  return (
    <Loaded load={found}>
      {([totals, shown]) => {
        const count = totals.reduce((sum, { employees }) => sum + employees, 0);
        return count === 0 ? (
          <p class="notice good" role="status">
            No differences.
          </p>
        ) : (
          <>
            <Panel title="Totals by cause">
              <Table
                name="Totals"
                rows={totals}
                columns={[CAUSE, { title: 'Employees', figure: ({ employees }) => employees }, ...FIGURES]}
              />
            </Panel>
            <Panel title={counted(count, 'difference')}>
              {shown.length < count && <p>The first {counted(shown.length, 'row')} are here. The file has them all.</p>}
              <Table
                name="Differences"
                rows={shown}
                columns={[
                  {
                    title: 'Employee',
                    cell: ({ employeeId }) => employeeId,
                    href: ({ employeeId, name }) => (name ? to(`employees/${employeeId}/pars`) : undefined),
                  },
                  { title: 'Name', cell: ({ name }) => name, minor: true },
                  ...FIGURES,
                  CAUSE,
                ]}
              />
              <button
                type="button"
                disabled={saving.busy}
                onClick={() => saving.start(async () => saveAnswer(await ask({ format: 'xlsx' })))}
              >
                Save as xlsx
              </button>
              <Saved action={saving} />
            </Panel>
          </>
        );
      }}
    </Loaded>
  );
}

export function ParallelRun(): JSX.Element {
  const { chosen, field, apply } = useFilters(['month', 'checkDate', 'tolerance']);
  const [taken, setTaken] = useState<{ file?: File; turn: number }>({ turn: 0 });
  const { file, turn } = taken;
  return (
    <>
      <div class="panel">
        <Form submit={apply}>
          <Field label="Month" type="month" required {...field('month')} />
          <Field label="Only this check date" type="date" {...field('checkDate')} />
          <Field label="Tolerance" hint="0.00" {...field('tolerance')} />
          <FileDrop name={file?.name} take={(given) => setTaken({ file: given, turn: turn + 1 })}>
            Drop a PAR file here, or a table of employee_id, item and amount
          </FileDrop>
          <button type="submit" class="primary" disabled={!file}>
            Compare
          </button>
        </Form>
      </div>
      {file && chosen.month && <Comparison key={turn} file={file} asked={{ ...time(), ...chosen }} />}
    </>
  );
}
