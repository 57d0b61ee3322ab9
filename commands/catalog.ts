import { compute } from './compute.js';
import { importFile } from './import-file.js';
import { diff } from './queries/diff.js';
import { explain } from './queries/explain.js';
import { history } from './queries/history.js';
import { showBalances } from './queries/show-balances.js';
import { showColumns } from './queries/show-columns.js';
import { showEmployee } from './queries/show-employee.js';
import { showPar } from './queries/show-par.js';
import { showTable } from './queries/show-table.js';
import { showUcrs } from './queries/show-ucrs.js';
import { showWaiting } from './queries/show-waiting.js';
import { runCard } from './run-card.js';
import { withdraw } from './withdraw.js';

/** The command line and the library are both made from these two lists. A key is the library's method name. */
export const COMMANDS = { import: importFile, run: runCard, compute, withdraw };

export const QUERIES = {
  showEmployee,
  showPar,
  showBalances,
  showUcrs,
  showWaiting,
  showTable,
  showColumns,
  history,
  diff,
  explain,
};

export type Commands = typeof COMMANDS;
export type Queries = typeof QUERIES;
