import type { EarningsLine, Par } from '../../domain/records/pay/par.js';

/** Gives lines their names, with a number on each repeat. */
function named<Line>(lines: readonly Line[], nameOf: (line: Line) => string): [string, Line][] {
  const counts = new Map<string, number>();
  return lines.map((line) => {
    const name = nameOf(line);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return [count === 1 ? name : `${name}#${count}`, line];
  });
}

/** A line goes by what it pays, so that one added or left out does not shift the others. */
export const namedEarnings = ({ earnings }: Par): [string, EarningsLine][] =>
  named(earnings, ({ transaction, distribution, dos }) =>
    transaction === undefined ? `distributions.${distribution ?? dos}` : `transactions.${transaction}`,
  );

export const namedLeave = ({ leave }: Par): [string, Par['leave'][number]][] =>
  named(leave, ({ balance }) => `leave.${balance}`);

function earningsInputs({ sequence: _, rate, hours, percent, working, gross, ...rest }: EarningsLine): object {
  const { rule, ...inputs } = working;
  const price = rule === 'reported-amount' ? { amount: rate } : { rate };
  return { ...price, ...inputs, hours, percent: inputs.percent ?? percent, ...rest, rule, gross };
}

/** A PAR's values under the names that `explain` gives them, each input ahead of what follows from it. */
export function inputsOf(par: Par): Readonly<Record<string, unknown>> {
  // `retroFrom` is a note for retro, and no part of the pay.
  const { earnings: _e, leave: _l, retroFrom: _r, grossInputs, deductions, net, grosses, ...rest } = par;
  return {
    ...Object.fromEntries(namedEarnings(par).map(([name, line]) => [name, earningsInputs(line)])),
    ...grossInputs,
    ...Object.fromEntries(
      deductions.map(({ gtn, working: { rule, ...inputs }, collection, amount, ...others }) => [
        `deductions.${gtn}`,
        { ...inputs, ...collection, ...others, rule, amount },
      ]),
    ),
    ...Object.fromEntries(
      namedLeave(par).map(([name, { working, balance: _, ...others }]) => [name, { ...working, ...others }]),
    ),
    ...rest,
    grosses,
    net,
  };
}
