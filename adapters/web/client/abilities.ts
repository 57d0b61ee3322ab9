import { time } from './route.js';
import { useSession } from './session.js';

/** Which actions a page offers. It offers none while it shows the past, since they act on the present. */
export function useAbilities(): { readonly enters: boolean; readonly corrects: boolean } {
  const session = useSession();
  const { asOf, knownAt } = time();
  const isPresent = !asOf && !knownAt;
  return { enters: isPresent && session.mayLoad, corrects: isPresent && session.isOperator };
}
