import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Fault } from '../../../domain/values/refusal.js';
import { type Problem, Proposed } from '../client/api.js';
import { sentence } from '../client/format.js';
import { useAction } from '../client/loading.js';
import { Field } from './fields.js';
import { Working } from './working.js';

/** What a preview, a dry run and a command all answer with. */
export interface Effect {
  readonly events: number;
  readonly warnings: readonly Fault[];
}

export interface ConfirmProps<P extends Effect, R extends Effect> {
  /** All that the request is made from. A preview of any other input is void. */
  readonly input: unknown;
  preview(): Promise<P>;
  /** `key` is the same for every attempt to record one preview. */
  record(options: { readonly reason: string; readonly key: string }): Promise<R>;
  /** On the button that records. */
  readonly verb: string;
  readonly needsReason?: boolean;
  /** The fields may stay as they are, so the preview is shown unasked. */
  readonly atOnce?: boolean;
  shown(preview: P): ComponentChildren;
  recorded(result: R): ComponentChildren;
  onRecorded?(): void;
  /** The fields. */
  readonly children?: ComponentChildren;
}

export const Warnings = ({ of }: { of: readonly Fault[] }): JSX.Element | null =>
  of.length === 0 ? null : (
    <ul class="notice warn warnings" aria-label="Warnings">
      {of.map(({ cause, remedy, row, file, employeeId }) => (
        <li>
          {row && !file ? `Row ${row - 1}${employeeId ? `, employee ${employeeId}` : ''}: ${cause}` : sentence(cause)}.{' '}
          {remedy !== 'none' && <span class="quiet">{sentence(remedy.replace(/^none\b/, 'nothing to do'))}.</span>}
        </li>
      ))}
    </ul>
  );

const newKey = (): string =>
  `console-${Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(36)).join('')}`;

/** A new transaction's number moves with every commit, and is no part of the effect. */
const gistOf = (effect: Effect): string => JSON.stringify(effect).replace(/"waiting\.\d+"/g, '');

/** The request may have been carried out all the same. */
const isInDoubt = (problem: Problem | undefined): boolean =>
  problem !== undefined && (problem.status === 0 || problem.status >= 500);

interface Seen<P> {
  readonly effect: P;
  readonly key: string;
  /** It stands in place of an earlier preview, which the ledger has moved on from. */
  readonly isRevised?: true;
}

/** Preview, reason, confirm: nothing is recorded but what has just been shown. */
export function Confirm<P extends Effect, R extends Effect>(props: ConfirmProps<P, R>): JSX.Element {
  const { verb, needsReason, atOnce, children } = props;
  const input = JSON.stringify(props.input);
  const [asked, setAsked] = useState<string>();
  const [reason, setReason] = useState('');
  const previewing = useAction<Seen<P>>();
  const recording = useAction<R | undefined>();
  const isSending = useRef(false);
  const sentKey = useRef('');
  const outcome = useRef<HTMLDivElement>(null);
  const isCurrent = asked === input;
  const seen = isCurrent ? previewing.value : undefined;
  const isRetry = isInDoubt(recording.problem);
  const isOver = recording.value !== undefined || recording.problem instanceof Proposed;

  function preview(): void {
    setAsked(input);
    recording.clear();
    previewing.start(async () => ({ effect: await props.preview(), key: newKey() }));
  }
  async function recordIfUnchanged({ effect, key }: Seen<P>): Promise<R | undefined> {
    // After an attempt that went unanswered, the ledger may have moved on by that very attempt.
    const now = isRetry && sentKey.current === key ? effect : await props.preview();
    if (gistOf(now) !== gistOf(effect)) {
      previewing.start(async () => ({ effect: now, key: newKey(), isRevised: true }));
      return undefined;
    }
    sentKey.current = key;
    const result = await props.record({ reason: reason.trim(), key });
    props.onRecorded?.();
    return result;
  }
  function confirm(): void {
    if (!seen || isSending.current) return;
    isSending.current = true;
    recording.start(() =>
      recordIfUnchanged(seen).finally(() => {
        isSending.current = false;
      }),
    );
  }
  const submitting = (work: () => void) => (event: Event) => {
    event.preventDefault();
    work();
  };
  useLayoutEffect(() => {
    if (atOnce) preview();
  }, []);
  useLayoutEffect(() => {
    const faulty = outcome.current?.parentElement?.querySelector<HTMLElement>('[aria-invalid=true]');
    if (previewing.value || previewing.problem || isOver) (faulty ?? outcome.current)?.focus();
    if (previewing.value && !isOver) outcome.current?.scrollIntoView({ block: 'start' });
  }, [previewing.value, previewing.problem, recording.problem, isOver]);

  return (
    <div class="confirm">
      {!isOver && children && (
        <form noValidate onSubmit={submitting(preview)}>
          <fieldset disabled={recording.busy}>
            {children}
            <p class="row">
              <button type="submit" class={seen ? undefined : 'primary'}>
                Preview
              </button>
              {!isCurrent && previewing.value && <span role="status">Edited since the preview. Preview again.</span>}
            </p>
          </fieldset>
        </form>
      )}
      <div class="outcome" ref={outcome} tabIndex={-1} aria-busy={previewing.busy || recording.busy}>
        {isCurrent && <Working action={previewing} />}
        {recording.value && (
          <>
            <p class="notice good" role="status">
              <strong>Recorded.</strong> {props.recorded(recording.value)}
            </p>
            <Warnings of={recording.value.warnings} />
          </>
        )}
        {seen && !isOver && (
          <section class="previewed" aria-label="Preview">
            <h2 class="unseen">What it would do</h2>
            <p class={seen.isRevised ? 'notice warn' : 'notice'} role="status">
              {seen.isRevised && <strong>The ledger has changed since the preview, so look again. </strong>}
              {seen.effect.events > 0 ? 'This is a preview. Nothing is recorded yet.' : 'There is nothing to record.'}
            </p>
            <Warnings of={seen.effect.warnings} />
            {seen.effect.events > 0 && props.shown(seen.effect)}
            {seen.effect.events > 0 && (
              <form class="row reason" onSubmit={submitting(confirm)}>
                <fieldset disabled={recording.busy || isRetry}>
                  <Field
                    label={needsReason ? 'Reason' : 'Reason, if any'}
                    value={reason}
                    set={setReason}
                    required={needsReason}
                  />
                </fieldset>
                <button type="submit" class="primary" disabled={recording.busy}>
                  {isRetry ? 'Try again' : verb}
                </button>
                {isRetry && <span>It may have been recorded. Trying again cannot record it twice.</span>}
              </form>
            )}
          </section>
        )}
        {(seen || isOver) && <Working action={recording} />}
      </div>
    </div>
  );
}
