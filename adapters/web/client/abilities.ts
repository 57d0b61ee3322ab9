import { time } from './route.js';
import { type Session, useSession } from './session.js';

export const mayEnter = ({ mayLoad }: Session): boolean => mayLoad;

/** Which actions a page offers. It offers none while it shows the past, since they act on the present. */
export function useAbilities(): { readonly enters: boolean; readonly corrects: boolean } {
  const session = useSession();
  const { asOf, knownAt } = time();
  const isPresent = !asOf && !knownAt;
  return { enters: isPresent && mayEnter(session), corrects: isPresent && session.isOperator };
}
