import Big from 'big.js';

// Written from the record layouts of SSA Publication 42-007, and sharing nothing with the writer.

const pairs = (text) => text.split('; ').map((item) => item.split(/[ /]/));
const WAGES = pairs(
  'box1 188/10; box2 199/25; box3 210/40; box4 221/55; box5 232/70; box6 243/85; box7 254/100; box10 276/130; D 287/145; E 298/160; F 309/175; G 320/190; H 331/205; box11-457 353/235; W 364/250; box11-other 375/265; Q 386/280; C 408/310; V 419/340; Y 430/355; AA 441/370; BB 452/385; DD 463/295; FF 474/400',
);
const OPTIONAL = pairs(
  'box8 12/10; A+B 23/25; R 34/40; S 45/55; T 56/70; M 67/85; N 78/100; Z 89/115; EE 111/145; GG 122/160; HH 133/175; II 144/190; pr1 275/355; pr2 286/370; pr3 297/385; pr4 308/400; pr5 319/415; pr6 330/430; pr7 341/445; t1 363/460; t2 374/475',
);
const STARRED = pairs(
  'A 155/205; B 166/220; J 177/235; K 188/250; L 199/265; P 210/280; TA 221/295; TP 232/310; TT 243/325',
);

const TEXT = {
  RA: 'ein 3/9; userId 12/8; resubmission 29/1; software 36/2; company 38/57; address 95/77; submitter 217/57; submitterAddress 274/77; contact 396/27; phone 423/15; email 446/40; preparer 500/1',
  RE: 'year 3/4; ein 8/9; terminating 26/1; name 40/57; address 97/77; kind 174/1; code 219/1; sickPay 221/1; contact 222/27; phone 249/15; email 279/40',
  RW: 'ssn 3/9; first 12/15; middle 27/15; last 42/20; suffix 62/4; address 66/77; statutory 486/1; plan 488/1; sickPay 489/1',
  RT: 'count 3/7',
  RU: 'count 3/7',
  RF: 'count 8/9',
};

function must(holds, what) {
  if (!holds) throw new Error(`EFW2: ${what}`);
}

const moneyOf = (id, year) => {
  const optional = year >= '2026' ? [...OPTIONAL, ...STARRED] : OPTIONAL;
  const list = { RW: WAGES, RT: [...WAGES, ['thirdParty', '', '325']], RO: optional, RU: optional }[id] ?? [];
  return list.map(([name, detail, total]) => (id === 'RW' || id === 'RO' ? [name, detail, 11] : [name, total, 15]));
};

function recordOf(line, year) {
  must(/^[ -~]{512}$/.test(line), 'a record is 512 ASCII characters');
  const record = { id: line.slice(0, 2) };
  let rest = `  ${line.slice(2)}`;
  const take = (start, length) => {
    const [from, to] = [start - 1, start - 1 + Number(length)];
    rest = rest.slice(0, from) + ' '.repeat(length) + rest.slice(to);
    return line.slice(from, to);
  };
  for (const [name, start, length] of TEXT[record.id] ? pairs(TEXT[record.id]) : []) {
    const text = take(start, length);
    must(name === 'email' || text === text.toUpperCase(), `${name} is in capitals`);
    record[name] = /address/i.test(name)
      ? /^(.{22})(.{22})(.{22})(..)(.{5})(.{4})$/
          .exec(text)
          .slice(1)
          .map((part) => part.trimEnd())
      : text.trimEnd();
  }
  for (const [name, start, length] of moneyOf(record.id, year)) {
    const cents = take(start, length);
    must(/^\d+$/.test(cents), `${record.id} ${name} is unsigned cents`);
    record[name] = Big(cents).div(100).toFixed(2);
  }
  must(rest.trim() === '', `unlisted positions of ${record.id} are blank`);
  return record;
}

/** Throws on anything out of place. Each employee has the amounts of its RO, and its group's employment code. */
export function readEfw2(text) {
  const lines = text.split('\r\n').slice(0, -1);
  must(/^RA(RE(RW(RO)?)+RT(RU)?)+RF$/.test(lines.map((line) => line.slice(0, 2)).join('')), 'the records are in order');
  const records = lines.map((line) => recordOf(line, lines[1].slice(2, 6)));
  const [employees, employers] = [[], []];
  let group = [];
  for (const [at, record] of records.entries()) {
    if (record.id === 'RE') [group, employers[employers.length]] = [[], record];
    group.push(record);
    if (record.id === 'RW') employees.push({ ...record, code: employers.at(-1).code });
    if (record.id === 'RO') Object.assign(employees.at(-1), record);
    if (record.id === 'RT')
      must(group.some(({ id }) => id === 'RO') === (records[at + 1].id === 'RU'), 'RU goes with RO');
    const details = group.filter(({ id }) => id === { RT: 'RW', RU: 'RO' }[record.id]);
    if (details.length === 0) continue;
    must(Number(record.count) === details.length, `${record.id} counts its records`);
    for (const [name] of record.id === 'RT' ? WAGES : OPTIONAL)
      must(details.reduce((sum, each) => sum.plus(each[name]), Big(0)).eq(record[name]), `${record.id} totals ${name}`);
  }
  must(Number(records.at(-1).count) === employees.length, 'RF counts every RW');
  for (const { code, ssn, box3, box4, box5, box6 } of employees) {
    must(/^(?!666|9)\d{9}$/.test(ssn), 'an SSN is possible');
    must(
      Big(box5).gte(box3) && (box3 !== '0.00' || box4 === '0.00') && (box5 !== '0.00' || box6 === '0.00'),
      'FICA holds',
    );
    must((code === 'Q') === (box3 === '0.00' && box5 !== '0.00'), 'Q is for Medicare alone');
  }
  return { submitter: records[0], employers, employees };
}
