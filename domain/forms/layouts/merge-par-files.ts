import { orThrow, refuseRows } from '../../values/refusal.js';
import { PAR_FILE } from './par-file.js';
import { type ReadRecord, readRecords } from './read-records.js';

export interface ParFile {
  readonly name: string;
  readonly pieces: Iterable<string>;
}

/** A control record, or all the records of one PAR. */
interface Logical {
  readonly file: string;
  readonly row: number;
  readonly key: string;
  readonly text: string;
}

const COUNTS = PAR_FILE.employee.fields.filter(({ name }) => name.endsWith('Records'));
const KEY_BEFORE_TYPE = 23;

const refuseAt = (file: string, row: number, cause: string, remedy: string): never =>
  orThrow(refuseRows(file, [{ row, cause, remedy }]));

type Group = readonly [ReadRecord, ...ReadRecord[]];

function whole(file: string, group: Group): Group {
  const [{ row, layout, values, text }, ...rest] = group;
  const isPar = layout === PAR_FILE.employee;
  const expected = isPar ? COUNTS.reduce((count, { name }) => count + Number(values[name]), 0) : 0;
  const belong = rest.every((record) => record.text.startsWith(text.slice(0, KEY_BEFORE_TYPE)));
  if ((!isPar && layout !== PAR_FILE.control) || rest.length !== expected || !belong)
    refuseAt(file, row, 'this PAR has lost or gained records', 'export the file again');
  return group;
}

/** Each control record alone, and the records of each PAR together. */
export function* parsIn({ name, pieces }: ParFile): Iterable<Group> {
  let group: [ReadRecord, ...ReadRecord[]] | undefined;
  for (const record of readRecords(name, Object.values(PAR_FILE), pieces)) {
    if (group && record.layout !== PAR_FILE.control && record.layout !== PAR_FILE.employee) group.push(record);
    else {
      if (group) yield whole(name, group);
      group = [record];
    }
  }
  if (group) yield whole(name, group);
}

function* logicalRecords(file: ParFile): Generator<Logical, undefined> {
  for (const group of parsIn(file)) {
    const [{ row, layout, values }] = group;
    const which =
      layout === PAR_FILE.employee ? values.controlNumber?.padStart(7, '0') : `${values.period} ${values.location}`;
    yield {
      file: file.name,
      row,
      key: `${values.employeeId} ${which}`,
      text: group.map(({ text }) => `${text}\n`).join(''),
    };
  }
}

/** PPP460: one file in order of employee and control number. A PAR that both hold is kept once. */
export function* mergeParFiles(one: ParFile, other: ParFile): Iterable<string> {
  const [left, right] = [logicalRecords(one), logicalRecords(other)];
  let [a, b] = [left.next().value, right.next().value];
  let last: Logical | undefined;
  while (a || b) {
    const next = (a && (!b || a.key <= b.key) ? a : b) as Logical;
    if (last && next.key < last.key) refuseAt(next.file, next.row, 'the file is out of order', 'export it again');
    if (last?.key !== next.key) yield next.text;
    else if (last.text !== next.text)
      refuseAt(
        next.file,
        next.row,
        `row ${last.row} of ${last.file} has this PAR with other contents`,
        'merge files of one ledger',
      );
    last = next;
    if (next === a) a = left.next().value;
    else b = right.next().value;
  }
}
