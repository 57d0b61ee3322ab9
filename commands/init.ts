import * as E from 'fp-ts/lib/Either.js';
import type { Settings } from '../domain/records/log/events.js';
import { LEDGER_SUBJECT } from '../domain/records/log/subjects.js';
import type { Tables } from '../domain/records/tables/tables.js';
import { EPOCH, readZone } from '../domain/values/calendar/instants.js';
import { digits, textual } from '../domain/values/fields/columns.js';
import { refuse, refuseRows } from '../domain/values/refusal.js';
import { command, type Decision, type Result } from './core/declarations.js';
import { optional, value } from './core/parameters.js';
import { settingsOf } from './core/view.js';
import { loadTable } from './imports/table.js';

export const DEFAULT_CAMPUS = '03';
export const DEFAULT_TIME_ZONE = 'America/Los_Angeles';

export const INIT = {
  name: 'init',
  summary: 'Make a ledger with the shipped control tables',
  example: 'init --campus 04 --ledger ./los-angeles',
  role: 'admin',
  subsystem: 'SA',
  parameters: {
    campus: optional(value('NN', `the campus code (default ${DEFAULT_CAMPUS})`, digits(2))),
    timeZone: optional(
      value(
        'ZONE',
        `the zone of times written without an offset (default ${DEFAULT_TIME_ZONE})`,
        textual('a time zone', readZone),
      ),
    ),
  },
} as const;

export type Initialized = Settings & Result;

/** The settings to record come in the context, as they do for any command. */
export const init = command({
  ...INIT,
  *decide({ campus, timeZone }, { current, settings, shipped }): Decision<Initialized> {
    const existing = settingsOf(current.log);
    if (
      existing &&
      ((campus ?? existing.campus) !== existing.campus || (timeZone ?? existing.timeZone) !== existing.timeZone)
    )
      return refuse(
        'ledger-exists',
        `this is already the ledger of campus ${existing.campus} in ${existing.timeZone}`,
        'name another folder with --ledger',
      );
    if (existing) return E.right({ ...existing, warnings: [] });
    yield { subject: LEDGER_SUBJECT, type: 'LedgerCreated', data: settings };
    let tables: Tables = current.tables;
    for (const [table, sheet] of shipped()) {
      const load = loadTable(table, sheet, tables, settings.campus, Number(EPOCH.slice(0, 4)));
      if (load.findings.faults.length > 0) return refuseRows(sheet.name, load.findings.faults);
      for (const event of load.events) yield { ...event, enteredAt: EPOCH };
      tables = load.tables;
    }
    return E.right({ ...settings, warnings: [] });
  },
});
