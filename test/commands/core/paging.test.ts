import * as E from 'fp-ts/lib/Either.js';
import { expect, onTestFinished, test } from 'vitest';
import { connectTo } from '../../../adapters/ledger/folder.js';
import { OpenPages } from '../../../adapters/service/open-pages.js';
import { askPage } from '../../../commands/core/paging.js';
import { orThrow } from '../../../domain/values/refusal.js';
import { freshLedger } from '../../support/ledger.js';

async function counting() {
  const ledger = await freshLedger();
  const connection = { ...connectTo(ledger.folder), caller: { name: 'a', role: 'auditor', departments: null } };
  onTestFinished(() => connection.store.close());
  const made = [];
  function* rows() {
    for (let row = 0; row < 7; row++) yield made.push(row) && row;
  }
  const query = { name: 'count', role: 'auditor', subsystem: 'HD', parameters: {}, ask: () => E.right(rows()) };
  const page = (shelf, cursor, room) => askPage(connection, query, { limit: 3, cursor }, { shelf, room });
  async function all(shelfOf, room) {
    const pages = [];
    do pages.push(orThrow(await page(shelfOf(), pages.at(-1)?.next, room)));
    while (pages.at(-1).next);
    return pages.map((each) => each.rows.join(''));
  }
  return { ledger, made, page, all };
}

test('any query goes on from its cursor without making a row twice', async () => {
  const [{ made, all }, shelf] = [await counting(), new OpenPages()];
  expect([await all(() => shelf), made]).toEqual([
    ['012', '345', '6'],
    [0, 1, 2, 3, 4, 5, 6],
  ]);
});

test('a cursor holds after its answer was closed, and a page is cut to its room', async () => {
  const { all } = await counting();
  const within = (bytes) => all(() => new OpenPages(), { bytes, sizeOf: (json) => json.length });
  expect([await within(100), await within('[0,1]'.length), await within(1)]).toEqual([
    ['012', '345', '6'],
    ['01', '23', '45', '6'],
    [...'0123456'],
  ]);
});

test('an answer that is kept open still obeys a switch', async () => {
  const [{ ledger, page }, shelf] = [await counting(), new OpenPages()];
  const { next } = orThrow(await page(shelf));
  await ledger.disableSubsystem({ subsystem: 'HD' });
  expect((await page(shelf, next)).left.code).toBe('subsystem-disabled');
});
