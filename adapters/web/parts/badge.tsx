import type { ComponentChildren, JSX } from 'preact';

export type Tone = 'plain' | 'note' | 'good' | 'warn' | 'bad';

/** A state in a word or two. The words carry the meaning, and the colour only helps to find it. */
export const Badge = ({ tone = 'plain', children }: { tone?: Tone; children: ComponentChildren }): JSX.Element => (
  <span class={`badge ${tone}`}>{children}</span>
);
