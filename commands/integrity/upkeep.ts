import { orThrow } from '../../domain/values/refusal.js';
import { optional, textFile } from '../core/parameters.js';
import { type Ports, withReader } from '../core/ports.js';
import { type SignedHead, signHead } from './signed-head.js';
import { mustVerify, verify } from './verify.js';

export const AGAINST = {
  against: optional(textFile('CHECKPOINT', 'also check that the log still holds this checkpoint')),
};

/** These work on the store and record nothing. */
export const UPKEEP = {
  verify: {
    name: 'verify',
    summary: 'Hash every event again, and compare the projections with a replay',
    example: 'verify --against 2026-12.checkpoint',
    role: 'auditor',
    subsystem: 'SA',
    parameters: AGAINST,
  },
  checkpoint: {
    name: 'checkpoint',
    summary: 'Verify the ledger and sign its head, for an auditor to keep',
    example: 'checkpoint --out 2026-12.checkpoint',
    role: 'auditor',
    subsystem: 'SA',
    parameters: {},
  },
  rebuild: {
    name: 'rebuild',
    summary: 'Make every stored projection afresh from the log',
    example: 'rebuild',
    role: 'admin',
    subsystem: 'SA',
    parameters: {},
  },
} as const;

/** Only a head that has verified is signed. `earlier` is a checkpoint that this one is to take the place of. */
export function checkpoint(ports: Ports, earlier?: SignedHead): SignedHead {
  const vault = orThrow(ports.vault);
  const { events } = mustVerify('the ledger', verify(ports, earlier));
  return withReader(ports.store.read(), (reader) => signHead(reader, events, vault, ports.now()));
}
