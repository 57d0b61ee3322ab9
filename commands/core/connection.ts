import type { Caller } from '../../domain/records/access/grants.js';
import type { Settings } from '../../domain/records/log/events.js';
import { localDate } from '../../domain/values/calendar/instants.js';
import { PROJECTIONS_VERSION } from '../../projections/cells.js';
import type { CellReader, Heading, LogReader, Ports, Source } from './ports.js';
import { UnreadableEvent } from './records.js';
import type { TableCache } from './view.js';
import { View } from './view.js';

/** An open ledger. */
export interface Connection extends Ports {
  readonly settings: Settings;
  readonly tableCache: TableCache;
  /** Present when the request comes through the service. */
  readonly caller?: Caller;
}

export function headOf(log: LogReader): Heading | undefined {
  const head = log.lastRecord();
  if (head && head.type !== 'CommitClosed')
    throw new UnreadableEvent(head.position, 'the log ends there, inside a commit');
  return head;
}

export const projectionsAreCurrent = (cells: CellReader): boolean => cells.projectionsVersion() === PROJECTIONS_VERSION;

/** The ledger as it stands today. */
export const presentOf = ({ tableCache, settings, now }: Connection, reader: Source): View =>
  new View(reader, tableCache).on(() => localDate(now(), settings.timeZone));
