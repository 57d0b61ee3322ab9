import type { ComponentChildren, JSX } from 'preact';
import { grouped } from '../client/format.js';
import { here, param } from '../client/route.js';

export interface Column<Row> {
  readonly title: string;
  readonly cell?: (row: Row) => ComponentChildren;
  /** Set flush right, with the decimal points in line. */
  readonly figure?: (row: Row) => string | number | null | undefined;
  readonly href?: (row: Row) => string | undefined;
  readonly wraps?: true | 'long';
  /** Left out on a phone, so that the amounts stay in sight. */
  readonly minor?: true;
}

const PAGE_SIZE = 50;

const placeName = (name: string): string => `${name.toLowerCase().replace(/\W/g, '')}Page`;

/** What asks the service for the page of a list that the URL names. */
export const pageOf = (name: string): { limit: number; cursor: string | undefined } => ({
  limit: PAGE_SIZE,
  cursor: param(placeName(name)),
});

export function Pager({ name, next }: { name: string; next: string | number | undefined }): JSX.Element | null {
  const isFirst = !param(placeName(name));
  return isFirst && !next ? null : (
    <nav class="pager" aria-label={`Pages of ${name}`}>
      {!isFirst && <a href={here({ [placeName(name)]: undefined })}>First page</a>}
      {next && <a href={here({ [placeName(name)]: next })}>Next page</a>}
    </nav>
  );
}

const decimalsOf = (figure: unknown): number => /\.\d+$/.exec(String(figure))?.[0].length ?? 0;
const isBlank = (value: unknown): boolean => value === undefined || value === null || value === '' || value === false;
const FIGURE_SPACE = '\u2007';
const POINT_SPACE = '\u2008';

function figureText(figure: string | number, decimals: number): string {
  const own = decimalsOf(figure);
  const padding =
    own === 0 && decimals > 0 ? POINT_SPACE.padEnd(decimals, FIGURE_SPACE) : FIGURE_SPACE.repeat(decimals - own);
  return grouped(figure) + padding;
}

interface TableProps<Row> {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** Where the service pages the list. Otherwise a long one is paged here. */
  readonly page?: { readonly next: string | undefined };
  readonly empty?: string;
  readonly hideBlank?: boolean;
  readonly classOf?: (row: Row) => string | undefined;
}

export function Table<Row>({
  name,
  rows: all,
  columns,
  page,
  empty,
  hideBlank,
  classOf,
}: TableProps<Row>): JSX.Element {
  if (all.length === 0) return <p class="empty">{empty ?? 'None.'}</p>;
  const asked = page ? 0 : Number(param(placeName(name)));
  const start = asked > 0 && asked < all.length ? asked : 0;
  const rows = all.slice(start, start + PAGE_SIZE);
  const used = columns
    .filter(({ cell, figure = cell }) => !hideBlank || rows.some((row) => !isBlank(figure?.(row))))
    .map((column) => ({
      ...column,
      decimals: Math.max(...rows.map((row) => decimalsOf(column.figure?.(row)))),
      style: [column.figure && 'figure', column.wraps === true ? 'wraps' : column.wraps, column.minor && 'minor']
        .filter(Boolean)
        .join(' '),
    }));
  function contentOf({ cell, figure, href, decimals }: (typeof used)[number], row: Row): ComponentChildren {
    const value = figure?.(row);
    const content = value === undefined || value === null ? cell?.(row) : figureText(value, decimals);
    const target = isBlank(content) ? undefined : href?.(row);
    return target ? <a href={target}>{content}</a> : content;
  }
  return (
    <>
      <Scrolling name={name}>
        <table>
          <thead>
            <tr>
              {used.map(({ title, style }) => (
                <th scope="col" class={style}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr class={classOf?.(row)}>
                {used.map((column) => (
                  <td class={column.style}>{contentOf(column, row)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scrolling>
      <Pager name={name} next={page ? page.next : start + PAGE_SIZE < all.length ? start + PAGE_SIZE : undefined} />
    </>
  );
}

/** A wide table scrolls by itself, and by the keyboard too. */
const Scrolling = ({ name, children }: { name: string; children: ComponentChildren }): JSX.Element => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must take the focus
  <section class="scrolling" aria-label={`${name} table`} tabIndex={0}>
    {children}
  </section>
);
