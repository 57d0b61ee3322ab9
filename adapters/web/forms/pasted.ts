import type { FormColumn, Values } from './columns.js';

/** A spreadsheet quotes a cell that holds a tab, a line break or a quote. */
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/g;

/** What a spreadsheet puts on the clipboard, as lines of cells. */
export function gridOf(text: string): string[][] {
  const lines: string[][] = [[]];
  for (const [, quoted, plain = '', end] of text.replace(/[\r\n]+$/, '').matchAll(CELL)) {
    lines.at(-1)?.push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (!end) break;
    if (end !== '\t') lines.push([]);
  }
  return lines;
}

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, '');

export interface Pasted {
  readonly rows: readonly Values[];
  /** The columns that had something in them, and no place to go. */
  readonly leftOut: readonly string[];
}

/** Under a header, cells go to the columns that it names. Without one they fill `inSight`, from the left. */
export function pastedRows(text: string, columns: readonly FormColumn[], inSight: readonly FormColumn[]): Pasted {
  const grid = gridOf(text);
  const [first = []] = grid;
  const named = first.map((cell) =>
    columns.find(({ column, label }) => [column, label].map(bare).includes(bare(cell))),
  );
  const hasHeader = named.some(Boolean);
  const targets: readonly (FormColumn | undefined)[] = hasHeader ? named : inSight;
  const lines = grid.slice(hasHeader ? 1 : 0);
  // Of two columns with one name, neither may silently win.
  const targetAt = (at: number): FormColumn | undefined =>
    targets.indexOf(targets[at]) === at ? targets[at] : undefined;
  const strays = new Set(lines.flatMap((cells) => cells.flatMap((cell, at) => (cell && !targetAt(at) ? at : []))));
  const cellAt = (cell: string, at: number): [string, string][] => {
    const target = targetAt(at);
    const code = target?.choices.find(([own]) => own.toLowerCase() === cell.toLowerCase())?.[0];
    return target ? [[target.column, code ?? cell]] : [];
  };
  return {
    rows: lines.map((cells) => Object.fromEntries(cells.flatMap(cellAt))),
    leftOut: Array.from(strays, (at) => (hasHeader && first[at]) || `column ${at + 1}`),
  };
}
