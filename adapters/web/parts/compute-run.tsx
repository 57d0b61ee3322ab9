import type { JSX } from 'preact';
import type { ComputeSummary } from '../../../domain/rules/compute/compute-summary.js';
import { command } from '../client/api.js';
import { counted, dollars, grouped } from '../client/format.js';
import { type Action, useAction } from '../client/loading.js';
import { type Params, to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { LargestChanges } from './control-totals.js';
import { Faults } from './states.js';
import { Table } from './table.js';

export interface ComputeRun {
  readonly preview: Action<ComputeSummary>;
  readonly real: Action<ComputeSummary>;
  startPreview(): void;
  run(): void;
  /** What was previewed no longer holds. */
  clear(): void;
}

/** A compute is run only on the terms of its preview. */
export function useComputeRun(asked: Params): ComputeRun {
  const { refresh } = useSession();
  const [preview, real] = [useAction<ComputeSummary>(), useAction<ComputeSummary>()];
  return {
    preview,
    real,
    startPreview() {
      real.clear();
      preview.start(() => command('compute', { ...asked, dryRun: true }));
    },
    run: () => real.start(() => command<ComputeSummary>('compute', asked).finally(refresh)),
    clear() {
      preview.clear();
      real.clear();
    },
  };
}

/** All that should be looked at before anyone is paid, worst first. */
export function Exceptions({ of, preview }: { of: ComputeSummary; preview: boolean }): JSX.Element {
  const { warnings, activeUnpaid, paid } = of;
  return (
    <>
      <h3>Holds, faults and warnings</h3>
      {warnings.length > 0 ? (
        <Faults name="Warnings" faults={warnings} />
      ) : (
        <p class="quiet">The checks found nothing.</p>
      )}
      {activeUnpaid.length > 0 && (
        <>
          <h3>Employed, with nothing to pay</h3>
          <Table
            name="Nothing to pay"
            rows={activeUnpaid}
            columns={[
              { title: 'Name', cell: ({ name }) => name, href: ({ employeeId }) => to(`employees/${employeeId}`) },
              { title: 'Employee', cell: ({ employeeId }) => employeeId },
            ]}
          />
        </>
      )}
      {paid > 0 && (
        <>
          <h3>Largest changes in net pay</h3>
          <LargestChanges of={of} preview={preview} />
        </>
      )}
    </>
  );
}

/** What the compute would do or has done, and the button that does it. */
export function Verdict({ of: { preview, real, run } }: { of: ComputeRun }): JSX.Element | null {
  const outcome = real.value ?? preview.value;
  if (!outcome) return null;
  const { paid, checkDate, alreadyPaid, held = [], cannotBePaid, activeUnpaid, totals } = outcome;
  const leavesOut = held.length + cannotBePaid.length > 0;
  const previewed = preview.value?.totals.net ?? '';
  return (
    <>
      <p class={`notice ${leavesOut ? 'warn' : real.value ? 'good' : ''}`} role="status">
        <strong>
          {real.value ? 'Paid' : 'This would pay'} {counted(paid, 'employee')} {dollars(totals.net)} net
        </strong>
        , with checks dated {checkDate}. Already paid: {grouped(alreadyPaid)}. Held: {grouped(held.length)}. Cannot be
        paid: {grouped(cannotBePaid.length)}. Employed with nothing to pay: {grouped(activeUnpaid.length)}.
      </p>
      {real.value && previewed !== totals.net && (
        <p class="notice bad">The ledger changed after the preview, whose net pay was {dollars(previewed)}.</p>
      )}
      {!real.value && (paid > 0 || held.length > 0) && (
        <button type="button" class="primary" disabled={real.busy} onClick={run}>
          Run the compute
        </button>
      )}
    </>
  );
}
