import { type JSX, render } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Status } from '../service/status.js';
import { call, Problem } from './client/api.js';
import { useLoad } from './client/loading.js';
import { path } from './client/route.js';
import { SessionContext, sessionOf } from './client/session.js';
import { applyTheme } from './client/theme.js';
import { shareTokenAmongTabs, takeTokenFromUrl, token } from './client/token.js';
import { Frame } from './frame.js';
import { SignIn } from './pages/sign-in.js';
import { WithGlossary } from './parts/code.js';

async function statusOf(signal: AbortSignal): Promise<Status | null> {
  if (!token()) return null;
  const status: Status = await (await call('/v1/status', {}, { signal })).json();
  if (status.caller.role === 'subscriber')
    throw new Problem(403, "a subscriber's token cannot read", "use an auditor's");
  return status;
}

function Console(): JSX.Element | null {
  const [, redraw] = useState({});
  // Asked again on each page, so that a revoked token or a new position shows.
  const { value, problem, busy, retry } = useLoad(`${token()} ${path()}`, statusOf);
  // A service that is briefly away signs nobody out: the page itself says what failed.
  const known = useRef(value);
  if (!problem || [401, 403].includes(problem.status)) known.current = value;
  const status = known.current;
  useLayoutEffect(() => {
    addEventListener('hashchange', () => {
      takeTokenFromUrl();
      redraw({});
    });
  }, []);
  useLayoutEffect(() => {
    if (!status) return undefined;
    addEventListener('unauthenticated', retry, { once: true });
    return () => removeEventListener('unauthenticated', retry);
  }, [status]);
  if (!status || !token())
    return busy && !problem && status === undefined ? null : (
      <SignIn problem={token() ? problem : undefined} retry={retry} />
    );
  return (
    <SessionContext.Provider value={sessionOf(status, retry)}>
      <WithGlossary key={token()}>
        <Frame />
      </WithGlossary>
    </SessionContext.Provider>
  );
}

applyTheme();
takeTokenFromUrl();
void shareTokenAmongTabs().then(() => render(<Console />, document.getElementById('console') as HTMLElement));
