import type { Difference } from '../../domain/records/log/integrity-events.js';
import type { EarningsLine, Par } from '../../domain/records/pay/par.js';

/** The input of the one difference that a PAR has when the log gives no pay at all. */
export const NO_PAY = 'pay';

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
const namedEarnings = ({ earnings }: Par): [string, EarningsLine][] =>
  named(earnings, ({ transaction, distribution, dos }) =>
    transaction === undefined ? `distributions.${distribution ?? dos}` : `transactions.${transaction}`,
  );

const namedLeave = ({ leave }: Par): [string, Par['leave'][number]][] =>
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

/** The name above of an input that `explain` shows under a figure. An order's has its case number in brackets. */
function pathOf(par: Par, figure: string, input: string): string {
  const [kind, number] = figure.split('.');
  if (kind === 'grosses') return input;
  const lines = kind === 'earnings' ? namedEarnings(par) : kind === 'leave' ? namedLeave(par) : [];
  const line = lines[Number(number) - 1]?.[0] ?? figure;
  const [, name, order] = /^(\w+) \((.+)\)$/.exec(input) ?? [];
  return order
    ? `${line}.orders.${order}.inputs.${name}`
    : `${line}.${input.replace(/^order (.+)/, 'orders.$1.amount')}`;
}

/** Where the log gives no such pay at all, that stands for every input. */
export function differenceIn(
  all: readonly Difference[],
  par: Par,
  figure: string,
  input: string,
): Difference | undefined {
  if (all.length === 0) return undefined;
  const path = pathOf(par, figure, input);
  const isUnfounded = all.some((each) => each.input === 'employee' || each.input === NO_PAY);
  return (
    all.find((each) => each.input === path) ?? (isUnfounded ? { input: path, recorded: null, logged: null } : undefined)
  );
}
