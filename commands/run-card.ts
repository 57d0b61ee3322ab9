import * as E from 'fp-ts/lib/Either.js';
import { ENTRY_STAMP_CARD, readEntryStampCard } from '../domain/cards/entry-stamp-card.js';
import { type Fault, type Outcome, refuse } from '../domain/refusal.js';
import { command, type Decision } from './declarations.js';
import { INSERT } from './import-file.js';
import { readChangeFile } from './imports/change-file.js';
import { recordEdbChanges } from './imports/edb-changes.js';
import type { Imported } from './imports/result.js';
import { optional, positional, sheet, textFile } from './parameters.js';
import { refuseStamp, stampComplaint } from './stamp-guard.js';

const refuseCard = (faults: readonly Fault[]): Outcome<never> =>
  refuse('bad-card', 'the card is not valid', 'correct it and run it again', faults);

export const runCard = command({
  name: 'run',
  summary: `Run a PPS run-specification card (${ENTRY_STAMP_CARD})`,
  example: 'run ppp744.card --input changes.csv',
  role: 'operator',
  subsystem: 'HD',
  parameters: {
    card: positional(textFile('CARD_FILE', 'a file that holds the card')),
    input: optional(sheet('the file that the program reads: for PPP744, an Employee Change File')),
    insert: INSERT,
  },
  *decide({ card: text, input, insert = false }, context): Decision<Imported> {
    const [card = '', second] = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
    const program = card.slice(0, ENTRY_STAMP_CARD.length);
    if (program.toUpperCase() !== ENTRY_STAMP_CARD)
      return refuseCard([
        {
          column: '1-11 (program id)',
          value: program,
          cause: 'no such program',
          remedy: `start the card with ${ENTRY_STAMP_CARD}`,
        },
      ]);
    if (second !== undefined)
      return refuseCard([{ row: 2, cause: 'PPP744 takes one card', remedy: 'remove the other lines' }]);
    const { timeZone } = context.settings;
    const rule = readEntryStampCard(card, context.stamp, timeZone);
    if (E.isLeft(rule)) return refuseCard(rule.left);
    if (!input) return refuse('usage', 'PPP744 reads an Employee Change File', 'name it with --input');
    const complaint = typeof rule.right === 'object' && stampComplaint(rule.right.forAll, context.recordedAt, timeZone);
    if (complaint) return refuseStamp(complaint);
    return yield* recordEdbChanges(readChangeFile(input, rule.right, context), insert, context);
  },
});
