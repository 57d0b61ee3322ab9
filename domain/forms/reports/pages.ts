import type { DecimalText } from '../../values/codecs.js';
import { derived } from '../../values/collections.js';
import { add, type Decimal, dec, written, ZERO } from '../../values/decimal.js';
import {
  type Form,
  isRightAligned,
  itemsOf,
  type ReportField,
  type ReportFields,
  type ReportRow,
  type Value,
  valueIn,
} from './form.js';

/** Text on a grid of characters. */
export interface Span {
  readonly text: string;
  readonly at: number;
  readonly width: number;
  readonly right?: boolean;
  readonly label?: true;
}

export interface Line {
  readonly style: 'title' | 'note' | 'heading' | 'header' | 'row' | 'total';
  readonly spans: readonly Span[];
}

export interface Masthead {
  readonly id: string;
  readonly campus: string;
  /** What it covers, and what the ledger knew. */
  readonly covers: string;
  readonly known: string;
}

export interface Paper {
  readonly width: number;
  readonly lines: number;
  readonly landscape: boolean;
}

const GAP = 2;
const PORTRAIT_WIDTH = 100;
const PAIR_WIDTH = 31;
const BLANK: Line = { style: 'row', spans: [] };

const columnsOf = derived(
  ({ fields, groups = [] }: Form): ReportFields =>
    Object.fromEntries(Object.entries(fields).filter(([key]) => !groups.includes(key))),
);

const gapAfter = ({ tight }: ReportField): number => (tight ? 1 : GAP);

const widthOf = (fields: ReportFields): number =>
  Object.values(fields).reduce(
    (sum, field, at, all) => sum + field.width + (at < all.length - 1 ? gapAfter(field) : 0),
    0,
  );

export function paperOf(form: Form): Paper {
  const tables = form.lists ? Object.values(form.lists).map(({ fields }) => fields) : [columnsOf(form)];
  const width = Math.max(PORTRAIT_WIDTH, ...tables.map(widthOf));
  if (width === PORTRAIT_WIDTH) return { width, lines: 62, landscape: false };
  // A mailed sheet holds 50 rows besides its headings and total.
  return { width, lines: form.mailed ? 58 : 50, landscape: true };
}

function withCommas(amount: string): string {
  const firstDigit = amount.startsWith('-') ? 1 : 0;
  let text = amount;
  for (let at = amount.indexOf('.') - 3; at > firstDigit; at -= 3) text = `${text.slice(0, at)},${text.slice(at)}`;
  return text;
}

function shown({ holds, width }: Pick<ReportField, 'holds' | 'width'>, value: Value): string {
  const plain = String(value ?? '');
  if (holds === 'money') return withCommas(plain);
  return holds === 'name' ? plain.slice(0, width) : plain;
}

/** Where each column of a table starts. */
const placed = derived((fields: ReportFields) => {
  let next = 0;
  return Object.entries(fields).map(([key, field]) => {
    const at = next;
    next += field.width + gapAfter(field);
    return { key, field, at };
  });
});

function tableLine(
  style: Line['style'],
  fields: ReportFields,
  textOf: (field: ReportField, key: string) => string,
): Line {
  const spans: Span[] = [];
  for (const { key, field, at } of placed(fields)) {
    const text = textOf(field, key);
    if (text !== '') spans.push({ text, at, width: field.width, right: isRightAligned(field) });
  }
  return { style, spans };
}

const headerOf = (fields: ReportFields): Line => tableLine('header', fields, ({ title }) => title);
const rowOf = (fields: ReportFields, row: ReportRow): Line =>
  tableLine('row', fields, (field, key) => shown(field, valueIn(row, key)));

class Totals {
  private readonly totals = new Map<string, { readonly sum: Decimal; readonly last: string }>();
  private rows = 0;

  constructor(private readonly fields: ReportFields) {}

  /** Each has as many decimals as the last figure in it. */
  get sums(): Record<string, DecimalText> {
    const sums: Record<string, DecimalText> = {};
    for (const [key, { sum, last }] of this.totals) sums[key] = written(sum, last.split('.')[1]?.length ?? 0);
    return sums;
  }

  add(row: ReportRow): void {
    this.rows++;
    for (const { key, field } of placed(this.fields)) {
      const value = field.totalled ? valueIn(row, key) : null;
      if (value === null) continue;
      const last = String(value);
      this.totals.set(key, { sum: add(this.totals.get(key)?.sum ?? ZERO, dec(last as DecimalText)), last });
    }
  }

  lines(label: string, fewest = 1): Line[] {
    if (this.rows < fewest) return [];
    const { sums } = this;
    const { spans } = tableLine('total', this.fields, (field, key) => shown(field, sums[key] ?? null));
    const [first] = spans;
    return first ? [{ style: 'total', spans: [{ text: label, at: 0, width: first.at }, ...spans] }] : [];
  }
}

/** Fills pages, carrying headings and column titles over each break. */
class Pager {
  readonly done: Line[][] = [];
  /** What a page that starts now must begin with. */
  carried: readonly Line[] = [];
  private page: Line[] = [];
  private number = 0;
  private letterhead: readonly string[] | undefined;

  constructor(
    private readonly form: Form,
    private readonly masthead: Masthead,
    private readonly paper: Paper,
  ) {}

  /** Starts a page unless this many more lines fit, or would fit on no page. */
  need(lines: number): void {
    const room = this.paper.lines - this.page.length;
    if (lines > room && (lines < this.paper.lines - 4 || room < 8)) this.finish();
  }

  put(...lines: readonly Line[]): void {
    for (const line of lines) {
      if (this.page.length >= this.paper.lines) this.finish();
      if (this.page.length === 0) this.page.push(...this.top(), ...this.carried);
      if (line !== BLANK || this.page.at(-1) !== BLANK) this.page.push(line);
    }
  }

  finish(): void {
    if (this.page.length > 0) this.done.push(this.page);
    this.page = [];
  }

  /** Ends the page, and numbers those that follow afresh under a letterhead. */
  handOut(letterhead: readonly string[]): void {
    this.finish();
    [this.letterhead, this.number] = [letterhead, 0];
  }

  private top(): Line[] {
    const { id, campus, covers, known } = this.masthead;
    const across = (style: Line['style'], left: string, right: string): Line => ({
      style,
      spans: [
        { text: left, at: 0, width: this.paper.width - right.length - GAP },
        { text: right, at: this.paper.width - right.length, width: right.length, right: true },
      ],
    });
    const { title, mailed } = this.form;
    const page = `Page ${++this.number}`;
    if (this.letterhead)
      return [
        across('title', title, this.number > 1 ? page : ''),
        ...this.letterhead.map((line, at, all) => across(at === all.length - 1 ? 'note' : 'row', line, '')),
        BLANK,
      ];
    return [
      across('title', title, mailed ? id : `${id}   ${page}`),
      across('note', `Campus ${campus}${covers && `, ${covers}`}`, known),
      BLANK,
    ];
  }
}

function headingOf({ fields, groups = [] }: Form, row: ReportRow, width: number): Line[] {
  const parts = groups.flatMap((key) => {
    const [field, value] = [fields[key], valueIn(row, key)];
    return field && value !== null ? `${field.holds === 'name' ? '' : `${field.title} `}${value}` : [];
  });
  const texts: string[] = [];
  for (const part of parts) {
    const joined = `${texts.at(-1)}   ${part}`;
    if (texts.length > 0 && joined.length <= width) texts[texts.length - 1] = joined;
    else texts.push(part);
  }
  return texts.map((text) => ({ style: 'heading', spans: [{ text, at: 0, width }] }));
}

/** Labels and values, several to a line. */
function pairsOf(fields: ReportFields, row: ReportRow, width: number): Line[] {
  const across = Math.floor((width + GAP) / (PAIR_WIDTH + GAP));
  const pairs = placed(fields).filter(({ key }) => row[key] !== null);
  const lines: Span[][] = [];
  for (const [index, { key, field }] of pairs.entries()) {
    const [at, labelWidth] = [(index % across) * (PAIR_WIDTH + GAP), field.title.length + 1];
    const text = shown({ holds: field.holds, width: PAIR_WIDTH - labelWidth }, valueIn(row, key));
    if (at === 0) lines.push([]);
    lines
      .at(-1)
      ?.push(
        { text: field.title, at, width: labelWidth, label: true },
        { text, at: at + labelWidth, width: PAIR_WIDTH - labelWidth - 1, right: true },
      );
  }
  return lines.map((spans) => ({ style: 'row', spans }));
}

/** A list's title stands in place of its first column's. */
const listsOf = derived(({ lists = {} }: Form) =>
  Object.entries(lists).map(([key, { title, fields }]) => {
    const [first] = Object.keys(fields);
    return {
      key,
      fields,
      header: tableLine('header', fields, (field, each) => (each === first ? title : field.title)),
    };
  }),
);

function putBlock(form: Form, given: ReportRow, pager: Pager, width: number): void {
  const handout = form.handout?.(given);
  const row = handout?.row ?? given;
  if (handout) pager.handOut(handout.letterhead);
  const heading = headingOf(form, row, width);
  const tables = listsOf(form).flatMap(({ key, fields, header }) => {
    const items = itemsOf(row, key);
    const body = items.map((item) => rowOf(fields, item));
    if (items.length > 1) {
      const totals = new Totals(fields);
      for (const item of items) totals.add(item);
      body.push(...totals.lines('Total'));
    }
    return body.length > 0 ? { header, body } : [];
  });
  const pairs = pairsOf(columnsOf(form), row, width);
  pager.carried = [];
  if (form.pageForEach) pager.finish();
  pager.need(tables.reduce((lines, { body }) => lines + body.length + 2, pairs.length + 2));
  pager.put(BLANK, ...heading, ...pairs);
  for (const { header, body } of tables) {
    pager.carried = heading;
    pager.need(3);
    pager.put(BLANK, header);
    pager.carried = [...heading, header];
    pager.put(...body);
  }
}

function* mailedPages(
  form: Form,
  { totalBy, label, sectionBy }: NonNullable<Form['mailed']>,
  pager: Pager,
  rows: Iterable<ReportRow>,
): Iterable<readonly Line[]> {
  const [{ width }, columns] = [paperOf(form), columnsOf(form)];
  const sections = new Map<Value, Totals>();
  let [sheet, run, totals] = ['', '', new Totals(columns)];
  for (const row of rows) {
    const section = valueIn(row, sectionBy);
    const [ownSheet, ownRun] = [JSON.stringify(form.groups?.map((key) => row[key])), `${section} ${row[totalBy]}`];
    if (ownRun !== run) {
      pager.put(...totals.lines(label));
      [run, totals] = [ownRun, new Totals(columns)];
    }
    if (ownSheet !== sheet) {
      pager.finish();
      [sheet, pager.carried] = [ownSheet, [...headingOf(form, row, width), headerOf(columns)]];
    }
    if (!sections.has(section)) sections.set(section, new Totals(columns));
    sections.get(section)?.add(row);
    totals.add(row);
    pager.put(rowOf(columns, row));
    yield* pager.done.splice(0);
  }
  pager.put(...totals.lines(label));
  pager.finish();
  // The whole campus's figures are not for the last department to be mailed.
  pager.carried = [tableLine('header', columns, ({ title, totalled }) => (totalled ? title : ''))];
  for (const [section, own] of sections)
    pager.put(...own.lines(section === null ? 'Grand total' : `Total of group ${section}`));
  if (sections.size === 0) {
    pager.carried = [];
    pager.put(nothingToReport(width));
  }
  pager.finish();
  yield* pager.done;
}

const nothingToReport = (width: number): Line => ({
  style: 'row',
  spans: [{ text: 'Nothing to report.', at: 0, width }],
});

/** A report as pages of lines, for text and for PDF. Only one page is in memory. */
export function* pagesOf(form: Form, masthead: Masthead, rows: Iterable<ReportRow>): Iterable<readonly Line[]> {
  const [paper, columns] = [paperOf(form), columnsOf(form)];
  const pager = new Pager(form, masthead, paper);
  if (form.mailed) return yield* mailedPages(form, form.mailed, pager, rows);
  const all = new Totals(columns);
  let group: { key: string; totals: Totals } | undefined;
  let [groups, count] = [0, 0];
  for (const row of rows) {
    count++;
    all.add(row);
    if (form.lists) putBlock(form, row, pager, paper.width);
    else {
      const key = JSON.stringify(form.groups?.map((each) => row[each]) ?? []);
      if (key !== group?.key) {
        pager.put(...(group?.totals.lines('Total', 2) ?? []));
        group = { key, totals: new Totals(columns) };
        pager.carried = [];
        if (form.pageForEach) pager.finish();
        const top = [...headingOf(form, row, paper.width), headerOf(columns)];
        pager.need(5);
        pager.put(BLANK, ...top);
        pager.carried = top;
        groups++;
      }
      group.totals.add(row);
      pager.put(rowOf(columns, row));
    }
    yield* pager.done.splice(0);
  }
  if (groups > 1) pager.put(...(group?.totals.lines('Total', 2) ?? []), BLANK);
  if (!form.lists)
    pager.put(...(groups > 1 && form.noGrandTotal ? [] : all.lines(groups > 1 ? 'Grand total' : 'Total')));
  else if (!form.pageForEach && count > 0) {
    const totalled = Object.fromEntries(Object.entries(columns).filter(([, field]) => field.totalled));
    const heading: Line = { style: 'heading', spans: [{ text: `Totals of all ${count}`, at: 0, width: paper.width }] };
    pager.carried = [];
    pager.need(5);
    pager.put(BLANK, heading, ...pairsOf(totalled, all.sums, paper.width));
  }
  if (count === 0) pager.put(nothingToReport(paper.width));
  pager.finish();
  yield* pager.done;
}
