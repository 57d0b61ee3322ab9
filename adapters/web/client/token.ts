const KEY = 'payledger-token';
const WAIT_FOR_OTHER_TABS_MS = 150;
const tabs = new BroadcastChannel(KEY);

/** Kept for the tab's life only. */
export const token = (): string | null => sessionStorage.getItem(KEY);

export function setToken(value: string | null): void {
  if (value) sessionStorage.setItem(KEY, value);
  else sessionStorage.removeItem(KEY);
  dispatchEvent(new Event('hashchange'));
}

export function signOut(): void {
  tabs.postMessage('out');
  setToken(null);
}

/** A sign-in link carries its token in the fragment, from which it is taken at once. */
export function takeTokenFromUrl(): void {
  const given = /^#token=(.+)/.exec(location.hash)?.[1];
  if (!given) return;
  history.replaceState(null, '', '#/');
  setToken(given);
}

/** A link opened in a new tab borrows the token of one that is signed in. */
export async function shareTokenAmongTabs(): Promise<void> {
  tabs.onmessage = ({ data }: MessageEvent<'ask' | 'out' | { token: string | null }>) => {
    if (data === 'ask') tabs.postMessage({ token: token() });
    else if (data === 'out') setToken(null);
    else if (data.token && !token()) setToken(data.token);
  };
  if (token()) return;
  tabs.postMessage('ask');
  await new Promise((resolve) => setTimeout(resolve, WAIT_FOR_OTHER_TABS_MS));
}
