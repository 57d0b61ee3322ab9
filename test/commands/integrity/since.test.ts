import { expect, test } from 'vitest';
import { addDays } from '../../../domain/values/calendar/dates.js';
import { cliOn } from '../../support/cli.js';
import { pathFor } from '../../support/files.js';
import { freshLedger, ID } from '../../support/ledger.js';
import { hireMany } from '../../support/service.js';
import { alter, alterRecord, sql } from '../../support/tampering.js';

async function checkpointed() {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-01-01' });
  await ledger.pay('MO', '2026-01-31');
  const since = pathFor();
  const { position } = await ledger.checkpoint({ out: since });
  await ledger.pay('MO', '2026-02-28');
  return { ledger, since, position };
}

test('only what is new is checked, and the rest is named', async () => {
  const { ledger, since, position } = await checkpointed();
  sql(ledger, "UPDATE events SET actor = 'nobody' WHERE position = 5");
  expect(await ledger.verify({ since })).toMatchObject({ ok: true, since: position, events: position + 3, pars: 1 });
  const { stdout } = await cliOn(ledger.folder).ok('verify', '--since', since);
  expect(stdout).toContain(`3 events after position ${position}`);
  expect(stdout).toContain(`Not checked: the hashes, PARs, bank files and findings through position ${position}`);
  expect((await ledger.verify()).firstBadPosition).toBe(5);
});

test.each([
  ['a new event', (at) => `UPDATE events SET actor = 'nobody' WHERE position = ${at + 1}`, 1],
  ["the checkpoint's own hash", (at) => `UPDATE events SET hash = '' WHERE position = ${at}`, 0],
  ['a lost tail', (at) => `DELETE FROM events WHERE position > ${at}`, 1],
])('it finds a fault in %s', async (_, tamper, after) => {
  const { ledger, since, position } = await checkpointed();
  sql(ledger, tamper(position));
  expect((await ledger.verify({ since })).problem).toMatchObject({ in: 'log', position: position + after });
});

test('it compares the states that new events changed, also after an insertion', async () => {
  const { ledger, since } = await checkpointed();
  const key = { projection: 'year-to-date', part: '2026', subject: `employee:${ID}` };
  const putBack = alter(ledger, key, ({ totals }) => Object.assign(totals, { total: '1.00' }));
  expect((await ledger.verify({ since })).problem.in).toBe('projections');
  putBack();
  await ledger.add(
    'distributions',
    { distribution: '11', rate: '5100' },
    { enteredAt: '2025-06-01', insert: true, reason: 'late' },
  );
  await ledger.pay('MO', '2026-03-31');
  expect(await ledger.verify({ since })).toMatchObject({ ok: true, pars: 2 });
});

test('after a long history it goes on from the stored balances, and still finds pay from altered ones', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { pay_schedule: 'BW', fica: 'E' }, distributions: [{ rate: '2000' }] });
  const pay = (turn) => ledger.pay('BW', addDays('2025-09-27', 14 * turn));
  for (let turn = 0; turn < 26; turn++) await pay(turn);
  const since = { content: JSON.stringify(await ledger.checkpoint()) };
  for (const turn of [26, 27]) await pay(turn);
  expect(await ledger.verify({ since })).toMatchObject({ ok: true, pars: 2 });
  const key = { projection: 'year-to-date', part: '2026', subject: `employee:${ID}` };
  alter(ledger, key, ({ totals }) => Object.assign(totals, { oasdi: '1.00' }));
  await pay(28);
  expect(await ledger.verify({ since })).toMatchObject({
    problem: { in: 'projections' },
    findings: [{ par: 29, input: 'oasdiBefore', recorded: '1.00' }],
  });
});

test('a ledger large enough for two threads gives every finding once, and the first fault of its chain', async () => {
  const ledger = await freshLedger();
  const ids = await hireMany(ledger, 1400);
  const altered = ids.filter((_, at) => at % 200 === 199);
  const putBack = altered.map((id) =>
    alterRecord(ledger, id, ({ elements }) => Object.assign(elements, { fica: 'N' })),
  );
  await ledger.pay('MO', '2026-01-31');
  for (const each of putBack) each();
  const { findings, pars, events } = await ledger.verify();
  expect([findings.map(({ employeeId }) => employeeId), pars, events]).toEqual([altered, 1400, await ledger.head()]);
  sql(ledger, "UPDATE events SET payload = '{}' WHERE position IN (4000, 6001)");
  expect(await ledger.verify()).toMatchObject({ events: 3999, firstBadPosition: 4000 });
});
