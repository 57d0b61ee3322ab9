import fc from 'fast-check';
import { isLeft } from 'fp-ts/lib/Either.js';
import { expect, test } from 'vitest';
import { EXPORT } from '../../adapters/ledger/exports.js';
import { COMMANDS, QUERIES } from '../../commands/catalog.js';
import { READ_PARAMETERS } from '../../commands/core/ask.js';
import { WRITE_PARAMETERS } from '../../commands/core/request.js';
import { TABLE_NAMES } from '../../domain/records/tables/tables.js';
import { mutated, refusedClearly, SEEDED, triesOf } from '../support/fuzzing.js';
import { QUESTIONS } from '../support/questions.js';
import { copyOf, intercepted, methodOf, STEPS, Turn, table, twoPaid, within } from '../support/steps.js';

const ODD = {
  DATE: [
    '0001-01-01',
    '1899-12-31',
    '1950-01-31',
    '2025-12-31',
    '2026-02-28',
    '2026-02-29',
    '2199-12-31',
    '9999-12-31',
  ],
  MONTH: ['0000-01', '0001-01', '1950-01', '2025-12', '2026-13', '9999-12'],
  NUMBER: [
    '0',
    '1',
    '2',
    '-1',
    '0.01',
    '0.001',
    '100',
    '1900',
    '2025',
    '9999',
    '9999999.99',
    '900000002',
    '9'.repeat(20),
  ],
  TEXT: [
    '',
    ' ',
    'Y',
    'N',
    '*',
    '1e9',
    '__proto__',
    'constructor',
    '=1+1',
    'a\0b',
    '\uD83D',
    '\u{1F4B5}',
    'x'.repeat(300),
  ],
};
const LETTERS = '0019AZ.,-" \n\té';
const FILE = { content: 'employee_id\n900000001' };
/** How many of the damaged inputs that a command takes are kept, to see what they do to the next payroll. */
const KEPT = Math.ceil(SEEDED.numRuns / 50_000);

const anyOdd = fc.constantFrom(...Object.values(ODD).flat());
const SHAPES = {
  DATE: /^(\d{4}-\d\d-\d\d|DATE|T)$/,
  MONTH: /^(\d{4}-\d\d|YYYY-MM)$/,
  NUMBER: /^([\d.]+|N+|YYYY|AMOUNT|PERCENT|ID)$/,
};

/** Mostly of the same shape as a value or a placeholder, so that it gets past the first check. */
function oddLike(sample) {
  const shape = Object.keys(SHAPES).find((name) => SHAPES[name].test(sample)) ?? 'TEXT';
  return fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...ODD[shape]) }, anyOdd);
}

/** A file with a few characters changed, or with an odd value in one cell. */
function damagedFile(content) {
  const parts = content.split(/([,"\n]+)/);
  const body = content.includes('\n') ? parts.findIndex((part) => part.includes('\n')) : -1;
  const cells = parts.flatMap((part, at) =>
    at % 2 === 0 && at > body ? oddLike(part).map((value) => parts.with(at, value).join('')) : [],
  );
  return fc.oneof(mutated(fc.constant(content), LETTERS), fc.oneof(...cells)).map((text) => ({ content: text }));
}

function damagedValue(value, { form, placeholder }) {
  if (form === 'sheet' || form === 'text') return damagedFile((value ?? FILE).content);
  return fc.oneof(
    { weight: 6, arbitrary: form === 'switch' ? fc.boolean() : oddLike(String(value ?? placeholder)) },
    mutated(fc.constant(String(value ?? '1')), LETTERS),
    fc.constantFrom(undefined, null, true, 1.5, [], ['1', '1'], {}),
  );
}

/** A good input with one thing wrong: more often one that it has, and otherwise any option. No path is made up. */
function damaged(input, own, common) {
  const parameters = { ...common, ...own };
  const names = Object.keys(parameters).filter((name) => name !== 'out' && parameters[name].form !== 'output');
  const weightOf = (name) => (name in common ? 1 : input[name]?.content ? 24 : name in input ? 6 : 2);
  return fc.oneof(
    ...names.map((name) => ({
      weight: weightOf(name),
      arbitrary: damagedValue(input[name], parameters[name]).map((value) => ({ ...input, [name]: value })),
    })),
  );
}

class TakenBack extends Error {}

/** Gives the inputs that are taken. Each is written in full and then taken back, so all meet the same ledger. */
async function takenOf(folder, method, inputs) {
  const takenBack = (work) => (writer, before) => {
    const outcome = work(writer, before);
    if (isLeft(outcome)) return outcome;
    throw new TakenBack();
  };
  const [ledger, taken] = [intercepted(folder, (write, work) => write(takenBack(work))), []];
  try {
    for (const input of inputs)
      await ledger[method](input).catch((error) =>
        error instanceof TakenBack ? taken.push(input) : refusedClearly(input)(error),
      );
    return taken;
  } finally {
    ledger.close();
  }
}

const expectNoHarm = (folder, method, input) =>
  within(copyOf(folder), async (ledger) => {
    await ledger[method](input);
    await ledger.retro().catch(refusedClearly(input));
    await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31' }).catch(refusedClearly(input));
    for (const query of ['showEmployee', 'showPayments', 'audit']) await ledger[query]().catch(refusedClearly(input));
    expect((await ledger.verify()).problem, JSON.stringify(input)).toBeNull();
  });

const start = await twoPaid();

test.each(Object.keys(STEPS))('%s with a damaged input is refused, or is done and breaks no payroll', async (name) => {
  const [folder, method] = [copyOf(start), methodOf(name)];
  const input = await within(folder, (ledger) => new Turn(ledger, { days: 45 }).inputOf(name));
  const inputs = triesOf(damaged(input, (COMMANDS[method] ?? EXPORT).parameters, WRITE_PARAMETERS), 1000, 12, name);
  const taken = await takenOf(folder, method, [...inputs, input]);
  expect(taken.pop()).toBe(input);
  for (const each of taken.slice(0, KEPT)) await expectNoHarm(folder, method, each);
});

test.each(Object.keys(QUESTIONS))('%s with a damaged input is answered or refused', async (name) => {
  const input = await within(start, async (ledger) =>
    QUESTIONS[name](new Turn(ledger, { days: 0 }), (await ledger.head()) - 2),
  );
  await takenOf(start, name, triesOf(damaged(input, QUERIES[name].parameters, READ_PARAMETERS), 1000, 12, name));
});

test.each(TABLE_NAMES)('a damaged row of the %s table is refused, or is loaded and breaks no payroll', async (kind) => {
  const files = await within(start, async (ledger) => {
    const { bytes } = await ledger.save.showTable({ name: kind, format: 'csv' });
    const [header, ...rows] = Buffer.from(bytes).toString().trim().split(/\r?\n/);
    if (rows.length > 0) return fc.constantFrom(...rows).chain((row) => damagedFile(`${header}\n${row}`));
    const columns = (await ledger.showColumns({ kind })).rows.map(({ column }) => [column, anyOdd]);
    return fc.record(Object.fromEntries(columns), { requiredKeys: [] }).map((row) => table(row));
  });
  const inputs = triesOf(files, 1000, 6, kind).map((file) => ({ kind, file }));
  for (const each of (await takenOf(start, 'import', inputs)).slice(0, KEPT)) await expectNoHarm(start, 'import', each);
});
