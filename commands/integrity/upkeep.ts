import { text } from '../../domain/values/fields/columns.js';
import { orThrow } from '../../domain/values/refusal.js';
import { keyInForce } from '../core/keys.js';
import { decodeInput, optional, textFile, value } from '../core/parameters.js';
import { type Ports, type Reader, withReader } from '../core/ports.js';
import { type Rebuilt, rebuild } from '../core/rebuild.js';
import { settingsOf } from '../core/view.js';
import { breachOf, type NotedHead, type SignedHead, signHead } from './signed-head.js';
import { mustVerify, verify } from './verify.js';

export const AGAINST = {
  against: optional(textFile('CHECKPOINT', 'also check that the log still holds this checkpoint')),
};

/** These work on the store itself, and are no commands of the log. */
export const UPKEEP = {
  verify: {
    name: 'verify',
    summary: 'Hash every event again, and check the projections, every PAR and every bank file against the log',
    example: 'verify --against 2026-12.checkpoint',
    role: 'auditor',
    subsystem: 'SA',
    parameters: {
      ...AGAINST,
      since: optional(textFile('CHECKPOINT', 'check only what was recorded after this checkpoint')),
    },
  },
  checkpoint: {
    name: 'checkpoint',
    summary: 'Verify the ledger and sign its head, for an auditor to keep',
    example: 'checkpoint --out 2026-12.checkpoint',
    role: 'auditor',
    subsystem: 'SA',
    parameters: {
      after: optional(textFile('CHECKPOINT', 'an earlier checkpoint, which this one is to prove that it extends')),
    },
  },
  rebuild: {
    name: 'rebuild',
    summary: 'Make every stored projection afresh from the log, and record any that differed',
    example: 'rebuild',
    role: 'admin',
    subsystem: 'SA',
    parameters: {
      reason: optional(value('TEXT', 'why, for the record; needed if the log has lost its last events', text(1000))),
    },
  },
} as const;

/**
 * Only a head that has verified is signed. `replaced` is a checkpoint that this one is to take the place of, and
 * `after` one that it is to prove itself an extension of.
 */
export function checkpoint(ports: Ports, replaced?: SignedHead, after?: SignedHead): NotedHead {
  const inLog = <T>(work: (log: Reader) => T): T => withReader(ports.store.read(), work);
  // A missing key is said at once, and not after a long verification.
  inLog((log) => orThrow(ports.keyring.signerOf(keyInForce(log, settingsOf(log)?.keyId ?? ''))));
  const { events } = mustVerify('the ledger', verify(ports, { against: after ?? replaced }));
  if (after && replaced && inLog((log) => breachOf(replaced, log, ports)))
    mustVerify('the ledger', verify(ports, { against: replaced }));
  return inLog((log) => signHead(log, events, ports, ports.now(), after?.position));
}

export async function rebuildAsked(ports: Ports, given: object = {}): Promise<Rebuilt> {
  const { reason } = orThrow(decodeInput(UPKEEP.rebuild.parameters, { ...given }));
  return orThrow(await rebuild(ports, reason));
}
