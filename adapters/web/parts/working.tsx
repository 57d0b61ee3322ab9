import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Status, Work } from '../../service/status.js';
import { call } from '../client/api.js';
import { grouped } from '../client/format.js';
import type { Action } from '../client/loading.js';
import { Refused } from './states.js';

const POLL_MS = 250;

function ProgressNote(): JSX.Element {
  const [work, setWork] = useState<Work>();
  useEffect(() => {
    const ask = async (): Promise<void> => setWork(((await (await call('/v1/status')).json()) as Status).work[0]);
    // The request that is being waited for reports any failure.
    const timer = setInterval(() => ask().catch(() => undefined), POLL_MS);
    return () => clearInterval(timer);
  }, []);
  return (
    <p class="working" role="status">
      {work ? (
        <progress aria-label={work.task} value={work.done} max={work.total} />
      ) : (
        <progress aria-label="Working" />
      )}
      {work ? `${work.task}: ${grouped(work.done)} of ${grouped(work.total)}` : 'Working…'}
    </p>
  );
}

/** How far an action has come, or why it was refused. */
export const Working = ({ action: { busy, problem } }: { action: Action<unknown> }): JSX.Element | null =>
  busy ? <ProgressNote /> : problem ? <Refused problem={problem} /> : null;
