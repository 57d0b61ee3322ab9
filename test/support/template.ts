import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { initLedger, openLedger } from '../../adapters/library/index.js';

/** One ledger with two departments and two titles, which each test copies. */
export default async function setup({ provide }) {
  delete process.env.PAYLEDGER_KEY_FILE;
  delete process.env.PAYLEDGER_LEDGER;
  const root = mkdtempSync(join(tmpdir(), 'payledger-test-'));
  await initLedger(join(root, 'template'));
  const ledger = await openLedger(join(root, 'template'));
  const enteredAt = '1990-01-01';
  await ledger.import({
    kind: 'departments',
    file: { content: 'department,name\n100100,First\n100200,Second' },
    enteredAt,
  });
  await ledger.import({
    kind: 'titles',
    file: { content: 'title,name,unit\n4722,Assistant,CX\n7236,Analyst,99' },
    enteredAt,
  });
  ledger.close();
  provide('root', root);
  return () => rmSync(root, { recursive: true, force: true });
}
