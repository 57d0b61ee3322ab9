import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { go, param, path, time, to } from './client/route.js';
import { useSession } from './client/session.js';
import { signOut } from './client/token.js';
import { Compute, Computes } from './pages/computes.js';
import { Employee } from './pages/employee.js';
import { Entry } from './pages/entry.js';
import { Find } from './pages/find.js';
import { Integrity } from './pages/integrity.js';
import { Operate } from './pages/operate.js';
import { Reports } from './pages/reports.js';
import { ControlTable, Tables } from './pages/tables.js';
import { Heading } from './parts/layout.js';
import { PastBanner, TimeControl } from './parts/time-control.js';

function pageAt([section = 'employees', id, tab, par]: readonly string[]): JSX.Element {
  if (section === 'employees') return id ? <Employee key={id} id={id} tab={tab} par={par} /> : <Find />;
  if (section === 'computes') return id ? <Compute key={id} run={id} tab={tab} /> : <Computes />;
  if (section === 'tables') return id ? <ControlTable key={id} name={id} tab={tab} /> : <Tables />;
  if (section === 'entries' && id) return <Entry key={id} position={id} />;
  if (section === 'reports') return <Reports />;
  if (section === 'operate') return <Operate tab={id} />;
  if (section === 'integrity') return <Integrity />;
  return <Heading kind="No such page">Check the link, or choose a section above.</Heading>;
}

function Search({ isHome }: { isHome: boolean }): JSX.Element {
  function openFirstMatch({ key, isComposing }: KeyboardEvent): void {
    const find = param('find');
    if (key === 'Enter' && !isComposing && isHome && find) go(to('employees', { find, open: true }), true);
  }
  return (
    <input
      type="search"
      aria-label="Find an employee"
      placeholder="Find by name, id or department"
      maxLength={200}
      value={param('find') ?? ''}
      onInput={({ currentTarget }) => go(to('employees', { find: currentTarget.value }), isHome)}
      onKeyDown={openFirstMatch}
    />
  );
}

export function Frame(): JSX.Element {
  const { caller, campus, isOperator } = useSession();
  const [section = 'employees', id] = path();
  const { asOf, knownAt } = time();
  const main = useRef<HTMLElement>(null);
  const toContent = (): void => main.current?.focus({ preventScroll: true });
  useEffect(() => {
    scrollTo(0, 0);
    // The link that led here is gone, and the keyboard would start over at the top.
    if (document.activeElement === document.body && id) toContent();
  }, [path().join('/')]);
  const sections = Object.entries({
    employees: 'Employees',
    computes: !caller.departments && 'Computes',
    tables: 'Control tables',
    reports: 'Reports and files',
    operate: isOperator && 'Load and run',
    integrity: 'Integrity',
  });
  const subject = id && { employees: `employee:${id}`, tables: `table:${id}` }[section];
  return (
    <div class={asOf || knownAt ? 'frame past' : 'frame'}>
      <header>
        <button type="button" class="skip" onClick={toContent}>
          Skip to the content
        </button>
        <b class="brand">
          payledger <span>Campus {campus}</span>
        </b>
        <nav aria-label="Main">
          {sections.map(
            ([own, name]) =>
              name && (
                <a class="section" href={to(own)} aria-current={own === section ? 'page' : undefined}>
                  {name}
                </a>
              ),
          )}
        </nav>
        <Search isHome={section === 'employees' && !id} />
        <span class="caller">
          {caller.name} ({[caller.role, ...(caller.departments ?? [])].join(', ')})
        </span>
        <button type="button" onClick={signOut}>
          Sign out
        </button>
      </header>
      <TimeControl subject={subject} />
      <PastBanner />
      <main ref={main} tabIndex={-1}>
        {pageAt(path())}
      </main>
    </div>
  );
}
