import { userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { bankFile, bankingLedger } from '../../support/bank.js';
import { exported } from '../../support/files.js';
import { refusalOf } from '../../support/ledger.js';
import { served, tokenFor } from '../../support/service.js';

const CHECK_DATE = '2026-01-30';
const JANUARY = { month: '2026-01' };

async function sent() {
  const ledger = await bankingLedger();
  await ledger.pay('MO', '2026-01-31', { checkDate: CHECK_DATE, enteredAt: CHECK_DATE });
  return [ledger, await bankFile(ledger, CHECK_DATE)];
}

const fetchesIn = async (ledger) =>
  (await ledger.history({ id: 'access:secrets' })).rows.map(({ type, actor, reason, data }) => ({
    ...{ type, actor, reason },
    ...data,
  }));

test('each way to an issued bank file is recorded, and answers as it did', async () => {
  const [ledger, { id, text, position }] = await sent();
  const token = await tokenFor(ledger, 'operator');
  const byId = await ledger.export({ id, out: `${ledger.folder}/again`, reason: 'the bank asked' });
  expect(byId).toMatchObject({ status: 'unchanged', position, result: { id, events: 0, warnings: [] } });
  expect(await bankFile(ledger, CHECK_DATE)).toMatchObject({ status: 'unchanged', id, text });
  const { body } = await (await served(ledger.folder)).as(token).call(`/v1/files/${id}`);
  expect(body).toBe(text);
  const fetched = { type: 'FileFetched', file: id, name: 'nacha', actor: userInfo().username, reason: null };
  expect(await fetchesIn(ledger)).toEqual([
    { ...fetched, reason: 'the bank asked' },
    fetched,
    { ...fetched, actor: 'operator' },
  ]);
});

test('a fetch between two askings does not make a second issue', async () => {
  const [ledger] = await sent();
  const { id, text } = await exported(ledger, 'ucrs', { ...JANUARY, key: 'once' });
  const again = [{ id }, { ...JANUARY, key: 'once' }, JANUARY, JANUARY];
  for (const asked of again) expect(await exported(ledger, 'ucrs', asked)).toMatchObject({ id, text });
  expect((await fetchesIn(ledger)).map(({ file }) => file)).toEqual([id, id, id, id]);
});

test('nothing is recorded where no secret is handed out', async () => {
  const [ledger, bank] = await sent();
  const { id } = await exported(ledger, 'general-ledger', JANUARY);
  const head = await ledger.head();
  await exported(ledger, undefined, { id });
  await exported(ledger, 'nacha', { checkDate: CHECK_DATE, masked: true });
  await ledger.export({ name: 'nacha', checkDate: CHECK_DATE, dryRun: true });
  expect((await refusalOf(exported(ledger, 'ucrs', { id: bank.id }))).code).toBe('bad-value');
  expect(await ledger.head()).toBe(head);
});
