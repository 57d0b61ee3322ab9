import { constants, getPriority, setPriority } from 'node:os';

/**
 * Lets the thread that answers requests go first when the cores are busy. Only on Linux is a priority the thread's
 * own, and the threads that this one starts inherit it.
 */
export function yieldToRequests(): void {
  if (process.platform === 'linux') setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
}
