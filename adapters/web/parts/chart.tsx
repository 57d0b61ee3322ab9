import type { JSX } from 'preact';
import { grouped } from '../client/format.js';

export interface Series {
  readonly name: string;
  /** In order of time. A value becomes a binary number only to find its pixel. */
  readonly points: readonly { readonly at: string; readonly value: string }[];
}

const [HEIGHT, TOP, BOTTOM] = [190, 10, 166];

/** Round values from the lowest to the highest, zero among them. */
function ticksOver(values: readonly number[]): number[] {
  const [low, high] = [Math.min(0, ...values), Math.max(1, ...values)];
  const unit = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = Math.max(1, [1, 2, 5, 10].map((times) => times * unit).find((size) => size * 4 >= high - low) ?? unit);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Each of its figures is also in a table beside it. With `steps`, a value holds until the next. */
export function Chart({
  name,
  series,
  steps,
}: {
  name: string;
  series: readonly Series[];
  steps?: boolean;
}): JSX.Element {
  const points = series.flatMap((each) => each.points);
  const times = points.map(({ at }) => at).sort();
  const [from, through] = [times[0] ?? '', times.at(-1) ?? ''];
  const ticks = ticksOver(points.map(({ value }) => Number(value)));
  const [low, high] = [ticks[0] ?? 0, ticks.at(-1) ?? 1];
  const xOf = (at: string): string =>
    `${from === through ? 50 : 1 + (98 * (Date.parse(at) - Date.parse(from))) / (Date.parse(through) - Date.parse(from))}%`;
  const yOf = (value: string | number): number => BOTTOM - ((BOTTOM - TOP) * (Number(value) - low)) / (high - low);
  return (
    <figure class="chart">
      <figcaption>
        {series.map((each, index) => (
          <span class={`series-${index}`}>{each.name}</span>
        ))}
      </figcaption>
      <svg height={HEIGHT} role="img" aria-label={name}>
        {ticks.map((tick) => (
          <>
            <line class="grid" x1="0" x2="100%" y1={yOf(tick)} y2={yOf(tick)} />
            <text x="-8" y={yOf(tick) + 4} text-anchor="end">
              {grouped(tick)}
            </text>
          </>
        ))}
        <text x="0" y={HEIGHT - 4}>
          {from.slice(0, 10)}
        </text>
        <text x="100%" y={HEIGHT - 4} text-anchor="end">
          {through.slice(0, 10)}
        </text>
        {series.map((each, index) => (
          <g class={`series-${index}`}>
            {each.points.map(({ at, value }, turn) => {
              const next = each.points[turn + 1] ?? { at: steps ? through : at, value };
              const [x, y, nextX, nextY] = [xOf(at), yOf(value), xOf(next.at), yOf(next.value)];
              return (
                <>
                  {steps && <line x1={x} y1={y} x2={nextX} y2={y} />}
                  <line x1={steps ? nextX : x} y1={y} x2={nextX} y2={nextY} />
                  <circle cx={x} cy={y} r={steps ? 2 : 3}>
                    <title>{`${each.name}, ${at.slice(0, 10)}: ${grouped(value)}`}</title>
                  </circle>
                </>
              );
            })}
          </g>
        ))}
      </svg>
    </figure>
  );
}
