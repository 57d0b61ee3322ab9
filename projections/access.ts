import type { Grant } from '../domain/records/access/grants.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

/** The tokens that have not been revoked. Some may have expired. */
export const grants: Projection<readonly Grant[], 'TokenGranted' | 'TokenRevoked'> = {
  name: 'grants',
  version: 1,
  types: ['TokenGranted', 'TokenRevoked'],
  initial: [],
  partsOf: () => ONLY_WHOLE,
  fold: (state, entry) => [
    ...state.filter(({ name }) => name !== entry.data.name),
    ...(entry.type === 'TokenGranted' ? [entry.data] : []),
  ],
};

export const disabledSubsystems: Projection<readonly string[], 'SubsystemSwitched'> = {
  name: 'disabled-subsystems',
  version: 1,
  types: ['SubsystemSwitched'],
  initial: [],
  partsOf: () => ONLY_WHOLE,
  fold: (state, { data: { subsystem, enabled } }) => [
    ...state.filter((code) => code !== subsystem),
    ...(enabled ? [] : [subsystem]),
  ],
};

/** The numbers of the proposals that wait for a second person. */
export const pendingProposals: Projection<readonly number[], 'ProposalMade' | 'ProposalClosed'> = {
  name: 'pending-proposals',
  version: 1,
  types: ['ProposalMade', 'ProposalClosed'],
  initial: [],
  partsOf: () => ONLY_WHOLE,
  fold: (state, { type, data, position }) =>
    type === 'ProposalMade' ? [...state, position] : state.filter((number) => number !== data.proposal),
};
