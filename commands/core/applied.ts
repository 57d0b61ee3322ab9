import type { Subject } from '../../domain/records/log/subjects.js';
import { processSubject } from '../../domain/records/log/subjects.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { groupBy } from '../../domain/values/collections.js';
import type { Fault } from '../../domain/values/refusal.js';
import type { CommandContext, NewEvent } from './declarations.js';
import { inChunks } from './long-results.js';
import { standingEntries } from './undone.js';
import type { View } from './view.js';

const ITEMS_IN_AN_EVENT = 5000;

type Terms = Readonly<Record<string, string>>;

/** What a process has already dealt with, which is what makes it safe to run twice. */
export class Applied {
  /** The terms of earlier runs that have this identity and other details. */
  readonly otherTerms: readonly Terms[];
  private readonly subject: Subject;
  private readonly terms: Terms;
  private readonly before: ReadonlyMap<string, readonly { readonly recordedAt: Instant }[]>;
  private readonly added: string[] = [];

  /** A run is the same as another when both its identity and its details are. */
  constructor(view: View, identity: Terms, details: Terms = {}) {
    this.subject = processSubject(...Object.values(identity));
    this.terms = { ...identity, ...details };
    const runs = groupBy(standingEntries(view, this.subject, ['ProcessApplied']), ({ data }) =>
      JSON.stringify(data.terms),
    );
    const items = runs
      .get(JSON.stringify(this.terms))
      ?.flatMap(({ data, recordedAt }) => data.items.map((item) => ({ item, recordedAt })));
    this.before = groupBy(items ?? [], ({ item }) => item);
    runs.delete(JSON.stringify(this.terms));
    this.otherTerms = Array.from(runs.values(), ([{ data }]) => data.terms);
  }

  has(item: string): boolean {
    return this.before.has(item);
  }

  /** The commits that dealt with an item, by the time that each was recorded. */
  commitsWith(item: string): Instant[] {
    return this.before.get(item)?.map(({ recordedAt }) => recordedAt) ?? [];
  }

  add(item: string): void {
    this.added.push(item);
  }

  events(): NewEvent[] {
    const { subject, terms } = this;
    return inChunks(this.added, ITEMS_IN_AN_EVENT).map((items) => ({
      subject,
      type: 'ProcessApplied',
      data: { terms, items },
    }));
  }
}

export const REPEATED: Fault = {
  cause: 'the same request has been recorded before, and is not recorded again',
  remedy: 'if it is meant a second time, give a new --key',
};

/** For a request that nothing but its content identifies: its mark, or nothing if it is a repeat without a new key. */
export function markOnce(
  process: string,
  content: unknown,
  { current, vault, key }: CommandContext,
): NewEvent[] | undefined {
  const text = JSON.stringify(content);
  const markOf = (keyId: string): Applied =>
    new Applied(current, { process, digest: vault.digest(text, keyId).slice(0, 32) });
  if (key === undefined && vault.keyIds.some((keyId) => markOf(keyId).has(process))) return undefined;
  const applied = markOf(vault.keyId);
  applied.add(process);
  return applied.events();
}
