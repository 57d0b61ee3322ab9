import type { Connection } from '../../commands/core/connection.js';
import { issueFile } from '../../commands/exports/issue-file.js';
import type { ImportKind } from '../../commands/imports/import-file.js';
import type { EmployeeRow } from '../../commands/queries/show-employee.js';
import { addDays, dateOf, type IsoDate } from '../../domain/values/calendar/dates.js';
import { periodContaining, SCHEDULES, type Schedule } from '../../domain/values/calendar/pay-periods.js';
import { byText } from '../../domain/values/collections.js';
import { orThrow, RefusedError, refusal } from '../../domain/values/refusal.js';
import { readSheet } from '../files/sources.js';
import { connectTo, holdsLedger, initFolder, inScratchFolder, type OpenOptions } from '../ledger/folder.js';
import { type Ledger, ledgerOn, runCommand } from '../ledger/ledger.js';
import type { Plain } from '../ledger/plain.js';
import { type Replay, replayOf } from './replay.js';
import { type Step, sampleFile } from './step.js';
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

async function storySteps(ledger: Ledger, onEdbChange: () => void): Promise<Step[]> {
  const [, ...rows] = orThrow(await readSheet(sampleFile('story.csv'))).cells;
  return rows.map(([enteredAt = '', kind, file = '', insert, reason]) => ({
    at: insert === 'Y' ? '9999' : enteredAt,
    run() {
      onEdbChange();
      return ledger.import({
        kind: kind as ImportKind,
        file: sampleFile(file),
        enteredAt,
        insert: insert === 'Y',
        reason,
        key: `demo ${file}`,
      });
    },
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

async function stepsFor(ledger: Ledger, connection: Connection): Promise<Step[]> {
  let employees: readonly Plain<EmployeeRow>[] | undefined;
  const story = await storySteps(ledger, () => {
    employees = undefined;
  });
  const payroll = SCHEDULES.flatMap((cycle) =>
    Array.from(periodEnds(cycle), (periodEnd): Step => {
      const enteredAt = `${periodEnd}T18:00`;
      return {
        at: enteredAt,
        computes: true,
        async run() {
          employees ??= (await ledger.showEmployee({ asOf: enteredAt })).rows;
          const file = timesheets(employees, cycle, periodEnd);
          if (file.length > 0)
            await ledger.import({ kind: 'time', file, enteredAt, key: `demo time ${cycle} ${periodEnd}` });
          await ledger.compute({ cycle, periodEnd, enteredAt, key: `demo compute ${cycle} ${periodEnd}` });
        },
      };
    }),
  );
  const enteredAt = `${BONUS_DAY}T18:00`;
  const bonus: Step = {
    at: enteredAt,
    computes: true,
    run: () => ledger.compute({ cycle: 'XX', periodEnd: BONUS_DAY, enteredAt, key: 'demo awards' }),
  };
  return [
    ...story,
    ...payroll,
    bonus,
    ...correctionSteps(ledger, (given) => runCommand(connection, issueFile, given)),
  ].sort(byText(({ at }) => at));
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
  if (!(await holdsLedger(folder, quiet))) await initFolder(folder, { key: INIT_KEY }, quiet);
  const connection = connectTo(folder, quiet);
  const ledger = ledgerOn(connection);
  try {
    await checkIsDemo(ledger, folder);
    const steps = await stepsFor(ledger, connection);
    for (const [index, step] of steps.entries()) {
      await step.run();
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
      stories: STORIES,
    };
  } finally {
    ledger.close();
  }
}
