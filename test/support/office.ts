import { onTestFinished } from 'vitest';
import { connectTo } from '../../adapters/ledger/folder.js';
import { ledgerOn } from '../../adapters/ledger/ledger.js';
import { withShorthands } from './ledger.js';

/** The ledger as the service shows it to one token's holder, without a server. */
export function asCaller(folder, name, more = {}) {
  const caller = { name, role: 'operator', departments: null, ...more };
  const ledger = ledgerOn({ ...connectTo(folder), caller, actor: name });
  onTestFinished(() => ledger.close());
  return withShorthands(ledger, folder);
}
