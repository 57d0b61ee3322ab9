import { join } from 'node:path';
import { someEmployee } from './campus.mjs';
import { BIN, must, onLedger } from './ledger.mjs';
import { started } from './service.mjs';
import { median, timed } from './timing.mjs';

/** A raise for everyone; and for one in a hundred each, another account and a separation. */
export const midYear = onLedger(async (ledger, { size }) => {
  const enteredAt = '2026-06-28';
  const some = (from, row) =>
    Array.from({ length: Math.ceil(size / 100) }, (_, n) => ({
      employee_id: someEmployee(size, from + 2 * n),
      ...row(n),
    }));
  await ledger.rangeAdjust({ unit: 'SX', percent: '3', effective: '2026-07-01', enteredAt });
  const accounts = some(0, (n) => ({ routing: '990000013', account: `5550${n}`, prenote: 'N' }));
  await ledger.import({ kind: 'bank', file: accounts, enteredAt });
  await ledger.import({ kind: 'employees', file: some(1, () => ({ separation_date: '2026-12-15' })), enteredAt });
  return {};
});

/** What an office enters in a week, unstamped. Gives the time before it. */
export const lastWeek = onLedger(async (ledger, { size }) => {
  const from = new Date().toISOString();
  for (let turn = 0; turn < 50; turn++) {
    const employee_id = someEmployee(size, turn);
    await ledger.import({ kind: 'employees', file: [{ employee_id, address: `${turn} Sample St`, zip: '90000' }] });
    await ledger.import({ kind: 'bank', file: [{ employee_id, routing: '990000013', account: `7770${turn}` }] });
  }
  return { from };
});

export const tests = onLedger(async (ledger, { asked }) => {
  const counts = {};
  const { ms } = await timed(async () => {
    for await (const { test } of ledger.stream.audit(asked)) counts[test] = (counts[test] ?? 0) + 1;
  });
  return { ms, counts };
});

/** Pages of 100 changes over HTTP: the median of five, or for `onward` of the twenty that follow the first. */
export const pages = onLedger(async (ledger, { folder, size, from }) => {
  const grant = async (name, more) => (await ledger.createToken({ name, role: 'auditor', ...more })).result.token;
  const [whole, limited] = [await grant('whole'), await grant('limited', { department: ['100100'] })];
  const serve = [BIN, 'serve', '--port', '0', '--ledger', folder];
  const server = await started(process.execPath, serve, 'stdout', /(http:\S+)\n/);
  const get = async (path, token = whole) => {
    const response = await fetch(server.found + path, { headers: { authorization: `Bearer ${token}` } });
    must(response.ok, `${path} answers`);
    return { rows: (await response.json()).length, next: /<(.*)>/.exec(response.headers.get('link'))?.[1] };
  };
  const asked = [
    ...['', 'newestFirst', `from=${from}`, 'field=rate&newestFirst', 'field=bank', 'backdated&newestFirst'],
    ...['department=100100&newestFirst', `employee=${someEmployee(size, 3)}`],
    ...['actor=nobody', 'field=mcb', 'department=999999'],
  ].map((filter) => [filter || 'no filter', `/v1/queries/activity?limit=100&${filter}`, whole]);
  try {
    const all = [];
    for (const [name, path, token] of [...asked, ['a limited token', '/v1/queries/activity?limit=100', limited]]) {
      const runs = [];
      for (let turn = 0; turn < 5; turn++) runs.push(await timed(() => get(path, token)));
      all.push({ name, rows: runs[0].value.rows, ms: median(runs.map(({ ms }) => ms)) });
    }
    const onward = [];
    for (let { next } = await get('/v1/queries/activity?limit=100&field=rate'); next && onward.length < 20; ) {
      const { ms, value } = await timed(() => get(next));
      onward.push(ms);
      next = value.next;
    }
    const usual = await timed(() => get('/v1/queries/activity?newestFirst'));
    return {
      pages: [
        ...all,
        { name: 'onward', rows: 100, ms: median(onward) },
        { name: 'the default limit', rows: usual.value.rows, ms: usual.ms },
      ],
    };
  } finally {
    await server.stop();
  }
});

/** It verifies the whole ledger first. */
export const checkpoint = onLedger(async (ledger, { root }) => {
  const { ms, value } = await timed(() => ledger.checkpoint({ out: join(root, 'checkpoint') }));
  return { ms, events: value.position };
});

export const prove = onLedger(async (ledger, { root, size }) => {
  const [checkpoint, out] = [join(root, 'checkpoint'), join(root, 'proof')];
  const { ms, value } = await timed(() => ledger.prove({ employeeId: someEmployee(size, 3), checkpoint, out }));
  must(value.entries.length > 12, 'the proof has a year of pay');
  return { ms };
});
