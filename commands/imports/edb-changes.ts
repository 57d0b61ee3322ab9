import * as E from 'fp-ts/lib/Either.js';
import { type Fault, refuse, refuseRows } from '../../domain/values/refusal.js';
import type { CommandContext, Decision } from '../core/declarations.js';
import { refuseOutOfOrder } from '../core/stamp-guard.js';
import { type DecidedBatch, EdbBatch, type EdbFile, EdbImport } from './edb-batch.js';
import type { Imported, Review } from './result.js';
import { SharedSecrets } from './shared-secrets.js';

export function* decidedInTurn(run: EdbImport): Iterable<DecidedBatch> {
  for (let index = 0; index < run.file.batches; index++) yield new EdbBatch(run, index).decide();
}

/** Passes on the events of each batch until one has a fault, and gathers what they all found. */
export function* recordEdbChanges(
  file: EdbFile,
  insert: boolean,
  context: CommandContext,
  decide: (run: EdbImport) => Iterable<DecidedBatch> = decidedInTurn,
): Decision<Imported> {
  if (insert && !context.reason) return refuse('bad-value', '--insert needs a reason', 'say why with --reason');
  const [misread, faults, warnings, tooEarly]: [Fault[], Fault[], Fault[], Fault[]] = [[...file.faults], [], [], []];
  const review: Review[] = [];
  const secrets = new SharedSecrets(context);
  let [done, changed] = [0, 0];
  for (const batch of decide(new EdbImport(file, insert, context))) {
    append(misread, batch.reading.faults);
    append(file.warnings ?? [], batch.reading.warnings);
    append(faults, batch.faults);
    append(warnings, batch.warnings);
    append(tooEarly, batch.tooEarly);
    append(review, batch.review);
    secrets.add(batch.secrets);
    if (misread.length + faults.length + tooEarly.length === 0) yield* batch.events;
    changed += batch.changed;
    done += batch.rows;
    context.progress(`Importing ${file.kind}`, done, file.rows);
  }
  if (done < file.rows) context.progress(`Importing ${file.kind}`, file.rows, file.rows);
  secrets.check(faults, warnings);
  if (misread.length + faults.length > 0) return refuseRows(file.name, [...misread, ...faults, ...tooEarly]);
  if (tooEarly.length > 0) return refuseOutOfOrder(tooEarly);
  return E.right({ kind: file.kind, rows: file.rows, changed, warnings, ...(insert && { review }) });
}

/** A spread would overflow the stack, were a batch to have very many. */
function append<T>(all: T[], more: readonly T[]): void {
  for (const each of more) all.push(each);
}
