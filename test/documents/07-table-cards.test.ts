import { expect, test } from 'vitest';
import { freshLedger, placesOf, refusalOf } from '../support/ledger.js';

const run = (ledger, ...cards) => ledger.run({ card: { content: cards.join('\n') } });

async function cells(ledger, name, key, ...fields) {
  const row = (await ledger.showTable({ name })).rows.find((each) => Object.values(each)[0] === key);
  return row && fields.map((field) => row[field]).join('|');
}

const GTN = ['priority', 'name', 'type', 'group', 'routine', 'shortfall', 'limit', 'account'];
const VENDOR = ['name', 'gtns', 'routing', 'routine', 'sortGroup', 'plan', 'source', 'firstPeriodEnd', 'lastPeriodEnd'];

test('table 02: the printed GTN cards load, and ???? keeps the priority', async () => {
  const ledger = await freshLedger();
  await ledger.load('gtn', 'gtn,account\n396,*\n397,*');
  const deck = [
    'A02????3981YTD 457B      DM   XXXY      PF      I R00000001600000  001',
    'A02????3982 111111',
    'A02????3961TAX DEF 457    RR   ABAP      PF      S',
    'A02????3962 115919      YY      6YYYYY  V',
    'A02????3971TAX DEF 457%  RR   XXXP      PPT 05C   R00000010010000',
    'A02????3972 115919      YY      6YYYYY  V',
  ];
  expect((await run(ledger, ...deck)).result.warnings.map(({ row }) => row)).toEqual([1, 2]);
  expect([await cells(ledger, 'gtn', '396', ...GTN), await cells(ledger, 'gtn', '397', ...GTN)]).toEqual([
    '150|TAX DEF 457|R|R|flat|partial|457b|115919',
    '170|TAX DEF 457%|R|R|percent|partial|457b|115919',
  ]);
  expect((await run(ledger, ...deck)).status).toBe('unchanged');
});

test('table 02: a new GTN needs a priority, and passes the edits of an import', async () => {
  const ledger = await freshLedger();
  const rows = async (...cards) =>
    (await refusalOf(run(ledger, ...cards))).faults.map(({ row, column }) => `${row} ${column}`);
  expect(await rows('', 'A02????5001PARKING        DM   ABAY      FF')).toEqual(['2 priority']);
  expect(
    await rows('A0201555001PARKING        DR   ABAY      PF', 'A0201555002 115919      YY      6YYYYY  V'),
  ).toEqual(['1 type']);
});

test('table 06: the printed cards label an element, and add one that is new', async () => {
  const ledger = await freshLedger();
  await ledger.load('data-elements', 'element,label\n0283,Old');
  const { result } = await run(
    ledger,
    'A061 0283 N06 1457B MAC CHG DT      D',
    'C062 0283PPPBEN',
    'A061 0999 N06 1BADGE DATE           D',
  );
  const element = (number) => cells(ledger, 'data-elements', number, 'name', 'label', 'type');
  expect([await element('0283'), await element('0999'), result.warnings.map(({ row }) => row)]).toEqual([
    'limit_457b_changed|457B MAC CHG DT|standard',
    'edb0999|BADGE DATE|date',
    [2],
  ]);
});

test('table 08: the printed cards add, change and delete messages', async () => {
  const ledger = await freshLedger();
  await ledger.load('messages', 'message,severity,text\n94618,3,Old\n38006,5,Old');
  const { result } = await run(
    ledger,
    "A081233301 3 33457B LIMIT AMOUNT IS LESS THAN EMPLOYEE'S 457B YTD AMOUNT",
    "C080196801      GTN: GTN TYPE MUST BE 'R' WHEN SET INDICATOR IS '1' OR '6'",
    "C080199901      GTN: YTD CHANGED TO 'Y' WHEN SET INDICATOR IS '1' OR '6'",
    'A089461801 5 80OPER - COMPRESSION LIMIT EXCEEDS 500',
    'D0838006 <RETROACTIVE ADJUSTMENTS EXCEEDS MAX 99, ADJ MAY BE REQD>',
  );
  const message = (number) => cells(ledger, 'messages', number, 'severity', 'text');
  expect(await Promise.all(['12333', '01968', '01999', '94618', '38006'].map(message))).toEqual([
    "3|457B LIMIT AMOUNT IS LESS THAN EMPLOYEE'S 457B YTD AMOUNT",
    "5|GTN: GTN TYPE MUST BE 'R' WHEN SET INDICATOR IS '1' OR '6'",
    undefined,
    '8|OPER - COMPRESSION LIMIT EXCEEDS 500',
    undefined,
  ]);
  expect(result.warnings.map(({ row }) => row)).toEqual([3]);
});

test('table 37: the printed card describes a routine', async () => {
  const ledger = await freshLedger();
  await run(ledger, 'D37G001');
  expect(await cells(ledger, 'routines', 'G001', 'name')).toBeUndefined();
  await run(ledger, 'C37G001PPEG001 403(B)/457(B) MAC & CHG DT');
  expect(await cells(ledger, 'routines', 'G001', 'program', 'name')).toBe('PPEG001|403(B)/457(B) MAC & CHG DT');
});

test('table 45: the printed cards make the vendor, which may name a GTN of the same deck', async () => {
  const ledger = await freshLedger();
  await run(ledger, 'D45081');
  await run(
    ledger,
    'A45081N 021001033          000000          FIDELITY-457BM',
    'A45082 02100103300163002  092504999999NY05',
    'A45083396',
    'A45083397',
  );
  expect(await cells(ledger, 'ngo', '08', ...VENDOR)).toBe('FIDELITY-457B|396 397|021001033|05|M|65270|1|2004-09-25|');
  await run(ledger, 'D45083396', 'A45083500', 'A0202555001SAVINGS        DM   ABAY      FF');
  expect(await cells(ledger, 'ngo', '08', 'gtns')).toBe('397 500');
});

test('every card that cannot be read is named, and nothing is loaded', async () => {
  const refusal = await refusalOf(run(await freshLedger(), 'A061 0283', 'A08X', 'A37', 'A45082 0210', 'A99'));
  expect(placesOf(refusal)).toEqual(
    ['06', '08', '37', '45', '99'].map((table, at) => `${at + 1} 2-3 (table) ${table}`),
  );
});
