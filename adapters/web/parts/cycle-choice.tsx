import type { JSX } from 'preact';
import { CYCLES } from '../../../domain/values/calendar/pay-periods.js';
import { useGlossary } from '../client/codes.js';

import { Choice } from './fields.js';

export function CycleChoice({ value, set }: { value: string; set: (cycle: string) => void }): JSX.Element {
  const glossary = useGlossary();
  const among = CYCLES.map(
    (cycle) => [cycle, [cycle, glossary.wordsFor({ field: 'cycle' }, cycle)].filter(Boolean).join(', ')] as const,
  );
  return <Choice label="Cycle" value={value} set={set} among={among} />;
}
