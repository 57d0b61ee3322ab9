import { localTime } from '../../domain/values/calendar/instants.js';
import type { DemoSummary } from '../demo/demo.js';
import { diffList } from './present-audit.js';
import { section, table, wholeTable } from './tables.js';

export function* demoText(
  { employees, computes, position, timeZone, replay, stories }: DemoSummary,
  folder: string,
  link: string | undefined,
): Iterable<string> {
  const { employeeId, name, moments, changes, insertion } = replay;
  yield `The sample campus in ${folder}: ${employees} made-up employees, ${computes} computes, ${position} events.`;
  yield* section(`Replay of employee ${employeeId}, ${name}`, wholeTable(moments));
  yield* section('What changed on the record in June 2025, and why', diffList(changes, timeZone));
  yield* section(
    `A transfer was recorded late, with the stamp ${localTime(insertion.enteredAt, timeZone)}. The home department as of ${insertion.asOf}:`,
    table(insertion.answers, {
      'as known at position': ({ knownAt }) => knownAt,
      'home dept': ({ homeDept }) => homeDept,
    }),
  );
  // Where npm did not start this, `npx` may find no local payledger and would look for one in the registry.
  const program = process.env.npm_command ? 'npx payledger' : 'payledger';
  const ledger = folder === 'ledger' ? '' : ` --ledger ${folder}`;
  const next = [
    `show employee ${employeeId} --as-of 2025-03-01`,
    `history ${employeeId}`,
    `explain ${employeeId} --par 8`,
    'verify',
  ];
  yield* section(
    'Try next',
    next.map((command) => `${program} ${command}${ledger}`),
  );
  yield* section(
    'Stories worth auditing',
    stories.flatMap(({ story, command }) => [story, `  ${program} ${command}${ledger}`]),
  );
  if (link) yield* section('The console is being served. This link signs in, for a day; Ctrl-C stops it.', [link]);
}
