import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Exceptions, useComputeRun, Verdict } from '../parts/compute-run.js';
import { ControlTotals } from '../parts/control-totals.js';
import { CycleChoice } from '../parts/cycle-choice.js';
import { Field, Form } from '../parts/fields.js';
import { Panel } from '../parts/layout.js';
import { Working } from '../parts/working.js';

export function RunCompute(): JSX.Element {
  const [asked, setAsked] = useState({ cycle: 'MO', periodEnd: '', checkDate: '', reason: '' });
  const compute = useComputeRun(asked);
  const { preview, real } = compute;
  const outcome = real.value ?? preview.value;
  const set = (field: keyof typeof asked) => (value: string) => {
    compute.clear();
    setAsked({ ...asked, [field]: value });
  };
  return (
    <>
      <div class="panel">
        <Form disabled={preview.busy || real.busy} submit={compute.startPreview}>
          <CycleChoice value={asked.cycle} set={set('cycle')} />
          <Field label="Period end" type="date" required value={asked.periodEnd} set={set('periodEnd')} />
          <Field label="Check date, if not the calendar's" type="date" value={asked.checkDate} set={set('checkDate')} />
          <Field label="Reason" value={asked.reason} set={set('reason')} />
          <button type="submit">Preview</button>
        </Form>
      </div>
      <Working action={preview} />
      {outcome && (
        <>
          <Panel title={real.value ? 'Recorded' : 'Preview'}>
            <Exceptions of={outcome} preview={!real.value} />
            <Verdict of={compute} />
            <Working action={real} />
          </Panel>
          {outcome.paid > 0 && <ControlTotals of={outcome} />}
        </>
      )}
    </>
  );
}
