import { Card } from '../../forms/cards/card.js';
import type { Fault } from '../../values/refusal.js';

/** The online subsystems that PPS's form UPAY930 lists. */
export const SUBSYSTEMS = {
  DP: 'Departmental Inquiry',
  DX: 'Employee Documents',
  EH: 'EDB/HDB Inquiry',
  EI: 'EDB Inquiry',
  ET: 'Dept. Time Reporting',
  EU: 'EDB Entry/Update',
  FC: 'CSER Entry/Update',
  HD: 'History Inquiry',
  HR: 'History Reporting',
  ID: 'ID Numbers',
  OR: 'Special Processes',
  PI: 'PAR Inquiry',
  PN: 'PostAuth Notification',
  SA: 'System Administration',
  TD: 'Dept. Time Reporting',
  TF: 'THF Entry/Update',
  TR: 'Dept. Time Reporting',
} as const;

export type Subsystem = keyof typeof SUBSYSTEMS;
export const SUBSYSTEM_CODES = Object.keys(SUBSYSTEMS) as Subsystem[];

/** Whether each subsystem named is to be enabled. */
export type Switches = ReadonlyMap<Subsystem, boolean>;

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
