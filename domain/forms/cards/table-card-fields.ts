import { LIMIT_GTNS, planLimitedBy } from '../../records/tables/gtn-edits.js';
import type { Tables } from '../../records/tables/tables.js';
import type { Complaint } from '../../values/refusal.js';
import { monthFirstDate } from './card.js';

// The printed cards have lost their spacing, so past the key their fields are found by order and not by column.

export type Cells = Readonly<Record<string, string | undefined>>;

export interface Reading {
  readonly action: string;
  readonly tables: Tables;
  /** What the deck's earlier cards have given for a key. */
  earlier(key: string): Cells | undefined;
}

/** Part of a row, or why the card is passed over. Nothing, if it is no card of this table. */
export type ReadCard = (
  text: string,
  reading: Reading,
) => { readonly key: string; readonly cells: Cells } | { readonly passedOver: Complaint } | undefined;

const DELETED = { delete: 'Y' };
const fieldsOf = (pattern: RegExp, text: string): Cells | undefined => pattern.exec(text.trimEnd())?.groups;

const GTN_KEY = /^(?<priority>\d{4}|\?{4}| {4})(?<gtn>\d{3})(?<card>[12])(?<rest>.*)$/;
const GTN_FIRST =
  /^(?<name>\S.{0,14}?)\s+(?<type>[RDC])(?<group>[A-Z])\s+[A-Z]{4}\s+(?<shortfall>[FP])(?<usage>[FP])(?:[A-Z\s].*)?$/;
const GTN_SECOND = /^\s*(?<account>\d{6})(?:\s+[YN]{2})?(?:\s+(?<set>[16])?[YN]{5})?(?:\s+[A-Z])?$/;

export const gtnCard: ReadCard = (text, { action, tables }) => {
  const { priority = '', gtn, card, rest = '' } = fieldsOf(GTN_KEY, text) ?? {};
  if (!gtn) return undefined;
  const plan = planLimitedBy(gtn);
  if (plan)
    return {
      passedOver: { cause: `GTN ${LIMIT_GTNS[plan]} carries the ${plan} limit, and needs no row`, remedy: 'none' },
    };
  if (action === 'D') return card === '1' ? { key: gtn, cells: { gtn, ...DELETED } } : undefined;
  // PPS prints ???? where each campus punches a priority of its own.
  const key = { gtn, priority: /^\d+$/.test(priority) ? priority : undefined };
  if (card === '2') {
    const second = fieldsOf(GTN_SECOND, rest);
    return second && { key: gtn, cells: { ...key, account: second.account, limit: second.set } };
  }
  if (action === 'C' && rest.trim().length <= 15) return { key: gtn, cells: { ...key, name: rest.trim() } };
  const { usage, ...first } = fieldsOf(GTN_FIRST, rest) ?? {};
  if (!usage) return undefined;
  // A tax or a pension keeps its formula, which a card cannot name.
  const isElective = ['flat', 'percent'].includes(tables('gtn').get(gtn)?.routine ?? 'flat');
  const routine = usage === 'P' ? 'percent' : 'flat';
  return { key: gtn, cells: { ...key, ...first, routine: isElective ? routine : undefined } };
};

const ELEMENT_KEY = /^(?<card>[12]) ?(?<element>\d{4})(?<rest>.*)$/;
const ELEMENT_FIRST = /^\s*(?<kind>[A-Z])(?<length>\d{2}) \d(?<label>\S.*?)(?:\s{2,}(?<edit>[A-Z]))?$/;

export const elementCard: ReadCard = (text, { action, tables }) => {
  const { card, element, rest = '' } = fieldsOf(ELEMENT_KEY, text) ?? {};
  if (!element) return undefined;
  if (card === '2')
    return {
      passedOver: { cause: `it names the DB2 table of element ${element}, and the ledger has none`, remedy: 'none' },
    };
  if (action === 'D') return { key: element, cells: { element, ...DELETED } };
  const { kind, length, label, edit } = fieldsOf(ELEMENT_FIRST, rest) ?? {};
  if (!kind) return undefined;
  const known = tables('data-elements').get(element)?.type;
  const type = known ?? (edit === 'D' ? 'date' : kind === 'N' ? 'number' : 'text');
  const hasLength = type === 'text' || type === 'number';
  return {
    key: element,
    cells: { element, label, length: hasLength ? length : undefined, ...(!known && { name: `edb${element}`, type }) },
  };
};

const MESSAGE = /^(?<message>[\dL]\d{4})(?:01)?\s*(?:\d (?<severity>\d)\d)?(?<text>.*)$/;

export const messageCard: ReadCard = (text, { action, tables, earlier }) => {
  const fields = fieldsOf(MESSAGE, text);
  const message = fields?.message;
  if (!message) return undefined;
  if (action === 'D') return { key: message, cells: { message, ...DELETED } };
  if (action === 'C' && !fields.severity && !tables('messages').has(message) && !earlier(message))
    return {
      passedOver: { cause: `there is no message ${message} to change`, remedy: 'none, or add it with an A card' },
    };
  return { key: message, cells: fields };
};

const ROUTINE = /^(?<routine>[A-Z]\d{3})(?<program>\S{0,8})\s*(?<name>.*)$/;

export const routineCard: ReadCard = (text, { action }) => {
  const fields = fieldsOf(ROUTINE, text);
  const routine = fields?.routine;
  return routine ? { key: routine, cells: action === 'D' ? { routine, ...DELETED } : fields } : undefined;
};

const VENDOR_KEY = /^(?<link>\d{2})(?<card>[123])(?<rest>.*)$/;
const VENDOR_FIRST = /^[YN]\s*\d{9}\s+\d{6}\s+(?<name>\S.*?)\s*(?<sort_group>[A-Z])$/;
const VENDOR_SECOND = /^\s*(?<routing>\d{9})(?<account>\S+)\s+(?<first>\d{6})(?<last>\d{6})[YN]{2}(?<routine>\d{2})$/;
const NO_END = '999999';
/** PPS writes these into format routine 05, so no card has them. */
const ROUTINE_05 = { plan: '65270', source: '1' };

const dateCell = (text = ''): string => monthFirstDate(6)(text) ?? text;

export const vendorCard: ReadCard = (text, { action, tables, earlier }) => {
  const { link, card, rest = '' } = fieldsOf(VENDOR_KEY, text) ?? {};
  if (!link) return undefined;
  const known = tables('ngo').get(link);
  const row = (cells: Cells): ReturnType<ReadCard> => ({ key: link, cells: { link, ...cells } });
  if (card === '3') {
    const gtns = new Set((earlier(link)?.gtns ?? known?.gtns)?.split(' ').filter((gtn) => gtn !== '*'));
    if (action === 'D') gtns.delete(rest.trim());
    else gtns.add(rest.trim());
    return /^\d{3}$/.test(rest.trim()) ? row({ gtns: [...gtns].join(' ') || '*' }) : undefined;
  }
  if (action === 'D') return row(DELETED);
  const { first, last, ...fields } = fieldsOf(card === '1' ? VENDOR_FIRST : VENDOR_SECOND, rest) ?? {};
  if (card === '1') return fields.name ? row(fields) : undefined;
  const days = { first_period_end: dateCell(first), last_period_end: last === NO_END ? '*' : dateCell(last) };
  return first ? row({ ...fields, ...days, ...(!known && ROUTINE_05) }) : undefined;
};
