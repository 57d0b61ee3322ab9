import { compareText } from '../../domain/values/collections.js';
import { type Grid, Sheet } from '../../domain/values/fields/grid.js';
import type { Vault } from './ports.js';

const ROWS_IN_A_PIECE = 500;

function* jsonOfGrid(grid: Grid): Iterable<string> {
  yield '[';
  for (let from = 0; from < grid.length; from += ROWS_IN_A_PIECE)
    yield `${from > 0 ? ',' : ''}${JSON.stringify(grid.slice(from, from + ROWS_IN_A_PIECE)).slice(1, -1)}`;
  yield ']';
}

/** The JSON of `[name, [[field, value], ...]]`, in pieces. Stored keys are compared by it, so it can never change. */
function* jsonOfInput(name: string, input: Readonly<Record<string, unknown>>): Iterable<string> {
  const fields = Object.entries(input)
    .filter(([, given]) => given)
    .sort(([a], [b]) => compareText(a, b));
  yield `[${JSON.stringify(name)},[`;
  for (const [index, [field, given]] of fields.entries()) {
    yield `${index > 0 ? ',' : ''}[${JSON.stringify(field)},`;
    yield* Sheet.is(given) ? jsonOfGrid(given.cells) : [JSON.stringify(given)];
    yield ']';
  }
  yield ']]';
}

/** A file counts by what it holds, not by its name. */
export const digestOf = (
  vault: Vault,
  name: string,
  input: Readonly<Record<string, unknown>>,
  keyId?: string,
): string => vault.digest(jsonOfInput(name, input), keyId);
