import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Listing } from '../../../commands/core/declarations.js';
import type { RetroLine } from '../../../commands/retro/retro-lines.js';
import { dec, money, sum } from '../../../domain/values/decimal.js';
import { command } from '../client/api.js';
import { counted, dollars } from '../client/format.js';
import { useAction } from '../client/loading.js';
import { to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Code } from '../parts/code.js';
import { Field, Form } from '../parts/fields.js';
import { Faults } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { Working } from '../parts/working.js';

type RetroRun = Listing<RetroLine> & { readonly dryRun: boolean };

const Differences = ({ lines }: Listing<RetroLine>): JSX.Element => (
  <Table
    name="Retro"
    rows={lines}
    empty="Every period has been paid what it is owed."
    columns={[
      {
        title: 'Employee',
        cell: ({ employeeId }) => employeeId,
        href: ({ employeeId }) => to(`employees/${employeeId}/history`),
      },
      { title: 'Period end', cell: ({ periodEnd }) => periodEnd },
      { title: 'DOS', cell: ({ dos }) => <Code of={dos} field="dos" />, minor: true },
      { title: 'Paid', unit: '$', figure: ({ paid }) => paid, minor: true },
      { title: 'Owed', unit: '$', figure: ({ due }) => due, minor: true },
      { title: 'Difference', unit: '$', figure: ({ amount }) => amount },
    ]}
  />
);

export function RunRetro({ recorded }: { recorded?: () => void }): JSX.Element {
  const { refresh } = useSession();
  const [reason, setReason] = useState('');
  const action = useAction<RetroRun>();
  const outcome = action.value;
  async function retro(dryRun: boolean): Promise<RetroRun> {
    const result = await command<Listing<RetroLine>>('retro', { reason, dryRun });
    if (!dryRun) recorded?.();
    return { ...result, dryRun };
  }
  return (
    <>
      <Form disabled={action.busy} submit={() => action.start(() => retro(true))}>
        <Field label="Reason for retro" value={reason} set={setReason} />
        <button type="submit">Preview retro</button>
      </Form>
      <Working action={action} />
      {outcome && (
        <>
          {outcome.warnings.length > 0 && <Faults name="Retro warnings" faults={outcome.warnings} />}
          <Differences {...outcome} />
          <p class={outcome.dryRun ? 'notice' : 'notice good'} role="status">
            {outcome.dryRun ? 'Retro finds' : 'Retro has run, and found'} {counted(outcome.lines.length, 'difference')},{' '}
            {dollars(money(sum(outcome.lines, ({ amount }) => dec(amount))))} in all. What it queues is paid, or taken
            back, by a compute.
          </p>
          {outcome.dryRun && (
            <button type="button" class="primary" onClick={() => action.start(() => retro(false).finally(refresh))}>
              Queue the differences
            </button>
          )}
        </>
      )}
    </>
  );
}
