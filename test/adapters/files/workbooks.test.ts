import { utils, write } from '@e965/xlsx';
import { Zip, ZipPassThrough, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readSheet } from '../../../adapters/files/sources.js';
import { orThrow } from '../../../domain/values/refusal.js';
import { freshLedger, HOURLY, ID, OTHER, placesOf, refusalOf } from '../../support/ledger.js';
import { formatted, ods, stored, xlsx, xlsxParts } from '../../support/workbooks.js';

const TIME = ['employee_id', 'code', 'period_end', 'hours'];
const worked = (hours, id = ID) => [id, 'TX', '2026-01-03', hours];
const causesOf = (faults) => faults.map(({ cause }) => cause);

async function withTwoHourly() {
  const ledger = await freshLedger();
  for (const id of [ID, OTHER]) await ledger.hire({ ...HOURLY, id });
  const hours = async () => (await ledger.waiting()).map((each) => each.hours);
  const time = (file, options = {}) => ledger.load('time', file, options);
  return { ledger, hours, time };
}

test.each([
  ['an error', stored('<f>1/0</f><v>#DIV/0!</v>', 'e'), '#DIV/0!'],
  ['an error of a later Excel', stored('<v>#SPILL!</v>', 'e'), '#ERROR!'],
  ['a formula with no value', stored('<f>1/2</f>'), '#FORMULA!'],
  ['a formula with an empty value', stored('<f>1/2</f><v></v>'), '#FORMULA!'],
  ['a text formula with no value', stored('<f>IF(A1,B1,C1)</f>', 'str'), '#FORMULA!'],
  ['a shared formula with no value', stored('<f t="shared" si="0"/>'), '#FORMULA!'],
  ['the 0 of a writer that does not calculate', stored('<f>1/2</f><v>0</v>'), '#FORMULA!'],
])('%s is not taken for a blank percent', async (_, cell, shown) => {
  const ledger = await freshLedger();
  await ledger.hire();
  const rows = [
    ['employee_id', 'distribution', 'percent'],
    [ID, 11, cell],
  ];
  const file = xlsx({ rows }, { settings: '<calcPr fullCalcOnLoad="1"/>' });
  expect(placesOf(await refusalOf(ledger.load('distributions', file)))).toEqual([`2 percent ${shown}`]);
  expect((await ledger.load('distributions', file, { ignore: ['percent'] })).rows).toBe(1);
});

test('a formula is read by its result, which may be zero, empty or past ASCII', async () => {
  const cells = [
    stored('<f>1-1</f><v>0</v>'),
    stored('<f>""</f><v></v>', 'str'),
    stored('<f>A9</f><v>&#209;&#x20BB7;</v>', 'str'),
  ];
  expect(orThrow(await readSheet(xlsx({ rows: [cells] }))).tabs[0].cells).toEqual([['0', '', 'Ñ𠮷']]);
});

// March 24, 2015 is day 42087 from 1900, and 1,462 fewer from 1904.
test.each([
  ['true', 40625],
  ['1', 40625],
  ['false', 42087],
])('with date1904="%s", day %i is March 24, 2015', async (flag, day) => {
  const ledger = await freshLedger();
  await ledger.hire();
  const rows = [
    ['employee_id', 'separation_date'],
    [ID, formatted(day, 'm/d/yyyy')],
  ];
  await ledger.load('employees', xlsx({ rows }, { settings: `<workbookPr date1904="${flag}"/>` }));
  expect((await ledger.record()).separationDate).toBe('2015-03-24');
});

test('hours formatted as a time are hours, and a time of day is not', async () => {
  const { time, hours } = await withTwoHourly();
  const good = [formatted(7.5 / 24, 'h:mm'), formatted(40.25 / 24, '[h]:mm'), '7:20'];
  await time(xlsx({ rows: [TIME, ...good.map((cell) => worked(cell))] }));
  expect(await hours()).toEqual(['7.50', '40.25', '7.33']);
  const bad = [formatted(8, 'h:mm'), formatted(7.5 / 24, 'h:mm AM/PM'), formatted(7.5 / 1440, 'mm:ss')];
  const { faults } = await refusalOf(time(xlsx({ rows: [TIME, ...bad.map((cell) => worked(cell))] })));
  expect(causesOf(faults)).toEqual(Array(3).fill('a date or a time of day, not a number'));
});

test('a code merged down belongs to each row, and a row that is wholly merged is one row', async () => {
  const { time, ledger } = await withTwoHourly();
  const rows = [[...TIME, 'cycle'], [...worked(8), 'XX'], [null, 'TX', null, 4], worked(2, OTHER), []];
  await time(xlsx({ rows, merges: ['A2:A3', 'C2:C3', 'E2:E3', 'A4:A5', 'B4:B5', 'C4:C5', 'D4:D5'] }));
  expect((await ledger.waiting()).map(({ employeeId, hours, cycle }) => `${employeeId} ${hours} ${cycle}`)).toEqual([
    `${ID} 8.00 XX`,
    `${ID} 4.00 XX`,
    `${OTHER} 2.00 BW`,
  ]);
});

test.each([
  ['D2:D3', null, '3 hours', /number is merged/],
  ['D2:D3', 4, '3 hours', /covers another value/],
  ['D2:E2', 4, '2 rate', /spans several columns/],
])('the merge %s over %s is refused', async (merge, below, place, cause) => {
  const { time } = await withTwoHourly();
  const rows = [[...TIME, 'rate'], worked(8), worked(below, OTHER)];
  const refusal = await refusalOf(time(xlsx({ rows, merges: [merge] })));
  expect([placesOf(refusal), refusal.faults[0].cause]).toEqual([[place], expect.stringMatching(cause)]);
});

test.each([
  ['read', ['8.00', '4.00'], []],
  ['skip', ['8.00'], ['the row is hidden, and was left out']],
])('a hidden row is refused until the caller says to %s it', async (hiddenRows, expected, warned) => {
  const { time, hours } = await withTwoHourly();
  const file = xlsx({ rows: [TIME, worked(8), worked(4), []], hiddenRows: [3, 4] });
  expect(placesOf(await refusalOf(time(file)))).toEqual(['3']);
  expect([causesOf((await time(file, { hiddenRows })).warnings), await hours()]).toEqual([warned, expected]);
});

test('a hidden column is read, with a warning', async () => {
  const { time, hours } = await withTwoHourly();
  const { warnings } = await time(xlsx({ rows: [TIME, worked(8)], hiddenColumn: 4 }));
  expect([placesOf({ faults: warnings }), await hours()]).toEqual([['1 hours'], ['8.00']]);
});

test('of several sheets, the visible one whose header fits is read and named', async () => {
  const { time, hours } = await withTwoHourly();
  const { warnings } = await time(
    xlsx([
      { name: 'Chart' },
      { name: 'Notes', rows: [['Due on Monday'], ['hours', 'are rounded']] },
      { name: 'Old', state: 'hidden', rows: [TIME, worked(1)] },
      { name: 'Blank form', rows: [TIME] },
      { name: 'January', rows: [TIME, worked(8)] },
    ]),
  );
  expect([causesOf(warnings), await hours()]).toEqual([
    ['the sheet "January" was read, and not "Notes", "Old", "Blank form"'],
    ['8.00'],
  ]);
});

test.each([[TIME], [TIME.with(3, 'huors')]])('a second sheet headed %j needs --sheet', async (header) => {
  const { time, hours } = await withTwoHourly();
  const file = xlsx([
    { name: 'March', rows: [TIME, worked(8)] },
    { name: 'April', rows: [header, worked(4)] },
  ]);
  expect(causesOf((await refusalOf(time(file))).faults)).toEqual(['several sheets could be meant: "March", "April"']);
  expect((await refusalOf(time(file, { sheet: 'May' }))).faults[0].remedy).toBe('give --sheet one of "March", "April"');
  expect([(await time(file, { sheet: 'march' })).warnings, await hours()]).toEqual([[], ['8.00']]);
});

const PLAIN = { rows: [TIME, worked(8)] };

function streamed() {
  const pieces = [];
  const zip = new Zip((_, piece) => pieces.push(piece));
  for (const [name, bytes] of Object.entries(xlsxParts([PLAIN]))) {
    const part = new ZipPassThrough(name);
    zip.add(part);
    part.push(bytes, true);
  }
  zip.end();
  return { content: Buffer.concat(pieces) };
}

const written = (bookType) => ({
  content: write(utils.book_new(utils.aoa_to_sheet(PLAIN.rows), 'Time'), { type: 'buffer', bookType }),
});
const emptyRows = () =>
  Array.from({ length: 1_000_000 }, (_, at) => `<row r="${at + 3}"><c r="Z${at + 3}" s="1"/></row>`).join('');

test.each(
  Object.entries({
    'a streamed zip': streamed,
    'no styles': () => xlsx(PLAIN, { styles: false }),
    'a formatted cell at XFD5000': () => xlsx({ ...PLAIN, after: '<row r="5000"><c r="XFD5000" s="1"/></row>' }),
    'a million formatted rows': () => xlsx({ ...PLAIN, after: emptyRows() }),
    'the format xls': () => written('xls'),
    'the format ods': () => written('ods'),
  }),
)('a workbook with %s loads', async (_, make) => {
  const { time, hours } = await withTwoHourly();
  expect([(await time(make())).warnings, await hours()]).toEqual([[], ['8.00']]);
});

test('a workbook with one byte changed is refused', async () => {
  const content = Buffer.from(zipSync(xlsxParts([PLAIN]), { level: 0 }));
  content.write('9', content.indexOf('<v>8') + 3);
  expect(await readSheet({ content })).toMatchObject({ left: { code: 'bad-file' } });
});

const odsCell = (attributes, text) => `<table:table-cell ${attributes}><text:p>${text}</text:p></table:table-cell>`;

test('an ods shows its errors, percentages, times and what it hides', async () => {
  const cells = [
    odsCell('office:value-type="percentage" office:value="0.05"', '5%'),
    odsCell('office:value-type="time" office:time-value="PT07H30M00S"', '07:30'),
    odsCell('office:value-type="string" office:string-value="" calcext:value-type="error"', '#WERT!'),
    '<table:table-cell table:formula="of:=[.A1]"/>',
    '<table:table-cell office:value-type="float" office:value="3"/>',
  ];
  const file = ods(
    `<table:table table:name="A &amp; B" table:style-name="h"><table:table-column/><table:table-column table:visibility="collapse"/><table:table-row table:visibility="filter">${cells.join('')}</table:table-row></table:table>`,
  );
  expect(orThrow(await readSheet(file)).tabs).toEqual([
    {
      name: 'A & B',
      cells: [['5%', '7:30', '#ERROR!', '#FORMULA!', '3']],
      hidden: true,
      hiddenRows: new Set([0]),
      hiddenColumns: new Set([1]),
    },
  ]);
});

test('an ods that repeats one cell past the limit is refused', async () => {
  const row = `<table:table-row table:number-rows-repeated="1000000">${odsCell('table:number-columns-repeated="1000"', 'x')}</table:table-row>`;
  expect((await readSheet(ods(`<table:table table:name="A">${row}</table:table>`))).left.cause).toMatch(/spans over/);
});

test('the cells behind an idempotency key are those that release 0.1 read, rightly or not', async () => {
  const rows = [
    [' a ', 1.234, formatted(0.05, '0%'), formatted(12, '0000000000'), stored('<v>1</v>', 'b')],
    [],
    [stored('<v>#N/A</v>', 'e'), formatted(7.5 / 24, 'h:mm'), formatted(42087, 'm/d/yyyy')],
    [stored('<f>1/2</f>')],
  ];
  expect(orThrow(await readSheet(xlsx({ rows }, { settings: '<workbookPr date1904="true"/>' }))).cells).toEqual([
    ['a', '1.2340', '5%', '0000000012', 'true'],
    ['', '', '', '', ''],
    ['', '1899-12-30T07:30:00', '2015-03-24', '', ''],
  ]);
});

test('a key tells workbooks apart by any of their sheets', async () => {
  const { time } = await withTwoHourly();
  const book = (hours) => xlsx([{ name: 'Notes', rows: [['note']] }, { rows: [TIME, worked(hours)] }]);
  await time(book(8), { key: 'k' });
  expect((await refusalOf(time(book(9), { key: 'k' }))).code).toBe('key-reused');
});
