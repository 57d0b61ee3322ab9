import { invariant } from '../../domain/values/refusal.js';
import type { Task } from '../core/readers/in-batches.js';
import { leaveLines } from './leave.js';
import { federalFigures, stateFigures, wageLines } from './quarter-figures.js';
import { employeeRows } from './run-report.js';

const TASKS: readonly Task<never, unknown>[] = [employeeRows, leaveLines, federalFigures, stateFigures, wageLines];

/** For the second thread, which is told only a name. */
export function taskNamed(name: string): Task<never, unknown> {
  const task = TASKS.find((each) => each.name === name);
  invariant(task, 'every task is listed');
  return task;
}
