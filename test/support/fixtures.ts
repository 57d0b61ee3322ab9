import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { emptyFolder } from './ledger.js';

/** A folder of its own with the ledger that a fixture has packed. */
export function unpacked(fixture) {
  const folder = emptyFolder();
  writeFileSync(join(folder, 'ledger.db'), gunzipSync(readFileSync(join(fixture, 'ledger.db.gz'))));
  cpSync(join(fixture, 'ledger.key'), join(folder, 'ledger.key'));
  return folder;
}
