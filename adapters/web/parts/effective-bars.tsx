import type { JSX } from 'preact';
import type { EmployeeRow } from '../../../commands/queries/show-employee.js';
import { useGlossary } from '../client/codes.js';
import { dollars } from '../client/format.js';
import { time } from '../client/route.js';
import { useSession } from '../client/session.js';
import { asPercent } from './code.js';

const DAY_MS = 86_400_000;

/** Each appointment with its distributions under it, over their dates. Breaks in employment and absences stand above. */
export function EffectiveBars({ employee }: { employee: EmployeeRow }): JSX.Element {
  const { appointments, distributions, employment, absences } = employee;
  const glossary = useGlossary();
  const today = useSession()
    .local(time().asOf ?? new Date().toISOString())
    .slice(0, 10);
  const career = [
    ...(employment.length > 1 ? employment : []).map((span) => ({
      kind: 'appointment',
      name: 'Employed',
      about: '',
      ...span,
    })),
    ...absences.map(({ begin, end, percentPaid }) => ({
      kind: 'distribution',
      name: 'Absent',
      about: `paid at ${asPercent(percentPaid)}`,
      begin,
      end,
    })),
  ];
  const jobs = appointments.flatMap(({ appointment, title, titleName, begin, end }) => [
    { kind: 'appointment', name: `Appointment ${appointment}`, about: `${title} ${titleName ?? ''}`, begin, end },
    ...distributions
      .filter((line) => line.appointment === appointment)
      .map((line) => ({
        ...{ kind: 'distribution', name: `Distribution ${line.distribution}`, begin: line.begin, end: line.end ?? end },
        about: `${glossary.wordsFor({ field: 'dos' }, line.dos) ?? line.dos}, ${dollars(line.rate)} per ${line.ratePer} at ${asPercent(line.percent)}`,
      })),
  ]);
  const lines = [...career, ...jobs];
  const days = [today, ...lines.flatMap(({ begin, end }) => (end ? [begin, end] : begin))].map(Date.parse);
  const [from, last] = [Math.min(...days), Math.max(...days)];
  const span = (last - from) * 1.06 + 30 * DAY_MS;
  const share = (day: string): number => (100 * (Date.parse(day) - from)) / span;
  return (
    <div class="bars">
      {lines.map(({ kind, name, about, begin, end }) => (
        <div class={kind}>
          <span>
            <b>{name}</b> {about}
          </span>
          <svg aria-hidden="true">
            <rect
              x={`${share(begin)}%`}
              y="5"
              height="14"
              rx="2"
              width={`${Math.max(0.4, (end ? share(end) : 100) - share(begin))}%`}
            />
            <line x1={`${share(today)}%`} x2={`${share(today)}%`} y1="0" y2="24" />
          </svg>
          <span class="quiet">{end ? `${begin} to ${end}` : `From ${begin}`}</span>
        </div>
      ))}
      <p class="quiet">The upright line is {today}.</p>
    </div>
  );
}
