// The same four jobs for Emmett on SQLite and for the ledger, each through its public interface.
import { execSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { initLedger } from '../../dist/adapters/library/index.js';
import { campusFiles, someEmployee } from './campus.mjs';
import { must, onLedger } from './ledger.mjs';
import { timed } from './timing.mjs';

const EMMETT = '@event-driven-io/emmett-sqlite';
const [SINGLES, STREAMS, FOLDS] = [2000, 200, 2000];
/** Emmett appends with one statement, which SQLite limits to about 3,000 events. */
const IN_AN_APPEND = 1000;

const nameAt = (turn) => `SAMPLE,TURN ${turn}`;

async function counted(count, work) {
  return { count, ms: (await timed(work)).ms };
}

const inTurns = (count, work) =>
  counted(count, async () => {
    for (let turn = 0; turn < count; turn++) await work(turn);
  });

/** Into the benchmark's temporary folder, so that it is no dependency of the project. */
export function install({ root }) {
  const cwd = join(root, 'peer');
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), JSON.stringify({ private: true, allowScripts: { sqlite3: true } }));
  execSync(`npm install --no-audit --no-fund --loglevel=error ${EMMETT}@0.38.5`, { cwd, stdio: ['ignore', 2, 2] });
  return { installedIn: cwd };
}

export async function emmett({ root, size, installedIn, round }) {
  const { getSQLiteEventStore, readMessagesBatch, sqliteConnection } = createRequire(join(installedIn, 'x'))(EMMETT);
  const fileName = join(root, `emmett-${round}.db`);
  const store = getSQLiteEventStore({ fileName });
  // Emmett does not wait for the pragma that it sends on each connection, so on a busy machine a commit can fail.
  const append = (stream, events, triesLeft = 5) =>
    store
      .appendToStream(stream, events)
      .catch((error) =>
        error.code === 'SQLITE_BUSY' && triesLeft > 0 ? append(stream, events, triesLeft - 1) : Promise.reject(error),
      );
  const renamed = (turn) => ({ type: 'EmployeeChanged', data: { action: '13', fields: { name: nameAt(turn) } } });
  const hires = campusFiles(size).employees.map((fields) => ({
    type: 'EmployeeHired',
    data: { action: '01', fields },
  }));

  const bulk = await counted(size, async () => {
    for (let from = 0; from < size; from += IN_AN_APPEND)
      await append(`hires-${from}`, hires.slice(from, from + IN_AN_APPEND));
  });
  for (let n = 0; n < STREAMS; n++)
    await append(`ten-${n}`, [hires[n], ...Array.from({ length: 9 }, (_, turn) => renamed(turn))]);
  const folding = { initialState: () => ({}), evolve: (state, { data }) => ({ ...state, ...data.fields }) };
  const fold = await inTurns(FOLDS, async (turn) => {
    const { state } = await store.aggregateStream(`ten-${turn % STREAMS}`, folding);
    must(state.name === nameAt(8), 'ten events are folded');
  });
  const single = await inTurns(SINGLES, (turn) => append(`employee-${someEmployee(size, turn)}`, [renamed(turn)]));

  const db = sqliteConnection({ fileName });
  let count = 0;
  const { ms } = await timed(async () => {
    for (let batch = { currentGlobalPosition: 0n, areEventsLeft: true }; batch.areEventsLeft; ) {
      batch = await readMessagesBatch(db, { after: batch.currentGlobalPosition, batchSize: 1000 });
      count += batch.messages.length;
    }
  });
  db.close();
  must(count === size + 10 * STREAMS + SINGLES, 'every append is in the log once');
  return { single, bulk, fold, read: { ms, count } };
}

export async function ledger({ root, size, round }) {
  const folder = join(root, `ledger-${round}`);
  await initLedger(folder);
  return onLedger(async (own) => {
    const { departments, employees } = campusFiles(size);
    const rename = (ids, turn) =>
      own.import({ kind: 'employees', file: ids.map((employee_id) => ({ employee_id, name: nameAt(turn) })) });
    await own.import({ kind: 'departments', file: departments });

    const bulk = await counted(size, () => own.import({ kind: 'employees', file: employees }));
    const ids = employees.slice(0, STREAMS).map(({ employee_id }) => employee_id);
    // With an eleventh entry the stored record cannot answer, so the ten before it are replayed.
    const positions = [];
    for (let turn = 0; turn < 10; turn++) positions.push((await rename(ids, turn)).position);
    const fold = await inTurns(FOLDS, async (turn) => {
      const { rows } = await own.showEmployee({ employeeId: ids[turn % STREAMS], knownAt: String(positions[8]) });
      must(rows[0].name === nameAt(8), 'ten events are folded');
    });
    const single = await inTurns(SINGLES, async (turn) =>
      must((await rename([someEmployee(size, turn)], 10 + turn)).status === 'recorded', 'each command records'),
    );

    const { ms, value } = await timed(() => own.rebuild());
    return { single, bulk, fold, read: { ms, count: value.position } };
  })({ folder });
}
