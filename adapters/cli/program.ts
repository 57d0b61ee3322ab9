import { Option, Command as Program } from 'commander';
import { COMMANDS, type Commands, QUERIES, type Queries } from '../../commands/catalog.js';
import { READ_PARAMETERS } from '../../commands/core/ask.js';
import type { Declaration, Result } from '../../commands/core/declarations.js';
import { flagOf, type Parameter, type ParameterSet, toggle } from '../../commands/core/parameters.js';
import { WRITE_PARAMETERS } from '../../commands/core/request.js';
import { INIT } from '../../commands/init.js';
import { UPKEEP } from '../../commands/integrity/upkeep.js';
import { REPUBLISH } from '../feeds/republish-options.js';
import { SUBSCRIBE } from '../feeds/subscribe-options.js';
import { packageVersion } from '../files/package-files.js';
import { BACKUP, RESTORE } from '../ledger/backup.js';
import { CHECKPOINT } from '../ledger/checkpoints.js';
import { EXPORT } from '../ledger/exports.js';
import { EXTRACT } from '../ledger/extract.js';
import { MERGE_FILES, READ_FILE } from '../ledger/file-tools.js';
import { ledgerFolder } from '../ledger/folder.js';
import { MOVE } from '../ledger/move.js';
import { CHECK_CHECKPOINT, CHECK_PROOF, PROVE } from '../ledger/proofs.js';
import { PRINT_REPORT, SAVING } from '../ledger/reports.js';
import { SERVE } from '../serve/serve-options.js';
import { type Action, commandAction, demoAction, initAction, queryAction, serveAction } from './actions.js';
import { republishAction, subscribeAction } from './feed-actions.js';
import { exportAction, extractAction, mergeFilesAction, readFileAction, reportAction } from './file-actions.js';
import { reportText } from './present-results.js';
import { type Presenter, RESULT_PRESENTERS, ROW_PRESENTERS } from './presenters.js';
import { checkCheckpointAction, checkProofAction, proveAction } from './proof-actions.js';
import { reconcileAction } from './reconcile-action.js';
import { terminalProgress } from './terminal.js';
import {
  backupAction,
  checkpointAction,
  moveAction,
  rebuildAction,
  restoreAction,
  verifyAction,
} from './upkeep-actions.js';

type Described = Pick<Declaration, 'name' | 'summary' | 'example'> & { readonly parameters?: ParameterSet };

const GROUPS: Readonly<Record<string, string>> = {
  file: 'List, describe, read and merge interface files',
  tables: 'Keep the control tables up to date',
  furlough: 'Set up a furlough, and accrue its hours',
  maintain: 'Monthly and calendar year-end maintenance of the EDB',
  subsystem: 'Switch parts of the service off and on',
  key: 'Change the key that seals secrets and signs checkpoints',
  token: 'Grant and revoke access to the service',
  show: 'Show a projection or a control table, now or as of any time',
};

/** The headings of the help. Any other command records something. */
const HEADINGS: Readonly<Record<string, readonly string[]>> = {
  'Start:': ['init', 'demo'],
  'Read:': [
    'show',
    'find',
    'timeline',
    'history',
    'diff',
    'activity',
    'audit',
    'sample',
    'extract',
    'compare-pay',
    'explain',
    'trace',
    'preview',
    'report',
    'file',
  ],
  'Look after the ledger:': ['verify', 'acknowledge', 'checkpoint', 'rebuild', 'backup', 'restore', 'move', 'key'],
  'Prove:': ['prove', 'check-proof', 'check-checkpoint'],
  'Serve:': ['serve', 'subscribe', 'republish', 'token', 'subsystem', 'reveal'],
};

const described = ({ describe, choices }: Parameter): string =>
  choices ? `${describe}: ${choices.join(', ')}` : describe;

function optionOf(name: string, parameter: Parameter): Option {
  const { form, placeholder, optional } = parameter;
  const option = new Option(
    form === 'switch' ? flagOf(name) : `${flagOf(name)} <${placeholder}>`,
    described(parameter),
  );
  if (form === 'list') {
    option.description += ', separated by commas';
    option.argParser((value, earlier: string[] = []) => [...earlier, ...value.split(',')]);
  }
  return option.makeOptionMandatory(!optional);
}

function add(
  program: Program,
  { name, summary, example, parameters = {} }: Described,
  shared: ParameterSet,
  action: Action,
): void {
  const [word = '', subword] = name.split(' ');
  const parent =
    subword === undefined
      ? program
      : (program.commands.find((group) => group.name() === word) ??
        program.command(word).description(GROUPS[word] ?? ''));
  const command = parent
    .command(subword ?? word)
    .description(summary)
    .addHelpText('after', `\nExample:\n  payledger ${example}`);
  const all = Object.entries({ ...parameters, ...shared });
  const positionals = all.filter(([, { positional }]) => positional);
  for (const [, parameter] of positionals)
    command.argument(
      parameter.optional ? `[${parameter.placeholder}]` : `<${parameter.placeholder}>`,
      described(parameter),
    );
  for (const [each, parameter] of all) if (!parameter.positional) command.addOption(optionOf(each, parameter));
  command.action(() => {
    const { ledger, json = false, ...cluster } = program.opts<{ ledger?: string; json?: boolean }>();
    const given = {
      ...command.opts(),
      ...Object.fromEntries(positionals.map(([each], index) => [each, command.processedArgs[index]])),
    };
    return action({
      folder: ledgerFolder(ledger),
      json,
      options: { ...cluster, onProgress: terminalProgress() },
      given,
    });
  });
}

export function buildProgram(): Program {
  const program = new Program('payledger')
    .description('An event-sourced payroll ledger')
    .version(packageVersion())
    .option('--ledger <DIR>', "the ledger's folder (default: PAYLEDGER_LEDGER, else ./ledger)")
    .option('--eventstore-url <URL>', 'keep the log in this EventStoreDB (default: EVENTSTORE_URL)')
    .option('--eventstore-stream <NAME>', 'in this stream (default: EVENTSTORE_STREAM, else payledger)')
    .option('--json', 'print JSON alone on standard output')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('(add --help to see what the command takes)')
    .exitOverride();
  add(program, INIT, WRITE_PARAMETERS, initAction);
  const demo = {
    name: 'demo',
    summary: 'Make a ledger of a made-up campus with two years of history',
    example: 'demo --ledger ./sample --serve',
    parameters: { serve: toggle('then serve it, and print a link that signs in'), port: SERVE.parameters.port },
  };
  add(program, demo, { dryRun: WRITE_PARAMETERS.dryRun }, demoAction);
  for (const [name, command] of Object.entries(COMMANDS))
    add(
      program,
      command,
      WRITE_PARAMETERS,
      commandAction(command, (RESULT_PRESENTERS[name as keyof Commands] ?? reportText) as Presenter<Result>),
    );
  for (const [name, present] of Object.entries(ROW_PRESENTERS)) {
    const query = QUERIES[name as keyof Queries];
    add(program, query, { ...READ_PARAMETERS, ...SAVING }, queryAction(query, present as Presenter<Iterable<unknown>>));
  }
  add(program, QUERIES.reconcile, READ_PARAMETERS, reconcileAction);
  add(program, PRINT_REPORT, READ_PARAMETERS, reportAction);
  add(program, EXTRACT, READ_PARAMETERS, extractAction);
  add(program, EXPORT, WRITE_PARAMETERS, exportAction);
  add(program, READ_FILE, {}, readFileAction);
  add(program, MERGE_FILES, {}, mergeFilesAction);
  add(program, UPKEEP.verify, {}, verifyAction);
  add(program, CHECKPOINT, {}, checkpointAction);
  add(program, PROVE, {}, proveAction);
  add(program, CHECK_PROOF, {}, checkProofAction);
  add(program, CHECK_CHECKPOINT, {}, checkCheckpointAction);
  add(program, UPKEEP.rebuild, {}, rebuildAction);
  add(program, BACKUP, {}, backupAction);
  add(program, RESTORE, {}, restoreAction);
  add(program, SERVE, {}, serveAction);
  add(program, SUBSCRIBE, {}, subscribeAction);
  add(program, REPUBLISH, {}, republishAction);
  add(program, MOVE, {}, moveAction);
  for (const command of program.commands)
    command.helpGroup(
      Object.keys(HEADINGS).find((heading) => HEADINGS[heading]?.includes(command.name())) ?? 'Record:',
    );
  return program;
}
