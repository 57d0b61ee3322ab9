import * as E from 'fp-ts/lib/Either.js';
import { Card } from '../../domain/forms/cards/card.js';
import { readEntryStampCard } from '../../domain/forms/cards/entry-stamp-card.js';
import { readAccrualCard, readAgingCard, readInquiryCard, readRetroCard } from '../../domain/forms/cards/run-cards.js';
import { readSubsystemDeck } from '../../domain/forms/cards/subsystem-deck.js';
import { isTableCard, readTableDeck } from '../../domain/forms/cards/table-cards.js';
import { type ReportRow, rowIn } from '../../domain/forms/reports/form.js';
import { Findings } from '../../domain/records/tables/findings.js';
import { type Fault, type Outcome, refuse } from '../../domain/values/refusal.js';
import { ucrs } from '../../projections/ucrs.js';
import { decideSwitches, type SubsystemRow } from '../access/subsystems.js';
import { type CommandContext, type Decision, entryYearOf, type Listing, type Result } from '../core/declarations.js';
import { type Input, optional, output, positional, sheet, textFile, yearMonth } from '../core/parameters.js';
import type { Requirement } from '../core/permission.js';
import { sheetCommand } from '../core/sheet-command.js';
import { refuseStamp, stampComplaint } from '../core/stamp-guard.js';
import { type Accrual, accrualFile, decideAccrual } from '../furlough/accrue.js';
import { readChangeFile } from '../imports/change-file.js';
import { recordEdbChanges } from '../imports/edb-changes.js';
import { INSERT } from '../imports/import-file.js';
import type { Imported } from '../imports/result.js';
import { importTable, loadTable } from '../imports/table.js';
import { type Aging, decideAging } from '../periodic/age-suspense.js';
import { decideInquiry, type InquiryChange } from '../periodic/par-inquiry.js';
import { distributionRows, expenseDistribution, reprintOf } from '../reports/expense.js';
import { decideRetro, type RetroReport } from '../retro/retro.js';

type Ran<Program, R> = R & { readonly program: Program };

/** `program` says which result it is. A deck of table cards is PPP004's. */
export type CardResult =
  | Ran<'PPP744' | 'PPP004', Imported>
  | Ran<'PPP641', Accrual>
  | Ran<'PPP946', RetroReport>
  | Ran<'PPP561', Aging>
  | Ran<'PPP465', InquiryChange>
  | Ran<'PPP535', Listing<ReportRow> & { readonly month: string }>
  | Ran<'UCSSIMNT', Listing<SubsystemRow>>;

const PARAMETERS = {
  card: positional(textFile('CARD_FILE', 'a file that holds the card, or a deck of control-table cards')),
  input: optional(
    sheet('the file that the program reads: a change file for PPP744, turnaround corrections for PPP946'),
  ),
  insert: INSERT,
  month: optional(yearMonth('the month that PPP535 reprints (default: the latest with pay)')),
  out: output("write PPP641's reporting file here"),
};

type CardInput = Input<typeof PARAMETERS>;

function refuseCard(faults: readonly Fault[], { atStamp }: CommandContext, program?: string): Outcome<never> {
  const findings = new Findings(atStamp.tables);
  const numbered = faults.map((fault) => (fault.message ? findings.numbered(fault.message, fault, fault) : fault));
  const failure = { cause: 'the card is not valid', remedy: 'correct it and run it again' };
  const cause = program === 'PPP641' ? `[64101] ${findings.numbered('64101', {}, failure).cause}` : failure.cause;
  return refuse('bad-card', cause, failure.remedy, numbered);
}

/** Runs a decision for its report, and records none of it. */
function reportOf<R extends Result>(decision: Decision<R>): Outcome<R> {
  let step = decision.next();
  while (!step.done) step = decision.next();
  const unheld = (result: R): R => ({ ...result, warnings: result.warnings.map(({ hold: _, ...warning }) => warning) });
  return E.map(unheld)(step.value);
}

interface Program extends Requirement {
  /** The options that it takes. */
  readonly takes?: readonly ('input' | 'insert' | 'month')[];
  run(lines: readonly string[], input: CardInput, context: CommandContext): Decision<Result>;
}

/** `read` reads the card, and gives the work to do if it turns out valid. */
const oneCard = (
  read: (card: Card, input: CardInput, context: CommandContext) => () => Decision<Result>,
): Program['run'] =>
  function* (lines, input, context) {
    const [text = '', second] = lines.filter((line) => line.trim() !== '');
    const [card, program] = [new Card(text), programOf(text)];
    const work = read(card, input, context);
    if (second !== undefined)
      card.faults.push({ row: 2, cause: `${program} takes one card`, remedy: 'remove the other lines' });
    return card.isValid() ? yield* work() : refuseCard(card.faults, context, program);
  };

/** A card has the role and subsystem of the command that does the same. */
const PROGRAMS: Readonly<Record<string, Program>> = {
  PPP744: {
    role: 'operator',
    subsystem: 'EU',
    takes: ['input', 'insert'],
    run: oneCard((card, { input, insert = false }, context) => {
      const rule = readEntryStampCard(card, context.stamp, context.settings.timeZone);
      return function* () {
        if (!input) return refuse('usage', 'PPP744 reads an Employee Change File', 'name it with --input');
        const complaint =
          typeof rule === 'object' && stampComplaint(rule.forAll, context.recordedAt, context.settings.timeZone);
        return complaint
          ? refuseStamp(complaint)
          : yield* recordEdbChanges(readChangeFile(input, rule, context), insert, context);
      };
    }),
  },
  PPP641: {
    role: 'operator',
    subsystem: 'TF',
    run: oneCard((card, _, context) => {
      const batches = readAccrualCard(card);
      return () => decideAccrual(batches, context);
    }),
  },
  PPP946: {
    role: 'operator',
    subsystem: 'TF',
    takes: ['input'],
    run: oneCard((card, { input: corrections }, context) => {
      const { reportOnly, ...request } = readRetroCard(card, context.atStamp.tables);
      return function* () {
        const decision = decideRetro(
          { ...request, replaceFederal: request.defaultFau !== undefined, corrections },
          context,
        );
        return reportOnly
          ? E.map((report: RetroReport) => ({ ...report, reportOnly }))(reportOf(decision))
          : yield* decision;
      };
    }),
  },
  PPP561: {
    role: 'operator',
    subsystem: 'TF',
    run: oneCard((card, _, context) => {
      const request = readAgingCard(card);
      return () => decideAging(request, context);
    }),
  },
  PPP465: {
    role: 'operator',
    subsystem: 'PI',
    run: oneCard((card, _, context) => {
      const request = readInquiryCard(card);
      return () => decideInquiry(request, context);
    }),
  },
  PPP535: {
    role: 'operator',
    subsystem: 'HR',
    takes: ['month'],
    *run(_, { card, month: given }, { atStamp: view, settings, progress }) {
      const month = given ?? view.partsOf(ucrs).findLast((part) => !part.endsWith('-00')) ?? '';
      const rows = distributionRows(month, reprintOf(card, settings.campus), { view, progress });
      yield* [];
      return E.right({ month, lines: Array.from(rows, (row) => rowIn(expenseDistribution, row)), warnings: [] });
    },
  },
  UCSSIMNT: {
    role: 'admin',
    subsystem: null,
    *run(lines, _, context) {
      const faults: Fault[] = [];
      const switches = readSubsystemDeck(lines, faults);
      return faults.length > 0 ? refuseCard(faults, context) : yield* decideSwitches(switches, context);
    },
  },
};

const programOf = (cards: string): string => /^\s*(PPP\d{3}|UCSSIMNT)-SPEC/i.exec(cards)?.[1]?.toUpperCase() ?? '';

function* loadDeck(lines: readonly string[], _: CardInput, context: CommandContext): Decision<Imported> {
  let { tables } = context.atStamp;
  const { sheets, faults, warnings: passedOver } = readTableDeck(lines, tables);
  if (faults.length > 0) return refuseCard(faults, context);
  const loaded: Imported[] = [];
  for (const [table, cards] of sheets) {
    const outcome = yield* importTable(table, cards, context, tables);
    if (E.isLeft(outcome))
      return E.left({
        ...outcome.left,
        faults: outcome.left.faults.map((fault) => ({ ...fault, row: fault.row && fault.row - 1 })),
      });
    loaded.push(outcome.right);
    ({ tables } = loadTable(table, cards, tables, context.settings.campus, entryYearOf(context)));
  }
  const total = (field: 'rows' | 'changed'): number => loaded.reduce((count, each) => count + each[field], 0);
  const warnings = [...passedOver, ...loaded.flatMap((each) => each.warnings)];
  return E.right({
    kind: loaded.map(({ kind }) => kind).join(' and '),
    rows: total('rows'),
    changed: total('changed'),
    warnings,
  });
}

const TABLE_DECK: Program = { role: 'operator', subsystem: 'SA', run: loadDeck };

export const runCard = sheetCommand({
  name: 'run',
  summary: `Run a PPS run-specification card (${Object.keys(PROGRAMS).join(', ')}), or load control-table cards`,
  example: 'run ppp744.card --input changes.csv',
  role: 'operator',
  subsystem: 'SA',
  campusWide: true,
  parameters: PARAMETERS,
  requirementOf: ({ card }) => PROGRAMS[programOf(card)] ?? TABLE_DECK,
  listsChanges: ({ card }) => programOf(card) === 'PPP744' || !PROGRAMS[programOf(card)],
  *decide(input, context): Decision<CardResult> {
    const lines = input.card.split(/\r\n?|\n/);
    const text = lines.find((line) => line.trim() !== '');
    const column = '1-11 (program id)';
    if (text === undefined)
      return refuseCard(
        [{ column, message: '64102', cause: 'there is no card', remedy: 'put one in the file' }],
        context,
      );
    const id = text === text.trimStart() ? programOf(text) : '';
    const program = isTableCard(text) ? TABLE_DECK : PROGRAMS[id];
    if (!program) {
      const remedy = `start the card with one of ${Object.keys(PROGRAMS)
        .map((each) => `${each}-SPEC`)
        .join(', ')}`;
      return refuseCard([{ column, value: text.slice(0, 11), cause: 'no such program', remedy }], context);
    }
    for (const option of ['input', 'insert', 'month'] as const)
      if (input[option] && !program.takes?.includes(option))
        return refuse('usage', `${id || 'a deck of table cards'} does not take --${option}`, 'leave it out');
    return E.map((result: Result) => ({ program: id || 'PPP004', ...result }) as CardResult)(
      yield* program.run(lines, input, context),
    );
  },
  isKept: (result) => result.program === 'PPP946' && result.reportOnly === true,
  fileOf: (_, result) => (result.program === 'PPP641' ? accrualFile(result) : undefined),
});
