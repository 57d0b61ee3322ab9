import { traceOf } from '../../domain/forms/layouts/nacha-file.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { memoized } from '../../domain/values/collections.js';
import type { CommandContext } from '../core/declarations.js';
import type { BankEntry } from '../exports/bank-file.js';
import { BankFileContents, firstTraceOf } from '../exports/bank-file.js';
import type { Issued } from '../exports/issues.js';
import { issuesOf } from '../exports/issues.js';
import { makingOf } from '../exports/make-file.js';

export type SentEntry = BankEntry & { readonly file: number };

/** The entries of issued bank files, by trace number. A file is made again from the log when it is first asked of. */
export class SentEntries {
  private readonly issues: readonly Issued[];
  private readonly entriesOf = memoized(({ position: file, data }: Issued) => {
    const { current: view, settings, progress, vault } = this.context;
    const making = makingOf(data, { view, settings, progress }, vault);
    const contents = new BankFileContents(making);
    const entries = contents.batches().flatMap((batch) => batch.entries);
    const first = firstTraceOf(making, contents.issues, entries.length);
    const routing = rowsOf(making.view.tables, 'originator')[0]?.routing ?? '';
    return new Map(entries.map((entry, at): [string, SentEntry] => [traceOf(routing, first + at), { ...entry, file }]));
  });

  constructor(private readonly context: CommandContext) {
    this.issues = issuesOf(context.current, 'nacha');
  }

  /** Latest first. Files of the first edition each began at 1, so there may be several. */
  withTrace(trace: string): SentEntry[] {
    const sequence = Number(trace.slice(8));
    const mayHold = ({ data: { nextTrace, records } }: Issued): boolean =>
      nextTrace === undefined ? sequence <= records : sequence < nextTrace && sequence >= nextTrace - records;
    return this.issues
      .filter(mayHold)
      .flatMap((issue) => this.entriesOf(issue).get(trace) ?? [])
      .reverse();
  }
}
