import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Status } from '../../service/status.js';

export interface Session extends Status {
  /** For the whole campus. */
  readonly isOperator: boolean;
  /** A department's operator too, who may load records and time. */
  readonly mayLoad: boolean;
  /** An instant as the ledger's zone has it: `2026-01-31 18:00:00`. */
  local(instant: string): string;
  /** After the console has recorded something. */
  refresh(): void;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext) as Session;

export function sessionOf(status: Status, refresh: () => void): Session {
  const { role, departments } = status.caller;
  // Swedish is the locale that writes ISO dates with a 24-hour clock.
  const format = new Intl.DateTimeFormat('sv-SE', {
    timeZone: status.timeZone,
    dateStyle: 'short',
    timeStyle: 'medium',
  });
  const local = (instant: string): string =>
    /T.*(Z|[+-]\d\d:?\d\d)$/.test(instant) && !Number.isNaN(Date.parse(instant))
      ? format.format(new Date(instant))
      : instant.replace('T', ' ');
  const mayLoad = role === 'operator' || role === 'admin';
  return { ...status, isOperator: mayLoad && !departments, mayLoad, local, refresh };
}
