import type { Issue } from '../../domain/records/log/file-events.js';
import { monthAt } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate } from '../../domain/values/calendar/instants.js';
import type { Sealed } from '../../domain/values/codecs.js';
import { derived, earlier } from '../../domain/values/collections.js';
import { invariant, orThrow, refuse } from '../../domain/values/refusal.js';
import type { QueryContext } from '../core/declarations.js';
import { keyInForce } from '../core/keys.js';
import type { StartFile, Vault } from '../core/ports.js';
import { EXPORTS, type ExportName } from './catalog.js';
import { editionOf } from './editions.js';
import type { Export, Making, Summary, Terms } from './export.js';

type Context = Pick<QueryContext, 'view' | 'settings' | 'progress'>;

export const exportOf = ({ name }: Pick<Issue, 'name'>): Export =>
  EXPORTS[name as ExportName] ??
  orThrow(refuse('newer-format', `this release cannot make ${name}`, 'upgrade payledger'));

/** Without a vault, secrets are written as stars. */
export function makingOf(terms: Terms, { view, settings, progress }: Context, vault: Vault | undefined): Making {
  const timeOf = ({ asOf, createdAt, period }: Terms): Pick<Making, 'today' | 'month'> => {
    const today = localDate(earlier(createdAt as Instant, (asOf as Instant | null) ?? undefined), settings.timeZone);
    return { today, month: monthAt(period && period.length > 4 ? period : today) };
  };
  const viewOf: Making['viewOf'] = (issue, base = view) => {
    const { today, month } = timeOf(issue);
    const day = issue.period && issue.period.length > 4 ? month.end : today;
    return base
      .narrowed({ asOf: (issue.asOf as Instant | null) ?? undefined, knownAt: issue.position })
      .shaped((employee) => editionOf(issue).recordOn(employee, day));
  };
  // A bank file looks at an account several times before it writes it.
  const opened = derived((sealed: Sealed) => (vault ? vault.open(sealed) : '*********'));
  const open: Making['open'] = (sealed) => {
    const plain = sealed && opened(sealed);
    invariant(!sealed || plain !== undefined, "the ledger's key opens what it sealed");
    return plain;
  };
  return {
    view: viewOf(terms),
    viewOf,
    settings,
    progress,
    period: terms.period ?? '',
    ...timeOf(terms),
    createdAt: terms.createdAt as Instant,
    edition: editionOf(terms),
    terms,
    open,
  };
}

export interface Made extends Summary, Pick<Issue, 'digest' | 'bytes' | 'records'> {
  readonly sha256: string;
}

/** Streams a file into a draft. A digest is keyed where an SSN could otherwise be guessed from it. */
export function makeFile(terms: Terms, context: Context, vault: Vault | undefined, draft: StartFile): Made {
  const file = exportOf(terms);
  const records = file.records(makingOf(terms, context, vault));
  const output = draft(file.csv ? 'utf8' : 'latin1');
  let [step, count] = [records.next(), 0];
  for (; !step.done; step = records.next(), count++) output.write(step.value);
  const { sha256, bytes } = output.end();
  const { keyId } = keyInForce(context.view.log, context.settings.keyId, terms.position);
  return {
    ...step.value,
    sha256,
    bytes,
    records: count,
    digest: file.secrets && vault ? vault.digest(sha256, keyId) : sha256,
  };
}
