import { onTestFinished } from 'vitest';
import { connectTo } from '../../adapters/ledger/folder.js';
import { ledgerOn } from '../../adapters/ledger/ledger.js';
import { COMMANDS } from '../../commands/catalog.js';
import { APPROVAL_RULES } from '../../domain/records/access/proposals.js';
import { withShorthands } from './ledger.js';

/** The ledger as the service shows it to one token's holder, without a server. */
export function asCaller(folder, name, more = {}) {
  const caller = { name, role: 'operator', departments: null, ...more };
  const ledger = ledgerOn({ ...connectTo(folder), caller, actor: name });
  onTestFinished(() => ledger.close());
  return withShorthands(ledger, folder);
}

/** Every rule is on, and each command is asked for by one employee's token and approved by another after a delay. */
export async function withSecondPerson(ledger, employeeId) {
  await ledger.load(
    'approvals',
    Object.keys(APPROVAL_RULES).map((rule) => ({ rule })),
  );
  const [maker, checker] = [asCaller(ledger.folder, 'maker', { employeeId }), asCaller(ledger.folder, 'checker')];
  const approved = (name) => async (input) => {
    const receipt = await maker[name](input);
    if (!receipt.proposed) return receipt;
    const { proposal } = receipt.result;
    await ledger.createToken({ name: `moves-the-log-${proposal}`, role: 'auditor' });
    // Nothing that bears on it has changed, so a refusal here is a fault.
    return checker.approve({ proposal }).catch((error) => Promise.reject(new Error(error.message)));
  };
  return { ...ledger, ...Object.fromEntries(Object.keys(COMMANDS).map((name) => [name, approved(name)])) };
}
