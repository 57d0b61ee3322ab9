import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { DiffRow } from '../../../commands/queries/diff.js';
import { groupBy } from '../../../domain/values/collections.js';
import { label } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { at, go, param, time, to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Badge } from '../parts/badge.js';
import { changeColumns } from '../parts/change-columns.js';
import { DateAndTime, Form, useDraft } from '../parts/fields.js';
import { Stamp } from '../parts/layout.js';
import { Empty, Loaded } from '../parts/states.js';
import { Pager, pageOf, Table } from '../parts/table.js';
import { TracedPay } from '../parts/traced-pay.js';

const [USUAL_SPAN_MS, TRACED_AT_ONCE, LATER_THAN_ANY] = [183 * 86_400_000, 4, '2999-12-31'];

function Difference({
  rows,
  titles,
  traced,
}: {
  rows: readonly [DiffRow, ...DiffRow[]];
  titles: readonly [string, string];
  traced: boolean;
}): JSX.Element {
  const [{ position, subject, type, enteredAt, actor, reason }] = rows;
  const [changedBack, backdated] = [rows.some((row) => row.changedBack), rows.some((row) => row.backdated)];
  // Such a row is one step, and not the value at either time.
  const isStep = changedBack || backdated || rows.some(({ field }) => field === 'bankAccount.account');
  const [isOpen, setOpen] = useState(traced);
  return (
    <div class="panel difference">
      <h2>
        <a href={to(`entries/${position}`)}>{label(type)}</a>{' '}
        <span class="quiet">
          <Stamp of={enteredAt} />, by {actor}
          {reason && `: ${reason}`}
        </span>{' '}
        {changedBack && <Badge tone="warn">Changed and changed back</Badge>}
        {backdated && <Badge tone="warn">Backdated</Badge>}
      </h2>
      <div class="sides">
        <Table
          name={`Changes by entry ${position}`}
          rows={rows}
          columns={changeColumns({ subject, titles: isStep ? undefined : titles, bold: true })}
        />
      </div>
      <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>The pay that it moved</summary>
        {isOpen && <TracedPay position={position} subject={subject} most={2} />}
      </details>
    </div>
  );
}

/** The later instant is the time control's own. */
export function Compare({ subject }: { subject: string }): JSX.Element {
  const { local } = useSession();
  const { asOf } = time();
  const from =
    param('from') ?? new Date((Date.parse(asOf ?? '') || Date.now()) - USUAL_SPAN_MS).toISOString().slice(0, 10);
  const [earlier, setEarlier] = useDraft(from);
  const [later, setLater] = useDraft(asOf);
  const diff = useQuery('diff', { id: subject, from, to: asOf ?? LATER_THAN_ANY, ...pageOf('Differences') });
  return (
    <>
      <div class="panel">
        <Form submit={() => go(at({ from: earlier, asOf: later }))}>
          <DateAndTime label="From" value={earlier} set={setEarlier} />
          <DateAndTime label="To" value={later} set={setLater} />
          <button type="submit" class="primary">
            Compare
          </button>
        </Form>
      </div>
      <Loaded load={diff}>
        {({ rows, next }) => {
          // Running totals follow from pay, so what people entered comes first.
          const groups = [...groupBy(rows, ({ position }) => position).values()].sort(
            ([a], [b]) =>
              Number(a.type === 'EmployeePaid') - Number(b.type === 'EmployeePaid') || a.position - b.position,
          );
          return (
            <>
              {groups.length === 0 && <Empty>Nothing differs between these two times.</Empty>}
              {groups.map((own, index) => (
                <Difference
                  key={own[0].position}
                  rows={own}
                  traced={index < TRACED_AT_ONCE && own[0].type !== 'EmployeePaid'}
                  titles={[`On ${local(from)}`, asOf ? `On ${local(asOf)}` : 'Now']}
                />
              ))}
              <Pager name="Differences" next={next} />
            </>
          );
        }}
      </Loaded>
    </>
  );
}
