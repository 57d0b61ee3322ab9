import type { ComponentChildren, JSX } from 'preact';
import { grouped, sentence } from '../../client/format.js';
import type { Load, Page } from '../../client/loading.js';
import { Badge, type Tone } from '../../parts/badge.js';
import { Panel } from '../../parts/layout.js';
import { Empty, Loaded } from '../../parts/states.js';

/** A card counts up to this many, so that it costs the same on any campus. */
export const MOST_COUNTED = 200;
const MOST_LISTED = 4;

interface CardProps<T> {
  readonly title: string;
  readonly load: Load<T>;
  readonly badge?: (value: T) => ComponentChildren;
  readonly link?: readonly [text: string, href: string] | undefined;
  readonly wide?: boolean;
  /** It stands beside two others. */
  readonly tall?: boolean;
  readonly children: (value: T) => ComponentChildren;
}

/** It loads by itself. A subsystem that is switched off is no failure, and is said quietly. */
export function Card<T>({ title, load, badge, link, wide, tall, children }: CardProps<T>): JSX.Element {
  const off = load.problem?.code === 'subsystem-disabled' ? load.problem : undefined;
  return (
    <section class={wide ? 'card wide' : tall ? 'card tall' : 'card'} aria-label={title}>
      <Panel title={title} beside={off ? <Badge>Switched off</Badge> : load.value !== undefined && badge?.(load.value)}>
        {off ? <Empty>{sentence(off.message)}.</Empty> : <Loaded load={load}>{children}</Loaded>}
        {link && !off && (
          <p class="onward">
            <a href={link[1]}>{link[0]}</a>
          </p>
        )}
      </Panel>
    </section>
  );
}

export interface Item {
  readonly name: string;
  readonly href?: string | undefined;
  readonly about: ComponentChildren;
  readonly figure?: ComponentChildren;
}

/** The first few of a list, and how many there are. */
export function ListCard<Row>({
  tone = 'warn',
  empty,
  itemOf,
  ...card
}: Omit<CardProps<Page<Row>>, 'children' | 'badge'> & {
  tone?: Tone;
  empty: string;
  itemOf: (row: Row) => Item;
}): JSX.Element {
  const badge = ({ rows, next }: Page<Row>): JSX.Element =>
    rows.length === 0 ? (
      <Badge tone="good">None</Badge>
    ) : (
      <Badge tone={tone}>{`${next ? 'Over ' : ''}${grouped(rows.length)}`}</Badge>
    );
  const listOf = (rows: readonly Row[]): JSX.Element => (
    <ul class="items">
      {rows.map(itemOf).map(({ name, href, about, figure }) => (
        <li>
          {href ? <a href={href}>{name}</a> : <b>{name}</b>}
          <span class="figure">{figure}</span>
          <span class="quiet">{about}</span>
        </li>
      ))}
    </ul>
  );
  return (
    <Card {...card} badge={badge}>
      {({ rows }) =>
        rows.length === 0 ? (
          <Empty>{empty}</Empty>
        ) : (
          <>
            {listOf(rows.slice(0, MOST_LISTED))}
            {rows.length > MOST_LISTED && (
              <details>
                <summary>{grouped(rows.length - MOST_LISTED)} more</summary>
                {listOf(rows.slice(MOST_LISTED))}
              </details>
            )}
          </>
        )
      }
    </Card>
  );
}
