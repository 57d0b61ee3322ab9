import fc from 'fast-check';
import { right } from 'fp-ts/lib/Either.js';
import { expect, onTestFinished, test } from 'vitest';
import { connectTo } from '../../adapters/ledger/folder.js';
import { ledgerOn } from '../../adapters/ledger/ledger.js';
import { RefusedError } from '../../adapters/library/index.js';
import { QUERIES } from '../../commands/catalog.js';
import { FEEDS } from '../../commands/queries/feeds/catalog.js';
import { changesAfter, following } from '../../commands/queries/feeds/read.js';
import { changesOf, keep, natsClient, sentThrough } from '../support/feeds.js';
import { emptyFolder, freshLedger, ID, ledgerFolder, OTHER, withShorthands } from '../support/ledger.js';
import { natsServer } from '../support/nats.js';
import { hireMany, served, tokenFor, until } from '../support/service.js';

const FIRST_SEED = Number(process.env.SEED ?? 1);
const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 2) }, (_, index) => FIRST_SEED + index);
const [ROUNDS, HOUR] = [4, 3_600_000];

const monthEnd = (period) => new Date(Date.UTC(2025, 10 + period, 0)).toISOString().slice(0, 10);
const pick = (choice, ...values) => values[choice % values.length];

/** Each round runs every one, in a random order. To cover a new command, add a line. A refusal is passed over. */
const STEPS = {
  name: ({ add, choice }) => add('employees', { name: `SAMPLE,N${choice}` }),
  insertion: ({ add, choice, world }) =>
    add(
      'employees',
      { name: `SAMPLE,I${choice}`, birth_date: pick(choice, '1950-01-01', '1970-01-01') },
      { enteredAt: new Date(world.now - 30 * HOUR).toISOString(), insert: true, reason: 'late' },
    ),
  move: ({ add, choice }) => add('employees', { home_dept: pick(choice, '100100', '100200') }),
  hire: ({ ledger, choice }) => ledger.hire({ id: String(900000100 + choice) }),
  rate: ({ add, choice }) => add('distributions', { distribution: '11', rate: String(3000 + choice) }),
  amend: ({ ledger, id, choice }) =>
    ledger.amend({
      employees: [{ employee_id: id, federal_extra: String(choice) }],
      deductions: [{ employee_id: id, gtn: '396', amount: String(2 + choice) }],
    }),
  deferral: ({ add, choice }) => add('deductions', { gtn: '396', amount: String(1 + choice) }),
  debt: ({ add, choice }) => add('deductions', { gtn: '901', amount: '50', balance: String(100 + choice) }),
  bank: ({ add, choice }) =>
    add('bank', { routing: pick(choice, '121000358', '021000021', '011000015'), account: `1234567${choice}` }),
  opening: ({ add, choice }) =>
    add('balances', { balance: 'fwt', year: pick(choice, '2024', '2025'), amount: String(choice) }),
  deferred: ({ add, choice, year }) => add('balances', { balance: '396', year, amount: String(choice) }),
  time: ({ add, choice, world }) =>
    add('time', { code: 'FT', dos: 'BYN', period_end: monthEnd(world.period), amount: String(choice + 1) }),
  compute: ({ ledger, world }) => ledger.pay('MO', monthEnd(world.period++)),
  cancel: ({ ledger, id, choice, world }) => ledger.cancel({ employeeId: id, par: 1 + (choice % world.period) }),
  retro: ({ ledger }) => ledger.retro(),
  hide: ({ ledger, choice, world }) =>
    ledger.parInquiry({ mode: 'delete', cycle: 'MO', periodEnd: monthEnd(choice % world.period) }),
  unhide: ({ ledger }) => ledger.parInquiry({ mode: 'insert' }),
  title: ({ ledger, choice }) => ledger.load('titles', [{ title: '4722', name: `Assistant ${choice}` }]),
  limits: ({ ledger, choice, year }) =>
    ledger.load('deferral-limits', [{ year, limit: String(20000 + choice), compensation_limit: '300000' }]),
  element: ({ ledger, choice }) =>
    ledger.load('data-elements', [
      { element: String(8000 + choice), name: `extra_${choice}`, type: 'text', length: '10' },
    ]),
  bankFile: ({ ledger, world }) =>
    ledger
      .pars()
      .then((pars) =>
        ledger.export({ name: 'nacha', checkDate: pars.at(-1)?.checkDate, out: `${emptyFolder()}/${world.now}` }),
      ),
  replace: ({ ledger, id, choice }) =>
    ledger
      .showPayments({ employeeId: id, status: 'issued' })
      .then(
        ({ rows }) =>
          rows.length > 0 && ledger.replace({ employeeId: id, par: rows[choice % rows.length].par, returned: true }),
      ),
  undo: async ({ ledger, add, choice }) => {
    await (choice % 2
      ? ledger.load('employees', [
          {
            employee_id: '900009999',
            name: 'SAMPLE,U',
            home_dept: '100100',
            pay_schedule: 'MO',
            hire_date: '2020-01-01',
          },
        ])
      : add('deductions', { gtn: '228', amount: String(1 + choice) }));
    return ledger.undo({ position: await ledger.head(), reason: 'a mistake' });
  },
  order: ({ add, choice }) =>
    add('orders', { order: 'A1', type: 'support', begin: '2020-01-01', amount: '50', balance: String(100 + choice) }),
  newYear: ({ ledger, world }) => {
    world.now += 366 * 24 * HOUR;
    return ledger.load('funds', [{ fund: String(20000 + world.period) }], { key: `year ${world.now}` });
  },
  rebuild: ({ ledger }) => ledger.rebuild(),
};

/** What the feed's query gives for everyone, by key. */
async function shown(ledger, { query, key }, knownAt, months) {
  const method = Object.keys(QUERIES).find((name) => QUERIES[name] === query);
  const inputs = query.parameters.month ? [...months].map((month) => ({ month })) : [{}];
  const rows = (await Promise.all(inputs.map((input) => ledger[method]({ ...input, knownAt })))).flatMap(
    (each) => each.rows,
  );
  const keyOf = (row) => Object.fromEntries(['employeeId', ...key].map((field) => [field, row[field]]));
  return keep(JSON.parse(JSON.stringify(rows)).map((row) => ({ key: keyOf(row), row })));
}

const endsOfCommits = (changes) => changes.map(({ commit }, at) => changes[at + 1]?.commit !== commit);

test.each(SEEDS)(
  'seed %i: the last row of each key is what show gives, in every mirror and by every way',
  async (seed) => {
    const [folder, nats] = [ledgerFolder(), await natsServer()];
    // After any real clock, so that this one alone says which year it is.
    const world = { now: Date.parse('2100-06-01T00:00:00Z'), period: 0 };
    const now = () => new Date(world.now).toISOString().replace('Z', '000Z');
    const ledger = withShorthands(ledgerOn({ ...connectTo(folder), now }), folder);
    onTestFinished(() => ledger.close());
    await ledger.load('gtn', 'gtn,priority,name,type,routine,shortfall,suspend\n901,901,Debt,D,flat,full,Y');
    await ledger.load('originator', 'company_name,company_id,bank_name,routing\nSample,1234567890,Bank,121000358');
    for (const id of [ID, OTHER]) await ledger.hire({ id, employee: { retirement: 'U' }, enteredAt: '2024-01-01' });
    await STEPS.compute({ ledger, world });
    const whole = await tokenFor(ledger, 'subscriber');
    const limited = await tokenFor(ledger, 'subscriber', { name: 'limited', department: ['100100'] });
    const server = await served(folder, '--nats-url', nats.url, '--nats-mirror');
    const { request } = await natsClient(nats);
    await until(() => request('queries.find').catch(() => undefined));

    const overHttp = (token) => async (name, place, head) => {
      const resumed = place.id ? { 'last-event-id': place.id } : {};
      const { changes, id } = await sentThrough(
        await server.as(token).raw(`/v1/feeds/${name}?mirror`, { headers: resumed }),
        head,
      );
      place.id = id;
      return changes;
    };
    const byLibrary = (options) => (name, place) => {
      const checkpoint = { load: () => place.saved, save: (saved) => void Object.assign(place, { saved }) };
      return changesOf(name, { ...options, mirror: true, checkpoint });
    };
    const ways = {
      folder: byLibrary({ ledger: folder }),
      nats: byLibrary({ natsUrl: nats.url, campus: '03' }),
      http: overHttp(whole),
      limited: overHttp(limited),
    };
    const readers = Object.keys(FEEDS).flatMap((name) =>
      Object.keys(ways).map((way) => ({ name, way, place: {}, seen: [] })),
    );

    const [names, done, months] = [Object.keys(STEPS), new Set(), new Set()];
    const round = fc.record({
      order: fc.shuffledSubarray(names, { minLength: names.length }),
      choices: fc.array(fc.integer({ min: 0, max: 999 }), { minLength: names.length, maxLength: names.length }),
    });
    for (const { order, choices } of fc.sample(round, { seed, numRuns: ROUNDS, unbiased: true })) {
      for (const [at, name] of order.entries()) {
        const [choice, id] = [choices[at], pick(choices[at] >> 2, ID, OTHER)];
        const add = (kind, row, options) => ledger.load(kind, [{ employee_id: id, ...row }], options);
        world.now += 5 * HOUR;
        try {
          await STEPS[name]({ ledger, world, id, choice, add, year: now().slice(0, 4) });
          done.add(name);
        } catch (error) {
          if (!(error instanceof RefusedError)) throw error;
        }
      }
      const head = await ledger.head();
      const entries = await Promise.all(
        (await ledger.find()).rows.map(({ employeeId }) => ledger.entries({ id: employeeId })),
      );
      for (const { data } of entries.flat()) if (data.ucrs) months.add(data.ucrs.month);
      const inDepartment = (await ledger.find({ department: ['100100'] })).rows.map(({ employeeId }) => employeeId);
      await Promise.all(
        readers.map(async ({ name, way, place, seen }) => seen.push(...(await ways[way](name, place, head)))),
      );
      for (const { name, way, seen } of readers) {
        const all = [...(await shown(ledger, FEEDS[name], head, months))];
        const expected = all.filter(([, row]) => way !== 'limited' || inDepartment.includes(row.employeeId));
        expect(keep(seen), `${name} by ${way}`).toEqual(new Map(expected));
        expect(seen.map(({ lastInCommit }) => lastInCommit)).toEqual(endsOfCommits(seen));
        if (way !== 'limited') expect(seen).toEqual(readers.find((each) => each.name === name).seen);
      }
    }
    // A later change could hide a missed one, so it must hold after every commit too.
    const commits = (await ledger.history({ id: 'ledger' })).rows.filter(({ type }) => type === 'CommitClosed');
    for (const { name, seen } of readers.filter(({ way }) => way === 'folder'))
      for (const { position, command } of commits)
        expect(
          keep(seen.filter(({ commit }) => commit <= position)),
          `${name} after ${command} at ${position}`,
        ).toEqual(await shown(ledger, FEEDS[name], position, months));
    expect(names.filter((name) => !done.has(name))).toEqual([]);
  },
);

test('a long commit is marked at its end alone, and can be resumed anywhere in it', async () => {
  const ledger = await freshLedger();
  const [ids, where] = [await hireMany(ledger, 450), { ledger: ledger.folder }];
  const after = await ledger.head();
  const { position: commit } = await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31' });
  for (const mirror of [false, true]) {
    const pars = await changesOf('par', { ...where, mirror });
    expect(pars.map((each) => [each.commit, each.command, each.lastInCommit])).toEqual(
      ids.map((id) => [commit, 'compute', id === ids.at(-1)]),
    );
    expect(await changesOf('par', { ...where, mirror, cursor: pars[222].cursor })).toEqual(pars.slice(223));
  }
  await ledger.load('titles', 'title,name\n4722,Renamed');
  const renamed = await changesOf('edb', { ...where, mirror: true, after });
  expect(renamed.map(({ type, row }) => [type, row.employeeId, row.appointments[0].titleName])).toEqual(
    ids.map((id) => ['TableRowSet', id, 'Renamed']),
  );
  const from = (place) => changesOf('edb', { ...where, mirror: true, ...place });
  expect(await from({ cursor: renamed[300].cursor })).toEqual(renamed.slice(301));
  expect([await from({ after: renamed[300].position }), await from({ after: renamed[0].commit })]).toEqual([
    renamed,
    [],
  ]);
  expect(await changesOf('edb', { ...where, after })).toEqual([]);
});

test('the first account at a bank has its key without a mirror too', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.add('bank', { routing: '121000358', account: '123456789' });
  const { bankAccount } = (await changesOf('edb', { ledger: ledger.folder })).at(-1).row;
  expect([bankAccount, typeof bankAccount.bankKey]).toEqual([(await ledger.record()).bankAccount, 'string']);
});

test('of someone who has left its departments, a limited mirror gives only the null row', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const token = await tokenFor(ledger, 'subscriber', { department: ['100100'] });
  await ledger.add('employees', { home_dept: '100200' });
  const { raw } = (await served(ledger.folder)).as(token);
  const rows = async (path) =>
    (await sentThrough(await raw(path), await ledger.head())).changes.map(({ key, row }) => [key, row]);
  expect([await rows('/v1/feeds/edb?mirror=true'), await rows('/v1/feeds/edb')]).toEqual([
    [[{ employeeId: ID }, null]],
    [],
  ]);
});

test("a feed can draw on another subject's events, and must list each table that it reads", async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.pay('MO', '2026-03-31');
  const ask = ({ employeeId }, { view }) =>
    right(view.employee(employeeId) ? [{ files: view.entries('file:ucrs').length }] : []);
  const drawsOn = { events: { FileIssued: (_, view) => view.employeeIds() } };
  Object.assign(FEEDS, { files: { query: { ask }, key: [], drawsOn }, unlisted: { ...FEEDS.edb, drawsOn: {} } });
  const connection = connectTo(ledger.folder);
  onTestFinished(() => {
    connection.store.close();
    for (const name of ['files', 'unlisted']) delete FEEDS[name];
  });
  const position = await ledger.head();
  await ledger.export({ name: 'ucrs', month: '2026-04', out: `${emptyFolder()}/file` });
  const { changes } = (await changesAfter(connection, following('files'), { position })).right;
  expect(changes.map(({ type, key, row }) => [type, key, row])).toEqual([
    ['FileIssued', { employeeId: ID }, { files: 1 }],
  ]);
  await ledger.add('employees', { name: 'SAMPLE,LEE' });
  await expect(changesAfter(connection, following('unlisted'), { position })).rejects.toThrow('under drawsOn');
});
