import type { JSX } from 'preact';
import { at, go, time } from '../client/route.js';
import { useSession } from '../client/session.js';
import { DateAndTime, Field, Form, useDraft } from './fields.js';
import { Timeline } from './timeline.js';

/** It stays in sight as the page scrolls, and is printed with it. */
export function PastBanner(): JSX.Element {
  const { local, timeZone } = useSession();
  const { asOf, knownAt } = time();
  const when = [
    asOf && `as of ${asOf.length === 10 ? `the end of ${asOf}` : local(asOf)}`,
    knownAt && `as known at ${/^\d+$/.test(knownAt) ? `position ${knownAt}` : local(knownAt)}`,
  ].filter(Boolean);
  return (
    <aside class={when.length > 0 ? 'past-banner' : undefined} aria-label="The time shown" aria-live="polite">
      {when.length > 0 && (
        <>
          <span>
            <strong>You are looking at the past:</strong> {when.join(', ')} ({timeZone}).
          </span>
          <a href={at({ asOf: undefined, knownAt: undefined })}>Return to the present</a>
        </>
      )}
    </aside>
  );
}

export function TimeControl({ subject }: { subject: string | undefined }): JSX.Element {
  const { position } = useSession();
  const [asOf, setAsOf] = useDraft(time().asOf);
  const [knownAt, setKnownAt] = useDraft(time().knownAt);
  return (
    <section class="time-control" aria-label="Time">
      <Form submit={() => go(at({ asOf, knownAt: knownAt.trim().replace(' ', 'T') }))}>
        <DateAndTime label="As of" value={asOf} set={setAsOf} />
        <Field label="As known at" hint="Date or position" value={knownAt} set={setKnownAt} />
        <button type="submit" class="primary">
          Go
        </button>
        <button
          type="button"
          title="Set “as known at” to now, so that a link to this page never changes"
          disabled={time().knownAt !== undefined}
          onClick={() => go(at({ knownAt: position }))}
        >
          Pin
        </button>
      </Form>
      <Timeline key={subject} subject={subject} />
    </section>
  );
}
