import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { ExplainedFigure, ExplainedInput } from '../../../commands/queries/explain.js';
import { grouped, label, shown } from '../client/format.js';
import { here, param, to } from '../client/route.js';
import { FigureName, Value } from '../parts/code.js';
import { Stamp } from '../parts/layout.js';
import { Table } from '../parts/table.js';

const SHOWN_AT_ONCE = 3;

function Sources({
  input: { figures, setBy, logged },
  all,
}: {
  input: ExplainedInput;
  all: readonly ExplainedFigure[];
}): JSX.Element {
  if (logged !== undefined)
    return (
      <strong>
        No entry: the log gives {logged ?? 'none'}. See <a href={to('integrity')}>Integrity</a>.
      </strong>
    );
  const entries = setBy.toReversed().map(({ position, subject, type, enteredAt, actor }) => (
    <li>
      <a href={to(`entries/${position}`)}>
        {subject.startsWith('table:') ? `${label(subject.slice(6))} table` : label(type)}
      </a>{' '}
      <span class="quiet">
        {enteredAt < '1971' ? (
          'as shipped'
        ) : (
          <>
            <Stamp of={enteredAt} />, {actor}
          </>
        )}
      </span>
    </li>
  ));
  if (figures.length + entries.length === 0) return <span class="quiet">The calendar, or the other inputs</span>;
  return (
    <>
      <ul>
        {figures.map((figure) => (
          <li>
            <a href={here({ figure })}>
              <FigureName of={all.find((each) => each.figure === figure)?.label ?? figure} />
            </a>
          </li>
        ))}
        {entries.slice(0, SHOWN_AT_ONCE)}
      </ul>
      {entries.length > SHOWN_AT_ONCE && (
        <details>
          <summary>{entries.length - SHOWN_AT_ONCE} earlier</summary>
          <ul>{entries.slice(SHOWN_AT_ONCE)}</ul>
        </details>
      )}
    </>
  );
}

export function Explanation({
  figure,
  all,
}: {
  figure: ExplainedFigure;
  all: readonly ExplainedFigure[];
}): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  // On a narrow screen this also brings it into sight.
  useEffect(() => {
    if (param('figure')) heading.current?.focus();
  }, [figure.figure]);
  return (
    <section class="panel explanation" aria-label="Explanation">
      <h2 ref={heading} tabIndex={-1}>
        <FigureName of={figure.label} />: {grouped(figure.value)}
      </h2>
      <p class="formula">{figure.formula}</p>
      <p class="quiet">
        Click any amount to see how it came about. In a formula, r2 rounds to two decimals and r4 to four.
      </p>
      <Table
        name="Inputs"
        rows={figure.inputs}
        fixedOrder
        empty="It has no inputs."
        columns={[
          { title: 'Input', cell: ({ name }) => name },
          {
            title: 'Value',
            cell: ({ name, value }) => <Value of={shown(value).replaceAll('|', ' ')} field={name} />,
            wraps: true,
          },
          { title: 'Set by', cell: (input) => <Sources input={input} all={all} />, wraps: true },
        ]}
      />
    </section>
  );
}
