import { onTestFinished } from 'vitest';
import { connectTo } from '../../adapters/ledger/folder.js';
import { ledgerOn } from '../../adapters/ledger/ledger.js';
import { ledgerFolder, withShorthands } from './ledger.js';

export const ROUTING = '990000013';

/** One ledger that several people use. */
export function office(folder = ledgerFolder()) {
  const connection = connectTo(folder, {});
  onTestFinished(() => connection.store.close());
  const as = (actor, more = {}) => {
    const ledger = withShorthands(ledgerOn({ ...connection, actor, ...more }), folder);
    const bank = (employee_id, account, options = {}) =>
      ledger.load('bank', [{ employee_id, routing: ROUTING, account, prenote: 'N' }], options);
    return { ...ledger, bank };
  };
  return {
    folder,
    as,
    limitedTo: (...departments) => as('reader', { caller: { name: 'reader', role: 'auditor', departments } }),
  };
}
