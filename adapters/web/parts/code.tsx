import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import type { DecimalText } from '../../../domain/values/codecs.js';
import { dec, written } from '../../../domain/values/decimal.js';
import { Glossary, GlossaryContext, type Place, placeOf, type Reading, useGlossary } from '../client/codes.js';
import { dollars, fieldLabel, grouped, sentence, shown } from '../client/format.js';
import { useQuery } from '../client/loading.js';

export function WithGlossary({ children }: { children: ComponentChildren }): JSX.Element {
  const codes = useQuery('showCodes').value?.rows;
  const gtns = useQuery('showTable', { name: 'gtn' }).value?.rows;
  const glossary = useMemo(
    () =>
      new Glossary(
        codes,
        gtns && new Set(gtns.flatMap(({ gtn, routine }) => (routine === 'percent' ? String(gtn) : []))),
      ),
    [codes, gtns],
  );
  return <GlossaryContext.Provider value={glossary}>{children}</GlossaryContext.Provider>;
}

/** A code with its meaning beside it, and the whole of that on hovering. */
export function Code({ of, ...place }: Place & { of: string | null | undefined }): JSX.Element | null {
  const glossary = useGlossary();
  if (!of) return null;
  const [meaning, words] = [glossary.meaningOf(place, of), glossary.wordsFor(place, of)];
  if (!words) return <>{of}</>;
  const title = sentence(meaning ?? '');
  if (words === 'yes' || words === 'no') return <>{sentence(words)}</>;
  // A code that is a word needs no other, unless it is the start of its meaning.
  if (/^[a-z]/.test(of)) return <span title={title}>{words.startsWith(of) ? words.split(',')[0] : of}</span>;
  return (
    <span class="coded" title={title}>
      <span class="code">{of}</span> {words}
    </span>
  );
}

export const asPercent = (share: string): string => `${written(dec(share as DecimalText).times('100'), 0)}%`;

/** An amount that is per nothing needs no sign where its column or label says what it is. */
export function withUnit(figure: string, { unit, per }: Reading): string {
  if (!/^-?\d+(\.\d+)?$/.test(figure)) return figure;
  if (unit === 'share') return asPercent(figure);
  if (unit === 'percent') return `${written(dec(figure as DecimalText), 0)}%`;
  if (unit === 'hours') return `${grouped(figure)} h`;
  return per ? `${dollars(figure)} ${per}` : shown(figure);
}

/** Any field's value: a code with its words, or a figure with its unit. */
export function Value({ of, ...place }: Place & { of: unknown }): JSX.Element | string | null {
  const reading = useGlossary().readingOf(place);
  if (of === null || of === undefined) return null;
  return reading.codes ? <Code of={String(of)} {...place} /> : withUnit(String(of), reading);
}

interface ChangedField {
  /** Such as `distributions.11.rate`. */
  readonly path: string;
  readonly subject?: string | undefined;
}

/** What a field held before or after a change. */
export const FieldValue = ({ of, path, subject }: ChangedField & { of: unknown }): JSX.Element => (
  <Value of={of ?? '—'} {...placeOf(path, subject)} />
);

/** A changed field's label, with the name of any GTN in it. */
export function FieldName({ of, subject = '' }: { of: string; subject?: string | undefined }): JSX.Element {
  const gtn = /^(?:deductions|suspense|ytd\.\d+)\.(\d{3})\b/.exec(of)?.[1];
  const name = useGlossary().meaningOf({ field: 'gtn' }, gtn ?? '');
  const text = fieldLabel(of, subject);
  return <>{gtn && name ? text.replace(new RegExp(`\\b${gtn}\\b`), () => `${gtn} ${name}`) : text}</>;
}

/** An earnings line's transaction code and DOS. Automatic pay has no transaction, and so is in no declaration. */
function useEarningsName(): (code: string, dos: string) => string {
  const glossary = useGlossary();
  return (code, dos) => {
    const how =
      code === 'AU' ? 'automatic' : glossary.wordsFor({ kind: 'time', field: 'code' }, code)?.split(/,| under /)[0];
    return [glossary.wordsFor({ field: 'dos' }, dos), how?.replace(/^an? /, '')].filter(Boolean).join(', ');
  };
}

/** The label of a figure of a PAR. That of an earnings line starts with its two codes. */
export function FigureName({ of }: { of: string }): JSX.Element {
  const [, code, dos = '', rest] = /^([A-Z]{2}) (\w{1,3})(,.* hours, .*)?$/.exec(of) ?? [];
  const words = useEarningsName()(code ?? '', dos);
  if (!code) return <>{sentence(of)}</>;
  return (
    <span class="coded">
      <span class="code">{`${code} ${dos}`}</span> {words}
      {rest}
    </span>
  );
}
