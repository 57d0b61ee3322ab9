import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Verification } from '../../../commands/integrity/verify.js';
import { command, download } from '../client/api.js';
import { counted, grouped, sentence } from '../client/format.js';
import { useAction } from '../client/loading.js';
import { useSession } from '../client/session.js';
import { Saved } from '../parts/download-options.js';
import { Check } from '../parts/fields.js';
import { Findings, Rebuilds } from '../parts/findings.js';
import { Facts, Heading, Panel } from '../parts/layout.js';
import { Table } from '../parts/table.js';
import { Working } from '../parts/working.js';

const REFRESH_MS = 3000;

const Verdict = ({
  of: { events, since = 0, cells, pars, bankFiles, headHash, problem, checkpoint },
}: {
  of: Verification;
}): JSX.Element =>
  problem ? (
    <p class="notice bad" role="alert">
      <strong>
        Verification failed in the {problem.in}
        {problem.position !== null && `, at position ${problem.position}`}:
      </strong>{' '}
      {problem.cause}. {sentence(problem.remedy)}.
    </p>
  ) : (
    <p class="notice good" role="status">
      <strong>Verified.</strong> The hashes of {counted(events - since, 'event')} hold, and{' '}
      {counted(cells, 'stored state')} match a replay. {counted(pars, 'PAR')} and {counted(bankFiles, 'bank file')} were
      checked against the log. The chain ends at <code>{headHash}</code>.
      {checkpoint && ` The log holds the checkpoint at position ${grouped(checkpoint.position)}.`}
    </p>
  );

export function Integrity(): JSX.Element {
  const { position, headHash, recordedAt, projectionLag, publisherLag, feedLags, caller, local, refresh } =
    useSession();
  const verification = useAction<Verification>();
  const signing = useAction<string>();
  const busy = verification.busy || signing.busy;
  const kept = useRef<HTMLInputElement>(null);
  const [onlySince, setOnlySince] = useState('');
  async function verified(): Promise<Verification> {
    const content = await kept.current?.files?.[0]?.text();
    return command('verify', content === undefined ? {} : { [onlySince ? 'since' : 'against']: { content } });
  }
  const verify = (): void => verification.start(verified);
  useEffect(() => {
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, []);
  const followers = [
    { name: 'Projections', lag: projectionLag },
    { name: 'NATS publisher', lag: publisherLag },
    ...feedLags.map((lag, index) => ({ name: `Subscriber ${index + 1}, over HTTP`, lag })),
  ];
  return (
    <>
      <Heading kind="Integrity">The ledger as it is now: its head, its verification and its checkpoints.</Heading>
      <Panel title="Head of the log">
        <Facts of={{ Position: grouped(position), 'Last recorded': local(recordedAt) }} />
        <dl>
          <dt>Head hash (SHA-256)</dt>
          <dd>
            <code>{headHash}</code>
          </dd>
        </dl>
      </Panel>
      <Panel title="Verification">
        <p>
          This hashes every event again, compares every stored projection with a replay, and checks every PAR and bank
          file against the log. It records nothing.
        </p>
        {caller.departments ? (
          <p class="empty">It covers the whole campus, and your token is limited to departments.</p>
        ) : (
          <div class="row">
            <button type="button" class="primary" disabled={busy} onClick={verify}>
              Verify the ledger
            </button>
            <label class="field">
              Against a checkpoint, if you keep one
              <input type="file" ref={kept} />
            </label>
            <Check label="Only what was recorded since it" value={onlySince} set={setOnlySince} />
            <button
              type="button"
              disabled={busy}
              onClick={() => signing.start(() => download('/v1/commands/checkpoint', {}, 'payledger.checkpoint'))}
            >
              Download a signed checkpoint
            </button>
          </div>
        )}
        <Saved action={signing} />
        <Working action={verification} />
        {verification.value && <Verdict of={verification.value} />}
        {verification.value?.notChecked.map((each) => (
          <p class="quiet">Not checked: {each}.</p>
        ))}
      </Panel>
      {verification.value && <Findings of={verification.value} again={verify} />}
      {verification.value && <Rebuilds of={verification.value} />}
      <Panel title="Lag">
        <Table
          name="Lag"
          rows={followers}
          columns={[
            { title: 'Follower', cell: ({ name }) => name },
            { title: 'State', cell: ({ lag }) => (lag === null ? 'Not in use' : lag === 0 ? 'Up to date' : 'Behind') },
            { title: 'Events behind', figure: ({ lag }) => lag },
          ]}
        />
        {feedLags.length === 0 && <p class="quiet">No subscriber has a feed open over HTTP.</p>}
      </Panel>
    </>
  );
}
