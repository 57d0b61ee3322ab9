// The readers of files that no command of the catalog takes, or takes only as a table.
import { readFileSync, writeFileSync } from 'node:fs';
import { utils, write } from '@e965/xlsx';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { backupLedger, checkCheckpoint, checkProof, restoreLedger } from '../../adapters/library/index.js';
import { cursorOf, placeAt } from '../../commands/queries/feeds/place.js';
import { exported, pathFor } from '../support/files.js';
import { holds, mutated, refusedClearly, triesOf } from '../support/fuzzing.js';
import { OTHER } from '../support/ledger.js';
import { intercepted, twoPaid } from '../support/steps.js';
import { formatted, ods, stored, xlsx } from '../support/workbooks.js';

const asFile = (json) => ({ content: JSON.stringify(json) });

const ledger = intercepted(await twoPaid());
const earlier = await ledger.checkpoint();
await ledger.rotateKey();
const later = await ledger.checkpoint({ after: asFile(earlier) });
afterAll(() => ledger.close());

/** The same JSON with one character changed. */
const changed = (json) => {
  const text = JSON.stringify(json);
  return fc
    .tuple(fc.nat(text.length - 1), fc.constantFrom(...'7a"\\:{],=+é'))
    .filter(([at, letter]) => text[at] !== letter)
    .map(([at, letter]) => ({ content: text.slice(0, at) + letter + text.slice(at + 1) }));
};

/** The same JSON with one value, at any depth, of another kind. */
function reshaped(json) {
  const other = fc.constantFrom(null, -1, 0.5, 1e300, '', 'zz', [], [[]], {}, undefined);
  if (typeof json !== 'object' || json === null || Object.keys(json).length === 0) return other;
  const within = Object.keys(json).map((key) =>
    reshaped(json[key]).map((value) => Object.assign(structuredClone(json), { [key]: value })),
  );
  return fc.oneof(other.filter(Boolean), ...within);
}

test('a proof with anything changed fails, and never crashes its reader', async () => {
  const proof = await ledger.prove({ employeeId: OTHER, checkpoint: asFile(later) });
  const others = fc.oneof(changed(proof), reshaped(proof).map(asFile));
  for (const file of triesOf(others, 100, 400).filter(({ content }) => content !== JSON.stringify(proof)))
    expect((await checkProof({ file, verifier: later.verifier })).fault, file.content).not.toBeNull();
  for (const verifier of triesOf(mutated(fc.constant(later.verifier), '0aA+/= é'), 100))
    await checkProof({ file: asFile(proof), verifier }).then(
      ({ ok }) => expect(ok, verifier).toBe(verifier.trim() === later.verifier),
      refusedClearly(verifier),
    );
});

test('a damaged checkpoint is judged or refused by all that read one', async () => {
  for (const file of triesOf(fc.oneof(changed(later), reshaped(later).map(asFile)), 1000, 20))
    for (const attempt of [
      () => checkCheckpoint({ file, after: asFile(earlier) }),
      () => checkCheckpoint({ file: asFile(later), after: file }),
      () => ledger.verify({ since: file }),
      () => ledger.checkpoint({ after: file }),
      () => ledger.prove({ employeeId: OTHER, checkpoint: file }),
    ])
      await attempt().catch(refusedClearly(file));
});

test('a damaged PAR file is compared or refused', async () => {
  const { text } = await exported(ledger, 'par', { month: '2025-11' });
  const damage = fc.tuple(fc.nat(text.length), fc.nat(90), fc.constantFrom('', ' ', '7', 'x', '\n', '         '));
  for (const [at, cut, put] of triesOf(damage, 100, 300)) {
    const content = text.slice(0, at) + put + text.slice(at + (cut % 2 ? cut : put.length));
    await ledger.comparePay({ file: { content }, month: '2025-11' }).catch(refusedClearly([at, cut, put]));
  }
});

/** The same bytes with one changed, or now and then cut short. */
const damaged = (content) =>
  fc.tuple(fc.nat(content.length - 1), fc.nat(255), fc.nat(9)).map(([at, byte, cut]) => ({
    damage: [at, byte, cut],
    bytes: cut === 0 ? content.slice(0, at) : content.with(at, byte),
  }));

const load = (bytes) => ledger.import({ kind: 'employees', file: { content: bytes }, dryRun: true });

test('a damaged backup is refused, or restores the very same log', async () => {
  const [sound, file] = [pathFor(), pathFor()];
  const { headHash } = await backupLedger(ledger.folder, { file: sound });
  for (const { damage, bytes } of triesOf(damaged(readFileSync(sound)), 500, 30)) {
    writeFileSync(file, bytes);
    await restoreLedger(ledger.folder, { file, dryRun: true }).then(
      (restored) => expect(restored.headHash, String(damage)).toBe(headHash),
      refusedClearly(damage),
    );
  }
});

test('a damaged xls is read or refused', async () => {
  const rows = [
    ['employee_id', 'federal_extra'],
    [OTHER, 2],
  ];
  const content = write(utils.book_new(utils.aoa_to_sheet(rows), 'A'), { type: 'buffer', bookType: 'xls' });
  expect((await load(content)).result.rows).toBe(1);
  for (const { damage, bytes } of triesOf(damaged(content), 50, 200)) await load(bytes).catch(refusedClearly(damage));
});

const WORKBOOKS = {
  xlsx: xlsx({
    rows: [
      ['employee_id', 'birth_date', 'federal_extra', 'name'],
      [Number(OTHER), formatted(30000, 'm/d/yyyy'), stored('<f>1+1</f><v>2</v>'), 'A &amp; B&#233;'],
      [null, null, null, null],
    ],
    merges: ['D2:D3'],
    hiddenRows: [3],
  }),
  ods: ods(`<table:table table:name="A"><table:table-column table:number-columns-repeated="2"/><table:table-row>
    <table:table-cell office:value-type="string"><text:p>employee_id</text:p></table:table-cell>
    <table:table-cell office:value-type="string"><text:p>birth<text:s text:c="1"/>date</text:p></table:table-cell>
    </table:table-row><table:table-row table:number-rows-repeated="1">
    <table:table-cell table:number-rows-spanned="1" office:value-type="float" office:value="${OTHER}"/>
    <table:table-cell office:value-type="date" office:date-value="1982-02-18"/></table:table-row></table:table>`),
};

test.each(Object.keys(WORKBOOKS))('an %s that is damaged, inside its zip or out, is read or refused', async (kind) => {
  const { content } = WORKBOOKS[kind];
  expect((await load(content)).result.rows).toBe(1);
  const parts = unzipSync(content);
  const inside = Object.entries(parts).map(([name, bytes]) => ({
    weight: /sheet0|content/.test(name) ? 6 : 1,
    arbitrary: mutated(fc.constant(strFromU8(bytes)), '09AZ<>/"&;#:-').map((xml) => ({
      damage: xml,
      bytes: zipSync({ ...parts, [name]: strToU8(xml) }, { level: 0 }),
    })),
  }));
  for (const { damage, bytes } of triesOf(fc.oneof(...inside, { weight: 4, arbitrary: damaged(content) }), 100, 100))
    await load(bytes).catch(refusedClearly(damage));
});

test("a feed's cursor is refused, or names the place that gives it", () =>
  holds(
    mutated(fc.constantFrom('17', '17.0123456789abcdef', '17.0123456789abcdef.900000001.000002'), '19af.- '),
    (cursor) => {
      const { left, right } = placeAt(cursor);
      expect(right ? cursorOf(right) : left.code).toBe(right ? cursor.replace(/^0+(?=\d)/, '') : 'bad-value');
    },
  ));
