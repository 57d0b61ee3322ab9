import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { sentence } from './client/format.js';
import { param, path, time, to } from './client/route.js';
import { useSession } from './client/session.js';
import { isDark, switchTheme, watchSystemTheme } from './client/theme.js';
import { signOut } from './client/token.js';
import { Heading } from './parts/layout.js';
import { Search } from './parts/search.js';
import { PastBanner, TimeControl } from './parts/time-control.js';
import { GROUPS, SECTIONS } from './sections.js';

function Menu({ chosen }: { chosen: string }): JSX.Element {
  const session = useSession();
  const links = Object.entries(SECTIONS).flatMap(([own, { menu, offered }]) =>
    menu && (offered?.(session) ?? true) ? { own, group: menu[0], name: menu[1] } : [],
  );
  return (
    <nav aria-label="Main">
      {GROUPS.filter((group) => links.some((link) => link.group === group)).map((group) => (
        <div class="group">
          {group && <span>{group}</span>}
          {links
            .filter((link) => link.group === group)
            .map(({ own, name }) => (
              <a class="section" href={to(own)} aria-current={own === chosen ? 'page' : undefined}>
                {name}
              </a>
            ))}
        </div>
      ))}
    </nav>
  );
}

function Account(): JSX.Element {
  const { name, role, departments } = useSession().caller;
  const [dark, setDark] = useState(isDark());
  useEffect(() => watchSystemTheme(() => setDark(isDark())), []);
  function switchMode(): void {
    switchTheme();
    setDark(isDark());
  }
  return (
    <div class="account">
      <span class="caller">
        {name} <span>{[sentence(role), ...(departments ?? [])].join(', ')}</span>
      </span>
      <button type="button" onClick={switchMode}>
        {dark ? 'Light mode' : 'Dark mode'}
      </button>
      <button type="button" onClick={signOut}>
        Sign out
      </button>
    </div>
  );
}

/** What a narrow screen keeps behind a button. */
type Fold = 'menu' | 'time';

export function Frame(): JSX.Element {
  const { campus } = useSession();
  // The list of employees used to be the first page, and links to a search of it still lead there.
  const [name = param('find') ? 'employees' : 'home', ...rest] = path();
  const [id] = rest;
  const section = Object.hasOwn(SECTIONS, name) ? SECTIONS[name] : undefined;
  const { asOf, knownAt } = time();
  const [unfolded, setUnfolded] = useState<Fold>();
  const main = useRef<HTMLElement>(null);
  const header = useRef<HTMLElement>(null);
  const toContent = (): void => main.current?.focus({ preventScroll: true });
  useLayoutEffect(() => {
    scrollTo(0, 0);
    // The link that led here is gone or folded away, and the keyboard would start over at the top.
    if ((document.activeElement === document.body && id) || document.activeElement?.matches('.with-menu .section'))
      toContent();
    if (unfolded === 'menu') setUnfolded(undefined);
  }, [path().join('/')]);
  useLayoutEffect(() => {
    function onEscape({ key }: KeyboardEvent): void {
      if (key !== 'Escape' || !unfolded) return;
      header.current?.querySelector<HTMLElement>('[aria-expanded=true]')?.focus();
      setUnfolded(undefined);
    }
    addEventListener('keydown', onEscape);
    return () => removeEventListener('keydown', onEscape);
  }, [unfolded]);
  const unfolds = (fold: Fold): JSX.Element => (
    <button
      type="button"
      class="unfold"
      aria-expanded={unfolded === fold}
      onClick={() => setUnfolded(unfolded === fold ? undefined : fold)}
    >
      {sentence(fold)}
    </button>
  );
  const subject = id && { employees: `employee:${id}`, tables: `table:${id}` }[name];
  return (
    <div class={['frame', (asOf || knownAt) && 'past', unfolded && `with-${unfolded}`].filter(Boolean).join(' ')}>
      <header ref={header}>
        <button type="button" class="skip" onClick={toContent}>
          Skip to the content
        </button>
        <b class="brand">
          payledger <span>Campus {campus}</span>
        </b>
        <Search isListing={name === 'employees' && !id} />
        {!section?.presentOnly && unfolds('time')}
        {unfolds('menu')}
        <div class="menu">
          <Menu chosen={name} />
          <Account />
        </div>
      </header>
      <div>
        {!section?.presentOnly && <TimeControl subject={subject} />}
        <PastBanner />
        <main ref={main} tabIndex={-1}>
          {section?.page(rest) ?? (
            <Heading kind="No such page">Check the link, or choose a section from the menu.</Heading>
          )}
        </main>
      </div>
    </div>
  );
}
