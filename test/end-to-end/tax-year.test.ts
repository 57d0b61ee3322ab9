import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Big from 'big.js';
import { beforeAll, expect, test } from 'vitest';
import { total } from '../support/bank.js';
import { cliOn } from '../support/cli.js';
import { readEfw2 } from '../support/efw2.js';
import { emptyFolder } from '../support/ledger.js';

const { ok, json } = cliOn(emptyFolder());
let pars = [];

beforeAll(async () => {
  await ok('demo');
  pars = await json('show', 'par');
}, 120_000);

const of = (rows, field) => total(rows.map((row) => row[field]));
const gross = (some, name) => total(some.map(({ grosses }) => grosses[name]));
const taken = (some, ...gtns) =>
  of(
    some.flatMap(({ deductions }) => deductions.filter(({ gtn }) => gtns.includes(gtn))),
    'amount',
  );
const quarterOf = ({ checkDate }) => `${checkDate.slice(0, 4)}-Q${Math.ceil(Number(checkDate.slice(5, 7)) / 3)}`;
const line = (rows, name, field = 'amount') =>
  of(
    rows.filter((row) => row.line === name),
    field,
  );

test.each(['2025', '2026'])(
  'in %s the 941s, the DE 9Cs, the W-2s and the wage file agree with the PARs',
  async (year) => {
    const report = (name) => json('report', name, '--year', year);
    const [federal, deposits, de9, de9c, w2s] = await Promise.all(
      ['941', 'deposits', 'DE9', 'DE9C', 'w2-form'].map(report),
    );
    for (const quarter of [1, 2, 3, 4].map((number) => `${year}-Q${number}`)) {
      const paid = pars.filter((par) => quarterOf(par) === quarter);
      const [own, days, state, people] = [federal, deposits, de9, de9c].map((rows) =>
        rows.filter((row) => row.quarter === quarter),
      );
      expect([line(own, '2'), line(own, '3'), line(own, '5a', 'wages'), line(own, '5c', 'wages')]).toEqual([
        ...[gross(paid, 'fwt'), taken(paid, '014'), gross(paid, 'oasdi'), gross(paid, 'medicare')],
      ]);
      expect(of(days, 'liability')).toBe(line(own, '12'));
      // The return rounds the employer's share once, and the PARs each time.
      expect(
        Big(line(own, '12'))
          .minus(taken(paid, '014', '013', '413', '009', '409'))
          .abs()
          .toNumber(),
      ).toBeLessThan(1);
      expect([of(people, 'pitWages'), of(people, 'pitWithheld'), of(people, 'subjectWages')]).toEqual([
        ...[
          gross(paid, 'state'),
          taken(paid, '012'),
          total([gross(paid, 'total'), `-${taken(paid, '206', '225', '335')}`]),
        ],
      ]);
      expect([line(state, 'wages'), line(state, 'PIT')]).toEqual([
        of(people, 'subjectWages'),
        of(people, 'pitWithheld'),
      ]);
    }
    const paid = pars.filter(({ checkDate }) => checkDate.startsWith(year));
    const out = join(emptyFolder(), 'W2REPORT');
    await ok('export', 'efw2', '--year', year, '--out', out);
    const { employees } = readEfw2(readFileSync(out, 'latin1'));
    const boxes = {
      ...{
        box1: line(federal, '2'),
        box2: line(federal, '3'),
        box3: line(federal, '5a', 'wages'),
        box5: line(federal, '5c', 'wages'),
      },
      ...{ box4: taken(paid, '013'), box6: taken(paid, '009'), box10: taken(paid, '225') },
      ...{ E: taken(paid, '228', '229'), G: taken(paid, '396', '397'), DD: taken(paid, '206', '207') },
    };
    for (const [box, amount] of Object.entries(boxes))
      expect([box, of(employees, box), of(w2s, box.startsWith('box') ? box : `box12${box}`)]).toEqual([
        box,
        amount,
        amount,
      ]);
    expect([of(w2s, 'box16'), of(w2s, 'box17')]).toEqual([of(de9c, 'pitWages'), of(de9c, 'pitWithheld')]);
    expect([employees.length, w2s.length]).toEqual(
      Array(2).fill(new Set(paid.map(({ employeeId }) => employeeId)).size),
    );
    expect((await json('adjust-fica', '--year', year, '--dry-run')).pars).toEqual([]);
  },
  120_000,
);
