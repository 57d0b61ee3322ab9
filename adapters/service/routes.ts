import { COMMANDS, QUERIES } from '../../commands/catalog.js';
import type { Command, Declaration, Query } from '../../commands/core/declarations.js';
import { issueFile } from '../../commands/exports/issue-file.js';

/** `show employee` is served as `show-employee`. */
const byRouteName = <D extends Declaration>(declared: Readonly<Record<string, D>>): ReadonlyMap<string, D> =>
  new Map(Object.values(declared).map((each) => [each.name.replaceAll(' ', '-'), each]));

export const SERVED_COMMANDS: ReadonlyMap<string, Command> = byRouteName<Command>({ ...COMMANDS, issueFile });
export const SERVED_QUERIES: ReadonlyMap<string, Query> = byRouteName<Query>(QUERIES);
