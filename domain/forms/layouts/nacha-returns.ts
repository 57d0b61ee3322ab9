import * as E from 'fp-ts/lib/Either.js';
import type { DecimalText } from '../../values/codecs.js';
import { dec, fraction, money } from '../../values/decimal.js';
import type { Fault, Outcome } from '../../values/refusal.js';
import { refuse, refuseRows } from '../../values/refusal.js';

/** A return or a notice of change: an entry with its addenda. */
export interface BankItem {
  readonly row: number;
  readonly kind: 'return' | 'notice';
  /** Such as R02 or C01. */
  readonly code: string;
  readonly originalTrace: string;
  /** The returning bank's own. */
  readonly ownTrace: string;
  /** The first eight digits of the routing number that the original went to. */
  readonly originalBank: string;
  readonly account: string;
  readonly amount: DecimalText;
  readonly isDebit: boolean;
  readonly identification: string;
  readonly name: string;
  /** On a notice. */
  readonly corrected: string;
  /** Its batch's effective date, as YYMMDD. */
  readonly effective: string;
}

const REASONS: Readonly<Record<string, string>> = {
  R01: 'insufficient funds',
  R02: 'account closed',
  R03: 'no such account',
  R04: 'invalid account number',
  R06: "the sender's bank asked for it",
  R07: 'authorisation revoked',
  R08: 'payment stopped',
  R10: 'not authorised',
  R11: 'outside the terms of the authorisation',
  R12: 'account sold to another bank',
  R14: "the payee's representative has died",
  R15: 'the holder has died',
  R16: 'account frozen',
  R17: 'a bad field, or suspect',
  R20: 'not a transaction account',
  R23: 'credit refused',
  R24: 'duplicate entry',
  C01: 'account number',
  C02: 'routing number',
  C03: 'routing and account numbers',
  C04: 'name',
  C05: 'kind of account',
  C06: 'account number and kind',
  C07: 'routing number, account number and kind',
  C09: 'identification number',
};

export const reasonFor = (code: string): string => REASONS[code] ?? 'a code that this release does not know';

/** After these, another deposit to the account would come back too. */
export const closesAccount = (code: string): boolean =>
  ['R02', 'R03', 'R04', 'R12', 'R14', 'R15', 'R16', 'R20'].includes(code);

const RECORD = 94;

/** Banks end records with line ends, or with nothing. */
const linesOf = (file: string): string[] =>
  file
    .replace(/^\uFEFF/, '')
    .split(/\r\n?|\n/)
    .flatMap((text) => (text.trimEnd().length >= 2 * RECORD - 1 ? (text.match(/.{1,94}/gs) ?? []) : text));

export interface BankItems {
  readonly items: readonly BankItem[];
  /** The rows of entries that are neither a return nor a notice. */
  readonly others: readonly number[];
}

/** Short lines count as filled with spaces. */
export function bankItemsIn(file: string): Outcome<BankItems> {
  const lines = linesOf(file).map((text) => text.padEnd(RECORD));
  const at = (index: number, from: number, through: number): string =>
    (lines[index] ?? '').slice(from - 1, through).trim();
  const [items, others, faults]: [BankItem[], number[], Fault[]] = [[], [], []];
  if (!lines.some((text) => /^(101|5\d{3}|6\d{11})/.test(text)))
    return refuse('bad-file', 'the file holds no NACHA records', 'give the file of returns as the bank sent it');
  const remedy = 'get the file from the bank again, without converting it';
  const isAnswer = (index: number): boolean => /^79[89]$/.test(at(index, 1, 3));
  let effective = '';
  for (const [index, text] of lines.entries()) {
    const row = index + 1;
    if (text[0] === '5') effective = at(index, 70, 75);
    if (text[0] === '6' && !isAnswer(index + 1)) {
      if (/^[2-5][16]$/.test(at(index, 2, 3)))
        faults.push({ row, cause: 'the return has no addenda to say what it is of', remedy });
      else others.push(row);
    }
    if (!isAnswer(index)) continue;
    const [entry, originalTrace, cents] = [index - 1, at(index, 7, 21), at(index - 1, 30, 39)];
    if (at(entry, 1, 1) !== '6') faults.push({ row, cause: 'the addenda follows no entry', remedy });
    else if (!/^\d{10}$/.test(cents))
      faults.push({ row: index, column: '30-39', value: cents, cause: 'not an amount', remedy });
    else
      items.push({
        row: index,
        kind: text[2] === '9' ? 'return' : 'notice',
        code: at(index, 4, 6),
        originalTrace,
        ownTrace: at(entry, 80, 94),
        originalBank: at(index, 28, 35),
        account: at(entry, 13, 29),
        amount: money(fraction(dec(cents as DecimalText))),
        isDebit: at(entry, 3, 3) >= '5',
        identification: at(entry, 40, 54),
        name: at(entry, 55, 76),
        corrected: text.slice(35, 64),
        effective,
      });
  }
  return faults.length > 0 ? refuseRows('the file of returns', faults) : E.right({ items, others });
}

export type Corrected = Partial<Record<'routing' | 'account' | 'account_type', string>>;

/** Writers vary the gaps between the parts, so each is found by its shape. */
const CORRECTIONS: Readonly<Record<string, RegExp>> = {
  C01: /^(?<account>.{1,17})$/,
  C02: /^(?<routing>\d{9})$/,
  C03: /^(?<routing>\d{9}) *(?<account>.{1,17})$/,
  C05: /^(?<kind>[23])\d$/,
  C06: /^(?<account>.{1,17}?) *(?<kind>[23])\d$/,
  C07: /^(?<routing>\d{9}) *(?<account>.{1,17}?) *(?<kind>[23])\d$/,
};

/** What a notice changes of an account, as the columns of a bank file. Nothing, if it is about something else or cannot be read. */
export function correctionIn({ code, corrected }: BankItem): Corrected | undefined {
  const found = CORRECTIONS[code]?.exec(corrected.trim())?.groups;
  return (
    found && {
      routing: found.routing,
      account: found.account?.trim(),
      account_type: found.kind && (found.kind === '2' ? 'checking' : 'savings'),
    }
  );
}
