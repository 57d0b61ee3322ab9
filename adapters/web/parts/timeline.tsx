import type { JSX } from 'preact';
import type { Moment } from '../../../commands/queries/timeline.js';
import { byText } from '../../../domain/values/collections.js';
import { counted, label } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { at, go, time, to } from '../client/route.js';
import { useSession } from '../client/session.js';

const MOST_MOMENTS = 1000;
/** The shipped tables are stamped 1970, which would squeeze everything else into one end. */
const SHIPPED_BY = '1971';

const isPay = ({ command }: Moment): boolean => command === 'compute';

function captionOf({ about, command, entries, actor, reason, inserted }: Moment, ofLedger: boolean): string {
  const what = ofLedger
    ? `${[label(command ?? ''), ...about].join(' ')}, ${counted(entries, 'entry', 'entries')}`
    : about.map(label).join(', ');
  return `${what}${inserted ? ' (inserted)' : ''}, by ${actor}${reason ? `: ${reason}` : ''}`;
}

/** The entries of a subject, or the commits of the ledger, to click or step through. */
export function Timeline({ subject }: { subject: string | undefined }): JSX.Element {
  const { local } = useSession();
  const { value, problem } = useQuery('timeline', { id: subject, asOf: undefined, limit: MOST_MOMENTS });
  // Of several commits under one stamp, the last is what shows at that time.
  const stamps = new Map(value?.rows.toReversed().map((moment) => [moment.enteredAt, moment]));
  const moments = [...stamps.values()].sort(byText(({ enteredAt }) => enteredAt));
  const { asOf } = time();
  const isBy = ({ enteredAt }: Moment): boolean =>
    !asOf ||
    (asOf.endsWith('Z') ? enteredAt <= asOf : local(enteredAt) <= `${local(asOf)}${asOf.length > 10 ? ':00' : '~'}`);
  const index = moments.findLastIndex(isBy);
  const current = moments[index];
  const isOn = asOf === current?.enteredAt;
  const dated = moments.filter(({ enteredAt }) => enteredAt > SHIPPED_BY);
  const [first, last] = [dated[0]?.enteredAt, dated.at(-1)?.enteredAt];
  const share = (instant: string): number => {
    const [from, through] = [Date.parse(first ?? ''), Date.parse(last ?? '')];
    return Math.min(1, Math.max(0, (Date.parse(instant) - from) / (through - from) || 0));
  };
  const xOf = (instant: string): string => `${1 + 98 * share(instant)}%`;
  const moveTo = (target: number): void => {
    if (target >= 0) go(at({ asOf: moments[target]?.enteredAt }));
  };
  // The present already shows the last entry, so a step back from there skips it.
  const back = isOn || !asOf ? index - 1 : index;
  function pick({ clientX, currentTarget }: MouseEvent): void {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    const distances = moments.map(({ enteredAt }) =>
      Math.abs(0.01 + 0.98 * share(enteredAt) - (clientX - left) / width),
    );
    moveTo(distances.lastIndexOf(Math.min(...distances)));
  }
  function step(event: KeyboardEvent): void {
    const target = { ArrowLeft: back, ArrowRight: index + 1, Home: 0, End: moments.length }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    moveTo(target);
  }
  const caption = current
    ? `${local(current.enteredAt).slice(0, 16)} · ${captionOf(current, !subject)}`
    : 'Before the first entry';
  if (moments.length === 0)
    return (
      <p class="timeline caption">
        {problem || value ? 'There is no timeline to show here.' : 'Loading the timeline…'}
      </p>
    );
  return (
    <div class="timeline">
      <button type="button" aria-label="Previous entry" disabled={back < 0} onClick={() => moveTo(back)}>
        ‹
      </button>
      <div
        class="track"
        role="slider"
        tabIndex={0}
        aria-label="Timeline of entries"
        aria-valuemin={0}
        aria-valuemax={moments.length}
        aria-valuenow={index + 1}
        aria-valuetext={caption}
        onClick={pick}
        onKeyDown={step}
      >
        <svg aria-hidden="true">
          <line class="axis" x1="0" x2="100%" y1="22" y2="22" />
          {moments.map((moment) => (
            <line
              class={moment.inserted ? 'inserted' : isPay(moment) ? 'pay' : 'change'}
              x1={xOf(moment.enteredAt)}
              x2={xOf(moment.enteredAt)}
              y1={isPay(moment) ? 15 : 6}
              y2="22"
            />
          ))}
          <circle cx={xOf(asOf ?? last ?? '')} cy="22" r="5" />
          <text x="0" y="39">
            {first && local(first).slice(0, 10)}
            {value?.next && ' (earlier entries: type a date)'}
          </text>
          <text x="100%" y="39" text-anchor="end">
            {last && local(last).slice(0, 10)}
          </text>
        </svg>
      </div>
      <button type="button" aria-label="Next entry" disabled={!asOf} onClick={() => moveTo(index + 1)}>
        ›
      </button>
      <p class="caption">{current ? <a href={to(`entries/${current.position}`)}>{caption}</a> : caption}</p>
    </div>
  );
}
