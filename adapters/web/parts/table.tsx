import type { ComponentChildren, JSX } from 'preact';
import { grouped, spelledOut } from '../client/format.js';
import { go, here, param } from '../client/route.js';
import { sortedBy, textOf } from '../client/sorting.js';

export interface Column<Row> {
  readonly title: string;
  /** Of its figures, such as `$` or `h`. */
  readonly unit?: string;
  /** For figures that carry their own units. */
  readonly right?: true;
  readonly cell?: (row: Row) => ComponentChildren;
  /** Set flush right, with the decimal points in line. */
  readonly figure?: (row: Row) => string | number | null | undefined;
  /** What the column is sorted by, where that is not what it shows. */
  readonly sortBy?: (row: Row) => string;
  readonly href?: (row: Row) => string | undefined;
  readonly wraps?: true | 'long';
  /** Left out on a phone, so that the amounts stay in sight. */
  readonly minor?: true;
}

const PAGE_SIZE = 50;

const slug = (name: string): string => name.toLowerCase().replace(/\W/g, '');
const placeName = (name: string): string => `${slug(name)}Page`;
const orderName = (name: string): string => `${slug(name)}Sort`;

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

const keyOf =
  <Row,>({ sortBy, figure, cell }: Column<Row>) =>
  (row: Row): string =>
    sortBy?.(row) ?? textOf(figure?.(row) ?? cell?.(row));

function differ<Row>(rows: readonly Row[], key: (row: Row) => string): boolean {
  const first = key(rows[0] as Row);
  return rows.some((row) => key(row) !== first);
}

const Title = ({ text, unit }: { text: string; unit: string | undefined }): JSX.Element => (
  <>
    {text}
    {unit && <span class="unit">{`\u00A0(${unit})`}</span>}
  </>
);

interface TableProps<Row> {
  readonly name: string;
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** Where the service pages the list. Otherwise a long one is paged here. */
  readonly page?: { readonly next: string | undefined };
  readonly empty?: string;
  readonly hideBlank?: boolean;
  /** The order of the rows has a meaning, as with lines above their total. */
  readonly fixedOrder?: boolean;
  readonly classOf?: (row: Row) => string | undefined;
}

export function Table<Row>({
  name,
  rows: all,
  columns,
  page,
  empty,
  hideBlank,
  fixedOrder,
  classOf,
}: TableProps<Row>): JSX.Element {
  if (all.length === 0) return <p class="empty">{empty ?? 'None.'}</p>;
  const asked = page ? 0 : Number(param(placeName(name)));
  const start = asked > 0 && asked < all.length ? asked : 0;
  // The address holds the order as a column's title, after a minus if it descends.
  const order = fixedOrder ? undefined : param(orderName(name));
  const sorting = columns.find(({ title }) => order === title || order === `-${title}`);
  const direction = order === sorting?.title ? 'ascending' : 'descending';
  const rows = (sorting ? sortedBy(all, keyOf(sorting), direction) : all).slice(start, start + PAGE_SIZE);
  function sortOn(title: string): void {
    const next = order === title ? `-${title}` : order === `-${title}` ? undefined : title;
    go(here({ [orderName(name)]: next, ...(page ? {} : { [placeName(name)]: undefined }) }), true);
  }
  const used = columns
    .filter(({ cell, figure = cell }) => !hideBlank || rows.some((row) => !isBlank(figure?.(row))))
    .map((column) => ({
      ...column,
      sorts: !fixedOrder && differ(all, keyOf(column)),
      decimals: Math.max(...rows.map((row) => decimalsOf(column.figure?.(row)))),
      style: [
        (column.figure || column.right) && 'figure',
        column.wraps === true ? 'wraps' : column.wraps,
        column.minor && 'minor',
      ]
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
              {used.map(({ title, unit, style, sorts }) => (
                <th
                  key={title}
                  title={spelledOut(title)}
                  scope="col"
                  class={style}
                  aria-sort={title === sorting?.title ? direction : undefined}
                >
                  {sorts ? (
                    <button type="button" class="sort" onClick={() => sortOn(title)}>
                      <Title text={title} unit={unit} />
                    </button>
                  ) : (
                    <Title text={title} unit={unit} />
                  )}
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
      {sorting && page && (page.next || param(placeName(name))) && (
        <p class="quiet">The list has other pages. Only this one is sorted.</p>
      )}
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
