import type { IsoDate } from '../../values/calendar/dates.js';
import { byText } from '../../values/collections.js';

/** One value of a field, from a day until the next step. */
export interface Step {
  readonly from: IsoDate;
  readonly value: string | null;
  /** Of the entry that set it. Zero for the value that the field had before it was first dated. */
  readonly position: number;
  /** The ledger chose the day, since the change gave none. */
  readonly implied?: true | undefined;
}

/** The fields whose value depends on the day, named as in a diff: `paySchedule`, `appointments.10.rateCode`. */
export type Timelines = Readonly<Record<string, readonly Step[]>>;

export const EMPLOYEE_TERMS: readonly string[] = ['paySchedule'];
export const APPOINTMENT_TERMS: readonly string[] = ['rateCode', 'timeCode', 'withoutSalary'];

export const withStep = (steps: readonly Step[], step: Step): Step[] =>
  [...steps.filter(({ from }) => from !== step.from), step].sort(byText(({ from }) => from));

export const stepOn = (steps: readonly Step[] | undefined, date: IsoDate): Step | undefined =>
  steps?.findLast(({ from }) => from <= date);

/** A change that gave no day shows at once, as it was entered. */
export const stepShown = (steps: readonly Step[] | undefined, today: IsoDate): Step | undefined =>
  steps?.findLast(({ from, implied }) => from <= today || implied);
