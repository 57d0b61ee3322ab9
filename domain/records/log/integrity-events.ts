import * as t from 'io-ts';
import { nullableText } from '../../values/codecs.js';

/** A value that was used or stored, beside the one that the log gives. Null where a side has none. */
const Difference = t.type({ input: t.string, recorded: nullableText, logged: nullableText });
export type Difference = t.TypeOf<typeof Difference>;

/** Stored state that was not what a replay gives. A `stray` is one that no event accounts for. */
const AlteredCell = t.type({
  projection: t.string,
  part: t.string,
  subject: t.string,
  snapshot: t.boolean,
  was: t.keyof({ changed: null, missing: null, stray: null }),
  differences: t.array(Difference),
});
export type AlteredCell = t.TypeOf<typeof AlteredCell>;

/** Positions that the projections had reached, and the log no longer had. */
const LostTail = t.type({ from: t.number, through: t.number });
export type LostTail = t.TypeOf<typeof LostTail>;

export const INTEGRITY_EVENTS = {
  /** `altered` counts the cells, of which `cells` may hold only the first. */
  ProjectionsMended: t.type({ lostTail: t.union([LostTail, t.null]), altered: t.number, cells: t.array(AlteredCell) }),
  /** The bank file at the position `file` was made from the log alone, since these were not as the log had them. */
  AccountsFoundAltered: t.type({ file: t.number, cells: t.array(AlteredCell) }),
  /** The positions of findings that an admin has looked into. The reason is the commit's. */
  FindingsAcknowledged: t.type({ positions: t.array(t.number) }),
  /** An issued file was made again, with its secrets open. */
  FileFetched: t.type({ file: t.number, name: t.string }),
};
