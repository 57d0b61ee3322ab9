import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Rotated } from '../../../commands/access/rotate-key.js';
import type { Proof, ProofCheck } from '../../../commands/proofs/check-proof.js';
import { command, save } from '../client/api.js';
import { counted, grouped } from '../client/format.js';
import { useAction } from '../client/loading.js';
import { param } from '../client/route.js';
import { useSession } from '../client/session.js';
import { Saved } from '../parts/download-options.js';
import { Field, Form } from '../parts/fields.js';
import { FileDrop } from '../parts/file-drop.js';
import { Heading, Panel } from '../parts/layout.js';
import { Working } from '../parts/working.js';

const asJson = (value: unknown): Blob => new Blob([`${JSON.stringify(value, null, 2)}\n`]);

function Proving(): JSX.Element {
  const { caller } = useSession();
  const [employeeId, setEmployeeId] = useState(param('employee'));
  const [kept, setKept] = useState<File>();
  const [proving, signing] = [useAction<string>(), useAction<string>()];
  const content = async (): Promise<object | undefined> => kept && { content: await kept.text() };
  async function proved(): Promise<string> {
    const proof = await command<Proof>('prove', { employeeId, checkpoint: await content() });
    return save(asJson(proof), `${proof.subject.replace('employee:', '')}.proof`);
  }
  async function signed(): Promise<string> {
    const head = await command<{ position: number }>('checkpoint', { after: await content() });
    const file = new File([asJson(head)], `${head.position}.checkpoint`);
    setKept(file);
    return save(file, file.name);
  }
  return (
    <Panel title="Make a proof">
      <p>One file shows that these are all of an employee's entries at a checkpoint, and holds nobody else's.</p>
      <Form disabled={proving.busy || signing.busy} submit={() => proving.start(proved)}>
        <FileDrop name={kept?.name} take={setKept}>
          Drop a checkpoint here, or click to choose one
        </FileDrop>
        <Field label="Employee id" value={employeeId} set={setEmployeeId} required />
        <button type="submit" class="primary" disabled={!kept}>
          Download the proof
        </button>
        {!caller.departments && (
          <button type="button" onClick={() => signing.start(signed)}>
            {kept ? 'Sign a checkpoint after this one' : 'Sign a checkpoint now'}
          </button>
        )}
      </Form>
      <Saved action={signing} />
      <Saved action={proving} />
    </Panel>
  );
}

const Verdict = ({ of: { proved, fault, verifier, verifierFrom } }: { of: ProofCheck }): JSX.Element => (
  <p class={proved ? 'notice good' : 'notice bad'} role={proved ? 'status' : 'alert'}>
    <strong>{proved ? 'Proved.' : 'The proof fails:'}</strong>{' '}
    {proved
      ? `The file holds all of ${proved.subject} at position ${grouped(proved.position)}, unaltered: ${counted(proved.entries, 'entry', 'entries')}.`
      : `${fault}.`}{' '}
    {verifierFrom === 'given'
      ? 'It was checked against the verifier key that you gave,'
      : "It was checked against this ledger's own verifier key, and so rests on its keepers' word:"}{' '}
    <code>{verifier}</code>
  </p>
);

function Checking(): JSX.Element {
  const [verifier, setVerifier] = useState('');
  const [file, setFile] = useState<File>();
  const checking = useAction<ProofCheck>();
  function check(given: File | undefined): void {
    setFile(given);
    if (given) checking.start(async () => command('check-proof', { file: { content: await given.text() }, verifier }));
  }
  function retype(typed: string): void {
    checking.clear();
    setVerifier(typed);
  }
  return (
    <Panel title="Check a proof">
      <Form disabled={checking.busy} submit={() => check(file)}>
        <Field label="Verifier key" hint="By default the ledger's own" value={verifier} set={retype} />
        <FileDrop name={file?.name} take={check}>
          Drop a proof here, or click to choose one
        </FileDrop>
        <button type="submit" disabled={!file}>
          Check
        </button>
      </Form>
      <Working action={checking} />
      {checking.value && <Verdict of={checking.value} />}
    </Panel>
  );
}

function Rotating(): JSX.Element {
  const { refresh } = useSession();
  const [reason, setReason] = useState('');
  const rotating = useAction<Rotated>();
  function rotate(): void {
    if (confirm('Rotate the key? Every kept copy of the key file must then be made again.'))
      rotating.start(() => command<Rotated>('key-rotate', { reason }).finally(refresh));
  }
  return (
    <Panel title="The ledger's key">
      <p>After a rotation, new secrets and checkpoints use a new key. What the old keys sealed still opens.</p>
      <Form disabled={rotating.busy} submit={rotate}>
        <Field label="Reason" value={reason} set={setReason} />
        <button type="submit">Rotate the key</button>
      </Form>
      <Working action={rotating} />
      {rotating.value && (
        <p class="notice good" role="status">
          The key is now {rotating.value.keyId}. Copy the key file again, to where you keep it safe and to every cluster
          node. The verifier key is <code>{rotating.value.verifier}</code>
        </p>
      )}
    </Panel>
  );
}

export const Proofs = (): JSX.Element => (
  <>
    <Heading kind="Proofs">Evidence that an outsider can check without the ledger.</Heading>
    <Proving />
    <Checking />
    {useSession().caller.role === 'admin' && <Rotating />}
  </>
);
