import type { Fault } from '../../values/refusal.js';
import { Card } from './card.js';

/** What a page of the expense distribution is charged to, and where it is mailed. */
export interface Charged {
  readonly fau: string | null;
  readonly mailCode: string | null;
}

export interface ReprintGroup {
  readonly id: string;
  readonly title: string | undefined;
  selects(charged: Charged): boolean;
}

export interface Reprint {
  /** The whole report too, in mail code order. */
  readonly all: boolean;
  readonly groups: readonly ReprintGroup[];
}

type Part = 'location' | 'account' | 'cost center' | 'fund' | 'project' | 'mail code';
type Bound = Partial<Record<Part, string>>;

const WIDTHS: Readonly<Record<Part, number>> = {
  location: 1,
  account: 6,
  'cost center': 4,
  fund: 5,
  project: 6,
  'mail code': 12,
};

/** The parts of each end of a range, from column 5. A hyphen or a space stands between the ends. */
const TYPES: Readonly<Record<string, { readonly parts: readonly Part[]; readonly needs: Part }>> = {
  L: { parts: ['location', 'account', 'cost center', 'fund'], needs: 'account' },
  F: { parts: ['location', 'fund'], needs: 'fund' },
  M: { parts: ['mail code'], needs: 'mail code' },
  P: { parts: ['location', 'project'], needs: 'project' },
};

function partsOf({ fau, mailCode }: Charged): Bound {
  const [location, account, costCenter, fund, project] = fau?.split('-') ?? [];
  return { location, account, 'cost center': costCenter, fund, project, 'mail code': mailCode ?? undefined };
}

function readRange(card: Card, type: string, campus: string): ReprintGroup['selects'] {
  const { parts, needs } = TYPES[type] as (typeof TYPES)[string];
  let column = 5;
  const bound = (end: string): Bound =>
    Object.fromEntries(
      parts.flatMap((part) => {
        const from = column;
        column += WIDTHS[part];
        const value = card.field(`${end} ${part}`, from, column - 1, 'letters or digits', (text) =>
          /^[A-Z\d]+$/.test(text) ? text : undefined,
        );
        return value === undefined ? [] : [[part, value]];
      }),
    );
  const first = bound('beginning');
  card.field('separator', column, column++, 'a hyphen or nothing', (text) => (text === '-' ? text : undefined));
  const given = bound('ending');
  const last = Object.keys(given).length === 0 ? first : given;
  for (const [end, own] of [
    ['beginning', first],
    ['ending', given],
  ] as const) {
    if (end === 'ending' && own !== last) continue;
    if (own[needs] === undefined) card.reject(`${end} ${needs}`, 'is blank', 'punch it');
    if (type === 'P' && own.location === undefined)
      card.reject(`${end} location`, 'is blank', 'a project range needs it');
  }
  if (type === 'L' && first.fund === undefined && last.fund !== undefined)
    card.reject('ending fund', 'the beginning of the range has no fund', 'punch both or neither');
  // A part that an end leaves blank takes in every value.
  const used = parts.filter((part) => part === 'location' || (first[part] ?? last[part]) !== undefined);
  const keyOf = (own: Bound, blank: string): string =>
    used
      .map((part) => (own[part] ?? (part === 'location' ? String(Number(campus)) : blank)).padEnd(WIDTHS[part]))
      .join('');
  const [low, high] = [keyOf(first, ''), keyOf(last, '~')];
  if (low > high) card.reject(`ending ${needs}`, 'the range ends before it begins', 'swap its ends');
  return (charged) => {
    const key = keyOf(partsOf(charged), '');
    return charged.fau !== null && key >= low && key <= high;
  };
}

/** PPP535 (UPAY833): the program's card, then a card for each range or title of a group. */
export function readReprintDeck(deck: string, campus: string, faults: Fault[]): Reprint {
  const [first, ...rest] = deck
    .split(/\r\n?|\n/)
    .flatMap((text, index) => (text.trim() ? { text, row: index + 1 } : []));
  const gather = (card: Card, row: number | undefined): void => {
    if (!card.isValid()) faults.push(...card.faults.map((fault) => ({ row, ...fault })));
  };
  const head = new Card(first?.text ?? '', 1);
  if (!head.field('program id', 1, 11, 'PPP535-SPEC', (text) => text === 'PPP535-SPEC' || undefined))
    head.reject('program id', 'is blank', 'punch PPP535-SPEC');
  const all = head.field('print option', 12, 14, 'ALL or nothing', (text) => text === 'ALL' || undefined) ?? false;
  if (!all && rest.length === 0)
    head.reject('print option', 'nothing is selected', 'punch ALL, or add selection cards');
  gather(head, first?.row);
  const groups = new Map<string, { row: number; type?: string; title?: string; ranges: ReprintGroup['selects'][] }>();
  for (const { text, row } of rest) {
    const card = new Card(text, 1);
    const id = card.field('report id group', 1, 3, 'three characters', (own) => own);
    if (id === undefined) card.reject('report id group', 'is blank', 'punch three characters');
    const group = groups.get(id ?? '') ?? { row, ranges: [] };
    groups.set(id ?? '', group);
    const type = card.field('type', 4, 4, 'L, F, M, P or nothing', (own) =>
      Object.hasOwn(TYPES, own) ? own : undefined,
    );
    if (type === undefined) group.title = card.field('reprint title', 5, 34, 'a title', () => text.slice(4, 34).trim());
    else {
      if ((group.type ?? type) !== type)
        card.reject('type', `group ${id} is of type ${group.type}`, 'give this range a group of its own');
      group.type ??= type;
      group.ranges.push(readRange(card, type, campus));
    }
    gather(card, row);
  }
  if (faults.length === 0)
    for (const [id, { row, ranges }] of groups)
      if (ranges.length === 0)
        faults.push({ row, cause: `group ${id} has a title and no range`, remedy: 'add a selection card' });
  return {
    all,
    groups: Array.from(groups, ([id, { title, ranges }]) => ({
      id,
      title,
      selects: (charged) => ranges.some((range) => range(charged)),
    })),
  };
}
