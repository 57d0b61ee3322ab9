import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ComputeSummary } from '../../../domain/rules/compute/compute-summary.js';
import { command } from '../client/api.js';
import { counted, grouped } from '../client/format.js';
import { useAction } from '../client/loading.js';
import { useSession } from '../client/session.js';
import { ControlTotals } from '../parts/control-totals.js';
import { Choice, Field, Form } from '../parts/fields.js';
import { Panel } from '../parts/layout.js';
import { Faults } from '../parts/states.js';
import { Working } from '../parts/working.js';

const CYCLES = Object.entries({
  MO: 'MO, monthly',
  MA: 'MA, monthly in arrears',
  BW: 'BW, biweekly',
  SM: 'SM, semi-monthly',
  XX: 'XX, off cycle',
});

type ComputeRun = ComputeSummary & { readonly dryRun: boolean; readonly previewedNet: string | undefined };

export function RunCompute(): JSX.Element {
  const { refresh } = useSession();
  const [asked, setAsked] = useState({ cycle: 'MO', periodEnd: '', checkDate: '', reason: '' });
  const action = useAction<ComputeRun>();
  const outcome = action.value;
  const set = (field: keyof typeof asked) => (value: string) => {
    action.clear();
    setAsked({ ...asked, [field]: value });
  };
  const compute = async (dryRun: boolean): Promise<ComputeRun> => ({
    ...(await command<ComputeSummary>('compute', { ...asked, dryRun })),
    ...{ dryRun, previewedNet: outcome?.totals.net },
  });
  return (
    <>
      <div class="panel">
        <Form disabled={action.busy} submit={() => action.start(() => compute(true))}>
          <Choice label="Cycle" value={asked.cycle} set={set('cycle')} among={CYCLES} />
          <Field label="Period end" type="date" required value={asked.periodEnd} set={set('periodEnd')} />
          <Field label="Check date, if not the calendar's" type="date" value={asked.checkDate} set={set('checkDate')} />
          <Field label="Reason" value={asked.reason} set={set('reason')} />
          <button type="submit">Preview</button>
        </Form>
      </div>
      <Working action={action} />
      {outcome && (
        <>
          <Panel title={outcome.dryRun ? 'Preview' : 'Recorded'}>
            <p class={outcome.dryRun ? 'notice' : 'notice good'} role="status">
              {outcome.dryRun ? 'This would pay' : 'Paid'} {counted(outcome.paid, 'employee')}, with checks dated{' '}
              {outcome.checkDate}. Already paid: {grouped(outcome.alreadyPaid)}. Cannot be paid:{' '}
              {grouped(outcome.cannotBePaid.length)}. Employed with nothing to pay:{' '}
              {grouped(outcome.activeUnpaid.length)}.
            </p>
            {!outcome.dryRun && outcome.previewedNet !== outcome.totals.net && (
              <p class="notice bad">
                The ledger changed after the preview, whose net pay was {grouped(outcome.previewedNet ?? '')}.
              </p>
            )}
            {outcome.warnings.length > 0 && <Faults name="Warnings" faults={outcome.warnings} />}
            {outcome.dryRun && outcome.paid > 0 && (
              <button type="button" class="primary" onClick={() => action.start(() => compute(false).finally(refresh))}>
                Run the compute
              </button>
            )}
          </Panel>
          {outcome.paid > 0 && <ControlTotals of={outcome} preview={outcome.dryRun} />}
        </>
      )}
    </>
  );
}
