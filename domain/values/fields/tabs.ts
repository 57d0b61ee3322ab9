import type { Fault } from '../refusal.js';
import { isFilled, type Sheet, type Tab } from './grid.js';
import { type Expected, findHeader } from './header.js';

const namesOf = (tabs: readonly Tab[]): string => tabs.map(({ name }) => JSON.stringify(name)).join(', ');

/** A sheet with a misspelt heading is a candidate too, or its rows would be passed over for another's. */
function candidatesAmong(tabs: readonly Tab[], expected: Expected): Tab[] {
  const headed = tabs.flatMap((tab) => {
    const header = findHeader(tab.cells, expected);
    const hasRows = header && tab.cells.slice(header.index + 1).some((cells) => cells.some(isFilled));
    return header ? { tab, hasRows, ...header } : [];
  });
  const mostlyKnown = headed.filter(({ known, unknown }) => known > 1 && known >= 3 * unknown);
  const fitting = mostlyKnown.filter(({ hasKeys, unknown }) => hasKeys || unknown > 0);
  const keyed = headed.filter(({ hasKeys }) => hasKeys);
  const best = [fitting.filter(({ hasRows }) => hasRows), keyed.filter(({ hasRows }) => hasRows), keyed, mostlyKnown];
  return (best.find((some) => some.length > 0) ?? []).map(({ tab }) => tab);
}

function named(tabs: readonly Tab[], name: string): Tab | Fault {
  const folded = name.toLowerCase();
  return (
    tabs.find((tab) => tab.name === name) ??
    tabs.find((tab) => tab.name.trim().toLowerCase() === folded) ?? {
      cause: `no sheet with data is named ${JSON.stringify(name)}`,
      remedy: tabs.length > 0 ? `give --sheet one of ${namesOf(tabs)}` : 'leave out --sheet, which is for workbooks',
    }
  );
}

function fitting(tabs: readonly Tab[], expected: Expected): Tab | Fault {
  const shown = tabs.filter(({ hidden }) => !hidden);
  const candidates = candidatesAmong(shown, expected);
  if (candidates.length > 1)
    return { cause: `several sheets could be meant: ${namesOf(candidates)}`, remedy: 'name one with --sheet' };
  const hidden = tabs.filter((tab) => tab.hidden);
  return (
    candidates[0] ?? {
      cause: `no sheet has a header that fits: ${namesOf(shown)}${hidden.length > 0 ? `; hidden are ${namesOf(hidden)}` : ''}`,
      remedy: `name one with --sheet, whose columns are among ${Object.keys(expected.columns).join(', ')}`,
    }
  );
}

/** The sheet to read. Where the choice was not the caller's, a warning says what it was. */
export function chooseTab(sheet: Sheet, expected: Expected, faults: Fault[]): Tab | undefined {
  const { tabs = [], reading } = sheet;
  const asked = reading?.sheet;
  const tab =
    asked !== undefined
      ? named(tabs, asked)
      : tabs.length > 1
        ? fitting(tabs, expected)
        : (tabs[0] ?? { name: '', cells: sheet.cells });
  if ('cause' in tab) {
    faults.push(tab);
    return undefined;
  }
  const others = tabs.filter((other) => other !== tab);
  if (reading && others.length > 0) reading.chosen = tab.name;
  if (asked === undefined && others.length > 0)
    reading?.warnings.push({
      cause: `the sheet ${namesOf([tab])} was read, and not ${namesOf(others)}`,
      remedy: 'name the sheet with --sheet',
    });
  else if (asked === undefined && tab.hidden)
    reading?.warnings.push({
      cause: `the sheet ${namesOf([tab])} is hidden, and was read as the only one with data`,
      remedy: 'unhide it, or name it with --sheet',
    });
  return tab;
}
