import { time } from './route.js';
import { type Session, useSession } from './session.js';

/** A department's operator enters records and time too, for its own people. */
export const mayEnter = ({ caller: { role } }: Session): boolean => role === 'operator' || role === 'admin';

/** Which actions a page offers. It offers none while it shows the past, since they act on the present. */
export function useAbilities(): { readonly enters: boolean; readonly corrects: boolean } {
  const session = useSession();
  const { asOf, knownAt } = time();
  const isPresent = !asOf && !knownAt;
  return { enters: isPresent && mayEnter(session), corrects: isPresent && session.isOperator };
}
