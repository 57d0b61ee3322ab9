import type { Connection } from '../../commands/core/connection.js';
import { readTime } from '../../commands/core/declarations.js';
import { withReader } from '../../commands/core/ports.js';
import type { ImportKind } from '../../commands/imports/import-file.js';
import { DEFAULT_TIME_ZONE } from '../../commands/init.js';
import type { EmployeeRow } from '../../commands/queries/show-employee.js';
import { addDays, dateOf, type IsoDate } from '../../domain/values/calendar/dates.js';
import { periodContaining, SCHEDULES, type Schedule } from '../../domain/values/calendar/pay-periods.js';
import { byText } from '../../domain/values/collections.js';
import { orThrow, RefusedError, refusal } from '../../domain/values/refusal.js';
import { readSheet } from '../files/sources.js';
import { connectTo, holdsLedger, initIn, inScratchFolder, type OpenOptions } from '../ledger/folder.js';
import { type Ledger, ledgerOn } from '../ledger/ledger.js';
import type { Plain } from '../ledger/plain.js';
import { type Replay, replayOf } from './replay.js';
import { computeActor, SCHEME_STEPS, SCHEMES } from './schemes.js';
import { STAFF, type Step, sampleFile } from './step.js';
import { correctionSteps, STORIES } from './stories.js';
import { timesheets } from './timesheets.js';

export interface DemoOptions {
  readonly dryRun?: boolean;
}

export interface DemoSummary {
  readonly employees: number;
  readonly computes: number;
  readonly position: number;
  readonly timeZone: string;
  readonly replay: Replay;
  readonly stories: typeof STORIES;
}

// The first checks fall in January 2025, the first of the run of years with shipped tax tables.
const FIRST_DAY = dateOf(2024, 12, 16);
const LAST_PERIOD_END = dateOf(2026, 12, 5);
const BONUS_DAY = '2025-12-12';
const INIT_KEY = 'demo init';

const OPENED = '2024-12-02T08:00';
/** The one insertion is recorded last. */
const INSERTED = { at: '2026-12-09T10:00', key: 'demo 2026-02-late-transfer.csv' };

async function storySteps(): Promise<Step[]> {
  const [, ...rows] = orThrow(await readSheet(sampleFile('story.csv'))).cells;
  return rows.map(([enteredAt = '', kind, file = '', insert, reason, actor = '']) => ({
    at: insert === 'Y' ? INSERTED.at : enteredAt,
    actor,
    run: (ledger) =>
      ledger.import({
        kind: kind as ImportKind,
        file: sampleFile(file),
        ...(insert === 'Y' && { enteredAt, insert: true }),
        reason,
        key: `demo ${file}`,
      }),
  }));
}

function* periodEnds(schedule: Schedule): Iterable<IsoDate> {
  for (
    let { end } = periodContaining(schedule, FIRST_DAY);
    end <= LAST_PERIOD_END;
    { end } = periodContaining(schedule, addDays(end, 1))
  )
    yield end;
}

async function allSteps(): Promise<Step[]> {
  let employees: readonly Plain<EmployeeRow>[] | undefined;
  const story = (await storySteps()).map(
    (step): Step => ({
      ...step,
      run(...given) {
        employees = undefined;
        return step.run(...given);
      },
    }),
  );
  const payroll = SCHEDULES.flatMap((cycle) =>
    [...periodEnds(cycle)].flatMap((periodEnd): Step[] => [
      {
        at: `${periodEnd}T18:00`,
        actor: STAFF.timekeeper,
        async run(ledger) {
          employees ??= (await ledger.showEmployee()).rows;
          const file = timesheets(employees, cycle, periodEnd);
          if (file.length > 0) await ledger.import({ kind: 'time', file, key: `demo time ${cycle} ${periodEnd}` });
        },
      },
      {
        at: `${periodEnd}T18:00`,
        actor: computeActor(cycle, periodEnd),
        computes: true,
        run: (ledger) => ledger.compute({ cycle, periodEnd, key: `demo compute ${cycle} ${periodEnd}` }),
      },
    ]),
  );
  const bonus: Step = {
    at: `${BONUS_DAY}T18:00`,
    actor: STAFF.payroll,
    computes: true,
    run: (ledger) => ledger.compute({ cycle: 'XX', periodEnd: BONUS_DAY, key: 'demo awards' }),
  };
  return [...story, ...payroll, bonus, ...correctionSteps(), ...SCHEME_STEPS].sort(byText(({ at }) => at));
}

/** A step is recorded at its own time, as it would have been then, and so is not backdated. */
function occasionOf({ at, actor }: Pick<Step, 'at' | 'actor'>): Pick<Connection, 'actor' | 'now'> {
  const instant = orThrow(readTime('the step', at, DEFAULT_TIME_ZONE));
  return { actor, now: () => instant };
}

async function checkIsDemo(ledger: Ledger, folder: string): Promise<void> {
  const { rows } = await ledger.history({ id: 'ledger', knownAt: 1 });
  if (!rows.some(({ data }) => data.key === INIT_KEY))
    throw new RefusedError(
      refusal('ledger-exists', `${folder} holds a ledger that is not the demo`, 'name a new folder with --ledger'),
    );
}

/** Every step has a key, so a second run adds nothing and an interrupted one carries on. */
export async function buildDemo(folder: string, { dryRun }: DemoOptions, options: OpenOptions): Promise<DemoSummary> {
  if (dryRun) return inScratchFolder((scratch, own) => buildDemo(scratch, {}, { ...options, ...own }));
  const quiet = { ...options, onProgress: undefined };
  if (!(await holdsLedger(folder, quiet)))
    await initIn(folder, { key: INIT_KEY }, quiet, occasionOf({ at: OPENED, actor: STAFF.admin }));
  const connection = connectTo(folder, quiet);
  const ledger = ledgerOn(connection);
  try {
    await checkIsDemo(ledger, folder);
    const steps = await allSteps();
    // A sample campus that an earlier release finished is left as it is.
    const isDone = withReader(connection.store.read(), (reader) => reader.closingWithKey(INSERTED.key));
    for (const [index, step] of isDone ? [] : steps.entries()) {
      const then = { ...connection, ...occasionOf(step), caller: step.caller };
      await step.run(ledgerOn(then), then);
      options.onProgress?.('Building the sample campus', index + 1, steps.length);
    }
    const { position, rows } = await ledger.showEmployee();
    const computes = steps.filter((step) => step.computes).length;
    return {
      employees: rows.length,
      computes,
      position,
      timeZone: ledger.settings.timeZone,
      replay: await replayOf(ledger),
      stories: [...STORIES, ...SCHEMES],
    };
  } finally {
    ledger.close();
  }
}
