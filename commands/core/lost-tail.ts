import type { LostTail } from '../../domain/records/log/integrity-events.js';
import { LEDGER_SUBJECT } from '../../domain/records/log/subjects.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import type { Cell, CellKey, StoredName } from '../../projections/cells.js';
import { WHOLE } from '../../projections/projection.js';
import type { CellReader, Heading, LogReader } from './ports.js';

const MARK: CellKey = { projection: 'head' as StoredName, part: WHOLE, subject: LEDGER_SUBJECT };

/** A cell that holds only the position of the last commit, so that one look-up tells whether the log has lost any. */
export const headMark = ({ position, recordedAt }: Pick<Heading, 'position' | 'recordedAt'>): Cell => ({
  ...MARK,
  state: 'null',
  folded: 1,
  since: recordedAt,
  enteredAt: recordedAt,
  position,
});

/** It reads every cell. */
export function lostTailOf(log: LogReader, cells: CellReader): LostTail | undefined {
  const [from, through] = [(log.lastRecord()?.position ?? 0) + 1, cells.highestCellPosition()];
  return through >= from ? { from, through } : undefined;
}

/** Cheap enough for every command. The cells are read only if the mark is not where the log ends. */
export const lostTailByMark = (log: LogReader, cells: CellReader): LostTail | undefined =>
  cells.cell(MARK)?.position === log.lastRecord()?.position ? undefined : lostTailOf(log, cells);

export const refuseLostTail = ({ from, through }: LostTail): Outcome<never> =>
  refuse(
    'lost-tail',
    `the log has lost its last events: the projections hold positions ${from} to ${through}, and this would wipe that evidence`,
    'keep a copy of the folder and restore a backup; to go on without those events, run rebuild --reason TEXT',
  );
