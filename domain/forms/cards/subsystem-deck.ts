import type { Subsystem, Switches } from '../../records/access/subsystems.js';
import { SUBSYSTEM_CODES } from '../../records/access/subsystems.js';
import type { Fault } from '../../values/refusal.js';
import { Card } from './card.js';

const among =
  <T extends string>(choices: readonly T[]) =>
  (text: string): T | undefined =>
    choices.find((choice) => choice === text);

/** UCSSIMNT: an overall action, and then a card for each subsystem that is to differ from it. */
export function readSubsystemDeck(lines: readonly string[], faults: Fault[]): Switches {
  const [first, ...rest] = lines.flatMap((text, index) => (text.trim() ? { text, row: index + 1 } : []));
  const gather = (card: Card, row: number | undefined): void => {
    if (!card.isValid()) faults.push(...card.faults.map((fault) => ({ row, ...fault })));
  };
  const head = new Card(first?.text ?? '', 14);
  const overall = head.field('overall action', 14, 14, 'D, E or S', among(['D', 'E', 'S']));
  if (!overall) head.reject('overall action', 'is blank', 'punch D, E or S');
  if (overall === 'S' && rest.length === 0) head.reject('overall action', 'S selects nothing', 'add subsystem cards');
  gather(head, first?.row);
  const switches = new Map(overall === 'S' ? [] : SUBSYSTEM_CODES.map((code) => [code, overall === 'E']));
  const named = new Set<Subsystem>();
  for (const { text, row } of rest) {
    const card = new Card(text, 1);
    const action = card.field('action', 1, 1, 'D or E', among(['D', 'E']));
    const code = card.field('subsystem', 2, 3, `one of ${SUBSYSTEM_CODES.join(', ')}`, among(SUBSYSTEM_CODES));
    if (!action) card.reject('action', 'is blank', 'punch D or E');
    if (!code) card.reject('subsystem', 'is blank', 'punch its two letters');
    else if (named.has(code) && switches.get(code) !== (action === 'E'))
      card.reject('subsystem', 'an earlier card says the opposite', 'remove one of them');
    gather(card, row);
    if (!code) continue;
    named.add(code);
    switches.set(code, action === 'E');
  }
  return switches;
}
