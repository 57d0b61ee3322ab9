import * as E from 'fp-ts/lib/Either.js';
import { readSubsystemDeck, type Subsystem } from '../../domain/access/subsystems.js';
import { Card } from '../../domain/cards/card.js';
import { readEntryStampCard } from '../../domain/cards/entry-stamp-card.js';
import { readAccrualCard, readAgingCard, readInquiryCard, readRetroCard } from '../../domain/cards/run-cards.js';
import { isTableCard, sheetsOfDeck } from '../../domain/cards/table-cards.js';
import { type Fault, type Outcome, refuse } from '../../domain/refusal.js';
import { Findings } from '../../domain/tables/findings.js';
import { decideSwitches, type SubsystemRow } from '../access/subsystems.js';
import { type CommandContext, command, type Decision, type Listing, type Result } from '../declarations.js';
import { type Accrual, accrualFile, decideAccrual } from '../furlough/accrue.js';
import { INSERT } from '../import-file.js';
import { readChangeFile } from '../imports/change-file.js';
import { recordEdbChanges } from '../imports/edb-changes.js';
import type { Imported } from '../imports/result.js';
import { importTable } from '../imports/table.js';
import { type Input, optional, output, positional, sheet, textFile } from '../parameters.js';
import { type Aging, decideAging } from '../periodic/age-suspense.js';
import { decideInquiry, type InquiryChange } from '../periodic/par-inquiry.js';
import { decideRetro, type RetroReport } from '../retro/retro.js';
import { refuseStamp, stampComplaint } from '../stamp-guard.js';

type Ran<Program, R> = R & { readonly program: Program };

/** `program` says which result it is. A deck of table cards is PPP004's. */
export type CardResult =
  | Ran<'PPP744' | 'PPP004', Imported>
  | Ran<'PPP641', Accrual>
  | Ran<'PPP946', RetroReport>
  | Ran<'PPP561', Aging>
  | Ran<'PPP465', InquiryChange>
  | Ran<'UCSSIMNT', Listing<SubsystemRow>>;

const PARAMETERS = {
  card: positional(textFile('CARD_FILE', 'a file that holds the card, or a deck of control-table cards')),
  input: optional(
    sheet('the file that the program reads: a change file for PPP744, turnaround corrections for PPP946'),
  ),
  insert: INSERT,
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
  return step.value;
}

/** Each reads its card, and gives the work to do if the card turns out valid. */
const PROGRAMS: Readonly<
  Record<string, (card: Card, input: CardInput, context: CommandContext) => () => Decision<Result>>
> = {
  PPP744(card, { input, insert = false }, context) {
    const rule = readEntryStampCard(card, context.stamp, context.settings.timeZone);
    return function* () {
      if (!input) return refuse('usage', 'PPP744 reads an Employee Change File', 'name it with --input');
      const complaint =
        typeof rule === 'object' && stampComplaint(rule.forAll, context.recordedAt, context.settings.timeZone);
      return complaint
        ? refuseStamp(complaint)
        : yield* recordEdbChanges(readChangeFile(input, rule, context), insert, context);
    };
  },
  PPP641(card, _, context) {
    const batches = readAccrualCard(card);
    return () => decideAccrual(batches, context);
  },
  PPP946(card, { input: corrections }, context) {
    const { reportOnly, ...request } = readRetroCard(card, context.atStamp.tables);
    return function* () {
      const decision = decideRetro({ ...request, corrections }, context);
      return reportOnly ? reportOf(decision) : yield* decision;
    };
  },
  PPP561(card, _, context) {
    const request = readAgingCard(card);
    return () => decideAging(request, context);
  },
  PPP465(card, _, context) {
    const request = readInquiryCard(card);
    return () => decideInquiry(request, context);
  },
};

/** A card belongs to the subsystem of the command that does the same, and a table card to that of the tables. */
const SUBSYSTEM_OF: Readonly<Record<string, Subsystem>> = {
  PPP744: 'EU',
  PPP641: 'TF',
  PPP946: 'TF',
  PPP561: 'TF',
  PPP465: 'PI',
};

const programOf = (cards: string): string => /^\s*(PPP\d{3}|UCSSIMNT)-SPEC/i.exec(cards)?.[1]?.toUpperCase() ?? '';

function* switchSubsystems(lines: readonly string[], context: CommandContext): Decision<CardResult> {
  const faults: Fault[] = [];
  const switches = readSubsystemDeck(lines, faults);
  if (faults.length > 0) return refuseCard(faults, context);
  const switched = yield* decideSwitches(switches, context);
  return E.isLeft(switched) ? switched : E.right({ program: 'UCSSIMNT', ...switched.right });
}

const TAKEN_BY = { input: ['PPP744', 'PPP946'], insert: ['PPP744'] };

function* loadDeck(lines: readonly string[], context: CommandContext): Decision<CardResult> {
  const faults: Fault[] = [];
  const sheets = sheetsOfDeck(lines, faults);
  if (faults.length > 0) return refuseCard(faults, context);
  const loaded: Imported[] = [];
  for (const [table, cards] of sheets) {
    const outcome = yield* importTable(table, cards, context);
    if (E.isLeft(outcome))
      return E.left({
        ...outcome.left,
        faults: outcome.left.faults.map((fault) => ({ ...fault, row: fault.row && fault.row - 1 })),
      });
    loaded.push(outcome.right);
  }
  const total = (field: 'rows' | 'changed'): number => loaded.reduce((count, each) => count + each[field], 0);
  const warnings = loaded.flatMap((each) => each.warnings);
  return E.right({
    program: 'PPP004',
    kind: loaded.map(({ kind }) => kind).join(' and '),
    rows: total('rows'),
    changed: total('changed'),
    warnings,
  });
}

export const runCard = command({
  name: 'run',
  summary: `Run a PPS run-specification card (${Object.keys(PROGRAMS).join(', ')}, UCSSIMNT), or load control-table cards`,
  example: 'run ppp744.card --input changes.csv',
  role: 'operator',
  subsystem: 'SA',
  campusWide: true,
  parameters: PARAMETERS,
  requirementOf: ({ card }) =>
    programOf(card) === 'UCSSIMNT'
      ? { role: 'admin', subsystem: null }
      : { role: 'operator', subsystem: SUBSYSTEM_OF[programOf(card)] ?? 'SA' },
  *decide(input, context): Decision<CardResult> {
    const lines = input.card.split(/\r\n?|\n/);
    const [text, second] = lines.filter((line) => line.trim() !== '');
    if (text === undefined)
      return refuseCard(
        [{ column: '1-11 (program id)', message: '64102', cause: 'there is no card', remedy: 'put one in the file' }],
        context,
      );
    const program = text === text.trimStart() ? programOf(text) : '';
    for (const option of ['input', 'insert'] as const)
      if (
        input[option] &&
        (PROGRAMS[program] || program === 'UCSSIMNT' || isTableCard(text)) &&
        !TAKEN_BY[option].includes(program)
      )
        return refuse('usage', `${program || 'a deck of table cards'} does not take --${option}`, 'leave it out');
    if (program === 'UCSSIMNT') return yield* switchSubsystems(lines, context);
    if (isTableCard(text)) return yield* loadDeck(lines, context);
    const card = new Card(text);
    const work = PROGRAMS[program]?.(card, input, context);
    const ids = [...Object.keys(PROGRAMS), 'UCSSIMNT'].map((id) => `${id}-SPEC`);
    if (!work)
      return refuseCard(
        [
          {
            column: '1-11 (program id)',
            value: text.slice(0, 11),
            cause: 'no such program',
            remedy: `start the card with one of ${ids.join(', ')}`,
          },
        ],
        context,
      );
    if (second !== undefined)
      card.faults.push({ row: 2, cause: `${program} takes one card`, remedy: 'remove the other lines' });
    if (!card.isValid()) return refuseCard(card.faults, context, program);
    return E.map((result: Result) => ({ program, ...result }) as CardResult)(yield* work());
  },
  fileOf: (_, result) => (result.program === 'PPP641' ? accrualFile(result) : undefined),
});
