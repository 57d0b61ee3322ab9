import * as t from 'io-ts';

/** A hold's number is the position of the event that placed it. */
export interface Hold {
  readonly hold: number;
  readonly message: string;
  readonly cause: string;
  /** The position of its release. */
  readonly released?: number;
}

export const isOpen = ({ released }: Hold): boolean => released === undefined;

export const HOLD_EVENTS = {
  /** The employee is not paid until this is released. */
  HoldPlaced: t.type({ message: t.string, cause: t.string }),
  /** A hold that is `undone` was never answered, so the same finding would place it again. */
  HoldReleased: t.intersection([t.type({ holds: t.array(t.number) }), t.partial({ undone: t.literal(true) })]),
};
