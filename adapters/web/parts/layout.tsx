import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { spelledOut } from '../client/format.js';
import { time, to } from '../client/route.js';
import { useSession } from '../client/session.js';

type Children = { readonly children?: ComponentChildren };

/** The tab's title names the kind of page and nobody, since a browser keeps it. */
export function Heading({ kind, title = kind, children }: Children & { kind: string; title?: string }): JSX.Element {
  const { asOf, knownAt } = time();
  useEffect(() => {
    document.title = `${asOf || knownAt ? 'Past: ' : ''}${kind} · payledger`;
  });
  return (
    <div class="heading">
      <h1>{title}</h1>
      {children && <p>{children}</p>}
    </div>
  );
}

/** `beside` stands at the other end of the title's line. */
export const Panel = ({
  title,
  beside,
  children,
}: Children & { title: string; beside?: ComponentChildren }): JSX.Element => (
  <div class="panel">
    <div class="panel-head">
      <h2>{title}</h2>
      {beside}
    </div>
    {children}
  </div>
);

/** Names and values. One without a value is left out. */
export const Facts = ({
  of,
  large,
}: {
  of: Readonly<Record<string, ComponentChildren>>;
  large?: boolean;
}): JSX.Element => (
  <dl class={large ? 'facts large' : 'facts'}>
    {Object.entries(of)
      .filter(([, value]) => value || value === 0)
      .map(([name, value]) => (
        <div>
          <dt title={spelledOut(name)}>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);

export const Tabs = ({
  base,
  tabs,
  chosen,
}: {
  base: string;
  tabs: Readonly<Record<string, string>>;
  chosen: string;
}): JSX.Element => (
  <nav class="tabs" aria-label="Sections">
    {Object.entries(tabs).map(([tab, name]) => (
      <a href={to(`${base}/${tab}`)} aria-current={tab === chosen ? 'page' : undefined}>
        {name}
      </a>
    ))}
  </nav>
);

export function Stamp({ of }: { of: string }): JSX.Element {
  return <time dateTime={of}>{useSession().local(of).slice(0, 16)}</time>;
}

/** The page of an employee or a table. */
export const pageOfSubject = (subject: string): string | undefined =>
  /^(employee|table):/.test(subject) ? subject.replace(':', 's/') : undefined;
