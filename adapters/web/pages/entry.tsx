import type { JSX } from 'preact';
import type { EntryRow } from '../../../commands/queries/show-entry.js';
import { byWhom } from '../../../domain/values/fields/words.js';
import { Undo } from '../actions/undo.js';
import { label } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { changeColumns } from '../parts/change-columns.js';
import { Facts, Heading, Panel, pageOfSubject } from '../parts/layout.js';
import { Loaded } from '../parts/states.js';
import { Table } from '../parts/table.js';
import { Touched } from '../parts/touched.js';
import { TracedPay } from '../parts/traced-pay.js';
import { Backdated, summaryOf } from './history.js';

function Details({ entry }: { entry: EntryRow }): JSX.Element {
  const { position, type, subject, enteredAt, recordedAt, command, reason, inserted, changes } = entry;
  const { local } = useSession();
  const page = pageOfSubject(subject);
  return (
    <>
      <Panel title={label(type)} beside={<Backdated {...entry} />}>
        {inserted && <p class="notice">This entry was inserted: it was recorded after an entry with a later stamp.</p>}
        <Facts
          of={{
            Of: page ? <a href={to(`${page}/history`)}>{subject.replace(':', ' ')}</a> : subject,
            Entered: local(enteredAt),
            Recorded: local(recordedAt),
            Actor: byWhom(entry),
            Command: command,
            Reason: reason,
          }}
        />
        <p>{summaryOf(entry)}</p>
        {page && (
          <p class="row">
            <a href={to(page, { asOf: enteredAt })}>See it as of this entry</a>
            <a href={to(page, { knownAt: position, asOf: undefined })}>See what was known when this was recorded</a>
          </p>
        )}
        {!entry.undoneBy && <Undo position={position} />}
      </Panel>
      {changes.length > 0 && (
        <Panel title="What it changed">
          <div class="sides">
            <Table name="Changes" rows={changes} columns={changeColumns({ subject, bold: true })} />
          </div>
        </Panel>
      )}
      {page && (
        <Panel title="The pay that it moved">
          <TracedPay position={position} subject={subject} most={6} />
        </Panel>
      )}
      <Touched position={position} />
    </>
  );
}

export function Entry({ position }: { position: string }): JSX.Element {
  const entry = useQuery('showEntry', { position, asOf: undefined });
  return (
    <>
      <Heading kind="Entry" title={`Entry ${position}`} />
      <Loaded load={entry}>{({ rows: [row] }) => row && <Details entry={row} />}</Loaded>
    </>
  );
}
