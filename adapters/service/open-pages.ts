import type { Rest, Shelf } from '../../commands/core/paging.js';

/** Each holds a reader, and an old reader keeps SQLite's journal from being reused. */
const [MOST, KEPT_MS] = [4, 30_000];

/** The answers whose next page may be asked for soon. */
export class OpenPages implements Shelf {
  private readonly kept = new Map<string, { rest: Rest; timer: NodeJS.Timeout }>();

  take(name: string): Rest | undefined {
    const found = this.kept.get(name);
    this.kept.delete(name);
    clearTimeout(found?.timer);
    return found?.rest;
  }

  put(name: string, rest: Rest): void {
    this.take(name)?.close();
    const [oldest = ''] = this.kept.keys();
    if (this.kept.size === MOST) this.take(oldest)?.close();
    this.kept.set(name, { rest, timer: setTimeout(() => this.take(name)?.close(), KEPT_MS).unref() });
  }
}
