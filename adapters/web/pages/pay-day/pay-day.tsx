import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { PayDayRow } from '../../../../commands/queries/attention/pay-days.js';
import type { Reconciliation } from '../../../../commands/reports/reconcile.js';
import { useGlossary } from '../../client/codes.js';
import { counted, dollars, grouped, inDays, sentence } from '../../client/format.js';
import { useAction, useQuery } from '../../client/loading.js';
import { go, param, time, to } from '../../client/route.js';
import { useSession } from '../../client/session.js';
import { Badge, type Tone } from '../../parts/badge.js';
import { Exceptions, useComputeRun, Verdict } from '../../parts/compute-run.js';
import { ControlTotals } from '../../parts/control-totals.js';
import { CycleChoice } from '../../parts/cycle-choice.js';
import { Choice, Field, Form, useDraft } from '../../parts/fields.js';
import { Heading, Panel } from '../../parts/layout.js';
import { obstaclesOf, Stage } from '../../parts/pay-day-stage.js';
import { Empty, Loaded } from '../../parts/states.js';
import { Working } from '../../parts/working.js';
import { LoadFile } from '../load-file.js';
import { RunRetro } from '../run-retro.js';
import { Issue, Reconcile } from './closing-steps.js';

type State = readonly [tone: Tone, text: string] | false | undefined;

const Step = ({
  title,
  state,
  children,
}: {
  title: string;
  state?: State;
  children: ComponentChildren;
}): JSX.Element => (
  <li class={state ? state[0] : undefined}>
    <section aria-label={title}>
      <Panel title={title} beside={state && <Badge tone={state[0]}>{state[1]}</Badge>}>
        {children}
      </Panel>
    </section>
  </li>
);

function RetroFirst({ recorded }: { recorded: () => void }): JSX.Element | null {
  const rows = useQuery('showOutstandingRetro', { limit: 200 }).value?.rows ?? [];
  const [hasRun, setHasRun] = useState(false);
  if (!hasRun && !rows.some(({ stage }) => stage === 'to run')) return null;
  return (
    <>
      <h3>Retro</h3>
      <p>Backdated changes touch periods that are paid. Run retro first, and a compute pays the differences.</p>
      <RunRetro
        recorded={() => {
          setHasRun(true);
          recorded();
        }}
      />
      <h3>This pay day</h3>
    </>
  );
}

function Steps({ day }: { day: PayDayRow }): JSX.Element {
  const { isOperator } = useSession();
  const { cycle, periodEnd, waiting, run, paid, net, stage } = day;
  const [terms, setTerms] = useState({ checkDate: '', reason: '' });
  const compute = useComputeRun({ cycle, periodEnd, ...terms });
  const books = useAction<Reconciliation>();
  const { preview, real } = compute;
  const outcome = real.value ?? preview.value;
  // What tied before a compute says nothing of the books after it.
  useLayoutEffect(books.clear, [real.value]);
  const set = (field: keyof typeof terms) => (value: string) => {
    compute.clear();
    setTerms({ ...terms, [field]: value });
  };
  const loading = (
    <Step title="Load" state={['plain', `${counted(waiting, 'transaction')} waiting`]}>
      <p>
        Salaries need no entry. Load the hours worked, leave taken and anything extra, and any late changes to records.
      </p>
      <LoadFile kind="time" recorded={compute.clear} />
    </Step>
  );
  if (!isOperator)
    return (
      <ol class="steps">
        {loading}
        <Step title="The campus does the rest">
          <p>The payroll office reviews the exceptions, computes, reconciles and issues the pay.</p>
        </Step>
      </ol>
    );
  const notes = outcome && outcome.warnings.length + outcome.activeUnpaid.length;
  const later = <Empty>This follows the compute.</Empty>;
  return (
    <ol class="steps">
      {loading}
      <Step
        title="Review exceptions"
        state={notes !== undefined && (notes > 0 ? ['warn', `${grouped(notes)} to look at`] : ['good', 'No warnings'])}
      >
        <RetroFirst recorded={compute.clear} />
        <Form disabled={preview.busy || real.busy} submit={compute.startPreview}>
          <Field label="Check date, if not the calendar's" type="date" value={terms.checkDate} set={set('checkDate')} />
          <Field label="Reason for the compute" value={terms.reason} set={set('reason')} />
          <button type="submit" class={outcome || run ? undefined : 'primary'}>
            Preview
          </button>
        </Form>
        <Working action={preview} />
        {outcome && <Exceptions of={outcome} preview={!real.value} />}
      </Step>
      <Step title="Compute" state={run !== null && ['good', `${grouped(paid ?? 0)} paid`]}>
        {run !== null && (
          <p>
            This period has paid {dollars(net ?? '0.00')} net so far.{' '}
            <a href={to(`computes/${run}`)}>See the compute</a>. Running it again pays only those who are still unpaid.
          </p>
        )}
        {outcome && outcome.paid > 0 && <ControlTotals of={outcome} folded />}
        {outcome ? <Verdict of={compute} /> : run === null && <Empty>Preview first, and read its exceptions.</Empty>}
        <Working action={real} />
      </Step>
      <Step title="Reconcile" state={books.value && (books.value.ok ? ['good', 'Ties'] : ['bad', 'Does not tie'])}>
        {paid ? <Reconcile day={day} books={books} /> : later}
      </Step>
      <Step title="Issue" state={stage === 'issued' && day.file !== null && ['good', 'Issued']}>
        {paid ? <Issue day={day} books={books} /> : later}
      </Step>
    </ol>
  );
}

const addressOf = ({ cycle, periodEnd }: { cycle: string; periodEnd: string }): string =>
  to('pay-day', { cycle, periodEnd });

function Chooser({ coming, chosen }: { coming: readonly PayDayRow[]; chosen: PayDayRow | undefined }): JSX.Element {
  const glossary = useGlossary();
  const [cycle, setCycle] = useDraft(chosen?.cycle ?? 'MO');
  const [periodEnd, setPeriodEnd] = useDraft(chosen?.periodEnd);
  const listed = !chosen || coming.some((day) => addressOf(day) === addressOf(chosen)) ? coming : [chosen, ...coming];
  const nameOf = (day: PayDayRow): string =>
    `${day.checkDate}: ${sentence(glossary.wordsFor({ field: 'cycle' }, day.cycle) ?? day.cycle)}, to ${day.periodEnd}`;
  return (
    <div class="panel">
      <div class="row actions">
        {chosen && (
          <>
            <Choice
              label="Pay day"
              value={addressOf(chosen)}
              set={go}
              among={listed.map((day) => [addressOf(day), nameOf(day)])}
            />
            <p>
              <Stage {...chosen} /> Checks are dated {chosen.checkDate}, {inDays(chosen.daysLeft)}.{' '}
              {obstaclesOf(chosen).map((text) => (
                <Badge tone="bad">{text}</Badge>
              ))}
            </p>
          </>
        )}
      </div>
      <details open={!chosen}>
        <summary>Another period</summary>
        <Form submit={() => go(addressOf({ cycle, periodEnd }))}>
          <CycleChoice value={cycle} set={setCycle} />
          <Field label="Period end" type="date" required value={periodEnd} set={setPeriodEnd} />
          <button type="submit">Open</button>
        </Form>
      </details>
    </div>
  );
}

function Guide(): JSX.Element {
  const [cycle, periodEnd] = [param('cycle'), param('periodEnd')];
  const coming = useQuery('showPayDays');
  const rows = coming.value?.rows ?? [];
  const first =
    rows.find(({ stage, daysLeft }) => stage !== 'issued' && (stage !== 'to issue' || daysLeft >= 0)) ?? rows[0];
  // The address takes the period, so that the page stays with it once it is paid.
  useLayoutEffect(() => {
    if (!periodEnd && first) go(addressOf(first), true);
  });
  return periodEnd ? (
    <Chosen key={`${cycle} ${periodEnd}`} cycle={cycle} periodEnd={periodEnd} coming={rows} />
  ) : (
    <Loaded load={coming}>{() => !first && <Chooser coming={[]} chosen={undefined} />}</Loaded>
  );
}

function Chosen({
  coming,
  ...period
}: {
  cycle: string | undefined;
  periodEnd: string;
  coming: readonly PayDayRow[];
}): JSX.Element {
  const day = useQuery('showPayDays', period);
  return (
    <Loaded load={day}>
      {({ rows: [row] }) =>
        row && (
          <>
            <Chooser coming={coming} chosen={row} />
            <Steps day={row} />
          </>
        )
      }
    </Loaded>
  );
}

export function PayDay(): JSX.Element {
  const { asOf, knownAt } = time();
  const { mayLoad } = useSession();
  return (
    <>
      <Heading kind="Pay day">
        From the time sheets to the bank, in order. Nothing is recorded until you confirm it.
      </Heading>
      {!mayLoad ? (
        <Empty>This needs an operator's token.</Empty>
      ) : asOf || knownAt ? (
        <Empty>Work is recorded in the present. Return there to run a pay day.</Empty>
      ) : (
        <Guide />
      )}
    </>
  );
}
