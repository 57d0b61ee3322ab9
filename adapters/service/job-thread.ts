import type { Worker } from 'node:worker_threads';
import type { Caller } from '../../domain/records/access/grants.js';
import { type Refusal, RefusedError } from '../../domain/values/refusal.js';
import type { OpenOptions } from '../ledger/folder.js';
import { startThread } from '../threads/start-thread.js';
import type { JobInput, JobName, JobOutput } from './jobs.js';
import type { Work } from './status.js';

export interface ThreadData {
  readonly folder: string;
  readonly options: Omit<OpenOptions, 'onProgress'>;
}

export interface JobRequest {
  readonly id: number;
  readonly caller: Caller | undefined;
  readonly name: JobName;
  readonly input: readonly unknown[];
}

export interface JobReply {
  readonly id: number;
  /** With this, the job is still running. */
  readonly work?: Work;
  /** And with this, which is as much of its output as can be used already. */
  readonly early?: unknown;
  readonly output?: unknown;
  readonly refusal?: Refusal;
  readonly error?: unknown;
}

/** A thread with its own connection to the ledger. It starts when first needed, and again if it has died. */
export class JobThread {
  private worker: Worker | undefined;
  private lastId = 0;
  private readonly waiting = new Map<number, (reply: JobReply) => void>();
  private readonly running = new Set<Promise<JobReply>>();
  private readonly work = new Map<number, Work & { readonly caller: string | undefined }>();

  constructor(private readonly data: ThreadData) {}

  run<N extends JobName>(caller: Caller | undefined, name: N, ...input: JobInput<N>): Promise<JobOutput<N>> {
    return this.follow(caller, name, input, () => undefined);
  }

  async follow<N extends JobName>(
    caller: Caller | undefined,
    name: N,
    input: JobInput<N>,
    onEarly: (early: JobOutput<N>) => void,
  ): Promise<JobOutput<N>> {
    this.worker ??= this.start();
    const id = ++this.lastId;
    this.worker.postMessage({ id, caller, name, input } satisfies JobRequest);
    const replied = new Promise<JobReply>((resolve) =>
      this.waiting.set(id, (reply) => {
        if (reply.work) this.work.set(id, { ...reply.work, caller: caller?.name });
        else if (reply.early) onEarly(reply.early as JobOutput<N>);
        else resolve(reply);
      }),
    );
    this.running.add(replied);
    const { output, refusal, error } = await replied;
    this.running.delete(replied);
    this.waiting.delete(id);
    this.work.delete(id);
    if (refusal) throw new RefusedError(refusal);
    if (error) throw error;
    return output as JobOutput<N>;
  }

  workOf({ name }: Caller): Work[] {
    return [...this.work.values()].flatMap(({ caller, ...work }) => (caller === name ? work : []));
  }

  /** Lets what has begun finish, even if its caller has gone. */
  async close(): Promise<void> {
    while (this.running.size > 0) await Promise.all(this.running);
    const { worker } = this;
    if (worker) await new Promise((resolve) => worker.once('exit', resolve).postMessage('close'));
  }

  private start(): Worker {
    let cause: unknown = new Error('a worker thread ended');
    return startThread('service/job-worker', { workerData: this.data })
      .on('message', (reply: JobReply) => this.waiting.get(reply.id)?.(reply))
      .on('error', (error) => {
        cause = error;
      })
      .on('exit', () => {
        this.worker = undefined;
        for (const [id, settle] of this.waiting) settle({ id, error: cause });
      });
  }
}
