import type { ComponentChildren, JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { isDecimal, label, shown } from '../client/format.js';
import { time, to } from '../client/route.js';
import { useSession } from '../client/session.js';
import { type Column, Table } from './table.js';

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

export const Panel = ({ title, children }: Children & { title: string }): JSX.Element => (
  <div class="panel">
    <h2>{title}</h2>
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
          <dt>{name}</dt>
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

/** Every field that the rows have a value in. */
export function FieldTable<Row extends object>(props: Omit<Parameters<typeof Table<Row>>[0], 'columns'>): JSX.Element {
  const valueIn = (row: Row, field: string): string | null => (row as Record<string, string | null>)[field] ?? null;
  const columns = [...new Set(props.rows.flatMap(Object.keys))].map((field): Column<Row> => {
    const values = props.rows.flatMap((row) => valueIn(row, field) ?? []);
    return values.some(isDecimal) && values.every((value) => /^-?[\d.]+$/.test(value))
      ? { title: label(field), figure: (row) => valueIn(row, field) }
      : { title: label(field), cell: (row) => shown(valueIn(row, field)) };
  });
  return <Table {...props} columns={columns} hideBlank />;
}

/** The page of an employee or a table. */
export const pageOfSubject = (subject: string): string | undefined =>
  /^(employee|table):/.test(subject) ? subject.replace(':', 's/') : undefined;
