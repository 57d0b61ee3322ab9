import { fileSubject, LEDGER_SUBJECT, type Subject } from '../../domain/records/log/subjects.js';
import { inChunks } from '../core/long-results.js';
import type { LogReader } from '../core/ports.js';
import type { Task } from './verify-tasks.js';

const [EVENTS_IN_A_TASK, SUBJECTS_IN_A_TASK] = [2000, 32];
/** The last position is not yet known to be right, and could be any number. */
const MOST_STRETCHES = 1000;

function stretches(since: number, head: number): Task[] {
  const size = Math.max(EVENTS_IN_A_TASK, Math.ceil((head - since) / MOST_STRETCHES));
  return Array.from({ length: Math.ceil((head - since) / size) }, (_, index) => {
    const after = since + index * size;
    return { kind: 'chain', after, through: Math.min(after + size, head) };
  });
}

function subjectsAfter(log: LogReader, since: number): Subject[] {
  if (since === 0) return [...log.everySubject()];
  const subjects = new Set<Subject>();
  for (const { subject } of log.everyRecord(since)) subjects.add(subject);
  return [...subjects].sort();
}

/** The longest task comes first, so that the other thread has work meanwhile. The chain comes before what rests on it. */
export function ledgerTasks(log: LogReader, since: number, head: number): Task[] {
  const subjects = subjectsAfter(log, since).filter((subject) => subject !== LEDGER_SUBJECT);
  return [
    ...(since === 0 ? [{ kind: 'storage' } as const] : []),
    ...stretches(since, head),
    ...inChunks(subjects, SUBJECTS_IN_A_TASK).map((some) => ({ kind: 'subjects', subjects: some }) as const),
  ];
}

export const bankFileTasks = (log: LogReader, since: number): Task[] =>
  [false, true]
    .flatMap((looksBack) => log.records(fileSubject('nacha', looksBack), { recordedAfter: since }))
    .map(({ position }) => ({ kind: 'bank file', position }));
