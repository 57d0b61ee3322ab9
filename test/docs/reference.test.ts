import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { freshLedger } from '../support/ledger.js';
import { SECTIONS, UNWRITTEN } from './sections.js';

const GENERATED = /(<!-- generated: (\S+) -->\n)([\s\S]*?)(<!-- end -->)/g;

test.each([
  ['audit-data', ['extract']],
  ['columns', ['columns']],
  ['commands', ['commands']],
  ['errors', ['refusals', 'messages']],
  ['files', ['files']],
  ['http', ['routes']],
  ['layouts', ['layouts']],
  ['reports', ['reports']],
  ['tables', ['tables', 'table-columns']],
])('the reference page on %s is that of the declarations', async (name, sections) => {
  const ledger = await freshLedger();
  const page = readFileSync(`docs/reference/${name}.md`, 'utf8');
  const made = new Map();
  for (const [, , section, before] of page.matchAll(GENERATED))
    made.set(section, await SECTIONS[section]({ ledger, before }));
  expect([...made.keys()]).toEqual(sections);
  const fresh = page.replace(GENERATED, (_, start, section, _before, end) => `${start}\n${made.get(section)}\n${end}`);
  await expect(fresh).toMatchFileSnapshot(`../../docs/reference/${name}.md`);
  expect(fresh.split('\n').filter((line) => line.includes(UNWRITTEN))).toEqual([]);
});
