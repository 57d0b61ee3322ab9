import type { Entry, EventType } from '../domain/records/log/events.js';

/** The part that a projection keeps when it does not divide a subject's state. */
export const WHOLE = '';

/**
 * A pure fold over one subject's events. State that grows with time is divided into parts (a year, a month),
 * so that neither a compute nor a read slows down as history lengthens.
 */
export interface Projection<State, Type extends EventType = EventType> {
  readonly name: string;
  /** Raise it when the fold or the state changes shape: stored projections then rebuild by themselves. */
  readonly version: number;
  readonly types: readonly Type[];
  readonly initial: State;
  /** A read of the past replays fewer events than this, 16 if it is not given. Changing it needs a new version. */
  readonly snapshotEvery?: number;
  /** The parts that an event changes. */
  partsOf(entry: Entry<Type>): readonly string[];
  fold(state: State, entry: Entry<Type>, part: string): State;
}

export const ONLY_WHOLE: readonly string[] = [WHOLE];

export const partsChangedBy = <S>(projection: Projection<S>, entry: Entry): readonly string[] =>
  projection.types.includes(entry.type) ? projection.partsOf(entry) : [];

/** Folds entries, which are in key order, into one part. */
export function foldPart<S>(
  projection: Projection<S>,
  part: string,
  entries: Iterable<Entry>,
  from: S = projection.initial,
): S {
  let state = from;
  for (const entry of entries)
    if (partsChangedBy(projection, entry).includes(part)) state = projection.fold(state, entry, part);
  return state;
}

/** Folds entries, which are in key order, into every part that they touch. */
export function foldParts<S>(projection: Projection<S>, entries: Iterable<Entry>): Map<string, S> {
  const states = new Map<string, S>();
  for (const entry of entries)
    for (const part of partsChangedBy(projection, entry))
      states.set(part, projection.fold(states.get(part) ?? projection.initial, entry, part));
  return states;
}
