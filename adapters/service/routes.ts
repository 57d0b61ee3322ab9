import { COMMANDS, QUERIES } from '../../commands/catalog.js';
import type { Command, Declaration, Query } from '../../commands/core/declarations.js';
import { issueFile } from '../../commands/exports/issue-file.js';

/** `show employee` is served as `show-employee`. */
export const routeNameOf = ({ name }: Declaration): string => name.replaceAll(' ', '-');

const byRouteName = <D extends Declaration>(declared: Readonly<Record<string, D>>): ReadonlyMap<string, D> =>
  new Map(Object.values(declared).map((each) => [routeNameOf(each), each]));

/** By the name of the library's method. */
export const REMOTE_COMMANDS = { ...COMMANDS, export: issueFile };

export const SERVED_COMMANDS: ReadonlyMap<string, Command> = byRouteName<Command>(REMOTE_COMMANDS);
export const SERVED_QUERIES: ReadonlyMap<string, Query> = byRouteName<Query>(QUERIES);

/** Over HTTP such a query can also be posted, since rows may hold secrets and do not belong in an address. */
export const takesFiles = ({ parameters }: Query): boolean =>
  Object.values(parameters).some(({ form }) => form === 'sheet');
