import { RULES_WITH_THRESHOLD } from '../../records/access/proposals.js';
import { isReservedName, isStandardColumn } from '../../records/employee/employee-columns.js';
import { isLedgersOwnMessage } from '../../records/employee/references.js';
import type { Findings } from '../../records/tables/findings.js';
import { checkGtns } from '../../records/tables/gtn-edits.js';
import { ANY_SUB_LOCATION } from '../../records/tables/organization-tables.js';
import { PARAMETERS, YEARLY_PARAMETERS } from '../../records/tables/parameters.js';
import { type AnyRow, rowsOf, type TableName, type TableRow, type Tables } from '../../records/tables/tables.js';
import { groupBy } from '../../values/collections.js';
import { fieldOf } from '../../values/fields/columns.js';
import type { Patch } from '../../values/fields/rows.js';
import { bareName } from '../../values/fields/sheet.js';
import type { Place } from '../../values/refusal.js';

/** One row of a file, against the table as it was. */
export interface RowChange<Row = AnyRow> {
  readonly row: number;
  readonly key: string;
  readonly before: Row | undefined;
  readonly after: Row | undefined;
}

interface Edit<N extends TableName> {
  readonly changes: readonly RowChange<TableRow<N>>[];
  /** The tables as they would be with the whole file loaded. */
  readonly tables: Tables;
  readonly campus: string;
  readonly findings: Findings;
}

const LOS_ANGELES = '04';
const HIGH_SUPPLEMENTAL_RATE = { fromYear: '2018', highSupplementalPercent: '37', highSupplementalOver: '1000000.00' };

const at = (change: RowChange<object> | undefined, column: string): Place & { column: string } => ({
  row: change?.row,
  column,
  value: (change?.after as AnyRow | undefined)?.[fieldOf(column)],
});

/** Fills in what a row leaves to the year in which it is entered, or to the law. */
export function completeRow(
  table: TableName,
  values: Patch,
  entryYear: number,
  isNew: (values: Patch) => boolean,
): Patch {
  if (table === 'parameters' && YEARLY_PARAMETERS.includes(values.parameter ?? ''))
    return { year: String(entryYear), ...values };
  if (table === 'pay-scales' && values.subLocation === ANY_SUB_LOCATION) {
    const { subLocation: _, ...everywhere } = values;
    return everywhere;
  }
  const { fromYear, ...highRate } = HIGH_SUPPLEMENTAL_RATE;
  if (table === 'federal-constants' && (values.year ?? '') >= fromYear && isNew(values))
    return { ...highRate, ...values };
  return values;
}

function checkSubLocations({
  changes,
  campus,
  findings,
}: Edit<'departments'> | Edit<'titles'> | Edit<'pay-scales'>): void {
  const [allowed, barred] = campus === LOS_ANGELES ? ['EA', 'AG'] : ['AG', 'EA'];
  for (const change of changes)
    if (change.after?.subLocation === barred)
      findings.reject(at(change, 'sub_location'), `not valid at campus ${campus}`, `use GN, MD, OP or ${allowed}`);
}

function checkDos({ changes, findings }: Edit<'dos'>): void {
  for (const change of changes) {
    const dos = change.after;
    if (!dos) continue;
    if ((dos.balance === undefined) !== (dos.balanceEffect === undefined))
      findings.reject(at(change, 'balance_effect'), 'balance and balance_effect go together', 'give both or neither');
    else if (dos.taxed === 'N' && dos.cash === 'N')
      findings.reject(at(change, 'cash'), 'this DOS would be neither paid nor taxed', 'make it one or the other');
    else if (dos.routine === 'none' && dos.balance === undefined)
      findings.reject(at(change, 'balance'), 'this DOS would neither pay nor post anything', 'name its leave balance');
  }
}

function checkParameters({ changes, findings }: Edit<'parameters'>): void {
  for (const change of changes) {
    const row = change.after;
    if (row?.year !== undefined && !YEARLY_PARAMETERS.includes(row.parameter))
      findings.reject(
        at(change, 'year'),
        `only parameters ${YEARLY_PARAMETERS.join(' and ')} have a year`,
        'leave it blank',
      );
    if (row?.parameter === PARAMETERS.workweekBegins && !/^[0-6]$/.test(row.value))
      findings.reject(
        at(change, 'value'),
        'this parameter is a day of the week',
        'give 0 for Sunday, to 6 for Saturday',
      );
    if (row?.parameter === PARAMETERS.retirementLowersDisposable && !/^[01]$/.test(row.value))
      findings.reject(
        at(change, 'value'),
        'this parameter is a switch',
        'give 1 if compulsory retirement lowers disposable earnings, else 0',
      );
    if (row?.parameter === PARAMETERS.titlesBySubLocation && row.value !== '0' && row.value !== '1')
      findings.reject(
        at(change, 'value'),
        'this parameter is a switch',
        'give 1 to look titles up by sub-location, else 0',
      );
  }
}

/** The ledger's own messages need no text, so an older table can take a newer one by its severity alone. */
function checkMessages({ changes, findings }: Edit<'messages'>): void {
  for (const change of changes)
    if (change.after && change.after.text === undefined && !isLedgersOwnMessage(change.key))
      findings.reject(
        at(change, 'text'),
        `the ledger raises no message ${change.key}`,
        'correct the number, or give its text',
      );
}

function checkElements({ changes, tables, findings }: Edit<'data-elements'>): void {
  const byName = groupBy(rowsOf(tables, 'data-elements'), (element) => bareName(element.name));
  for (const change of changes) {
    const { before, after } = change;
    const changed = before && after && (['name', 'type'] as const).find((field) => before[field] !== after[field]);
    if (!after) continue;
    if (changed)
      findings.reject(
        at(change, changed),
        'values on record are kept under this name and type',
        'add a new element instead',
      );
    else if ((byName.get(bareName(after.name))?.length ?? 0) > 1)
      findings.reject(at(change, 'name'), 'another element has this name', 'choose another name');
    else if (after.type === 'standard' && !isStandardColumn(after.name))
      findings.reject(
        at(change, 'type'),
        'type standard gives a number to a column of the employees file',
        'choose another type',
      );
    else if (after.type !== 'standard' && isReservedName(after.name, after.element))
      findings.reject(at(change, 'name'), 'the employee record already uses this name', 'choose another name');
  }
}

function checkRetirementRates({ changes, tables, findings }: Edit<'retirement-rates'>): void {
  for (const change of changes) {
    const gtn = change.after && tables('gtn').get(change.after.gtn);
    if (change.after && (gtn?.routine !== 'retirement' || gtn.type === 'C'))
      findings.reject(at(change, 'gtn'), "not an employee's GTN with routine retirement", 'import that GTN first');
  }
}

function checkNgo({ changes, tables, findings }: Edit<'ngo'>): void {
  const linked = rowsOf(tables, 'ngo').flatMap(({ gtns }) => gtns.split(' '));
  for (const change of changes)
    for (const gtn of change.after?.gtns.split(' ') ?? [])
      if (!tables('gtn').has(gtn)) findings.reject(at(change, 'gtns'), `there is no GTN ${gtn}`, 'import it first');
      else if (linked.indexOf(gtn) !== linked.lastIndexOf(gtn))
        findings.reject(at(change, 'gtns'), `GTN ${gtn} would be sent twice`, 'keep it under one link');
}

function checkBanks({ changes, tables, findings }: Edit<'banks'>): void {
  const byKey = groupBy(rowsOf(tables, 'banks'), ({ bankKey }) => bankKey);
  for (const change of changes)
    if ((byKey.get(change.after?.bankKey ?? '')?.length ?? 0) > 1)
      findings.reject(at(change, 'bank_key'), 'another bank has this key', 'choose another');
}

/** A bracket's key is its schedule and then its lower bound. */
const scheduleIn = (key: string): string => key.slice(0, key.lastIndexOf('|') + 1);

function checkBrackets(
  keys: Iterable<string>,
  { changes, findings }: Edit<'federal-brackets'> | Edit<'california-brackets'>,
): void {
  const schedules = groupBy(keys, scheduleIn);
  for (const [schedule, [change]] of groupBy<RowChange<object>, string>(changes, ({ key }) => scheduleIn(key)))
    if (schedules.get(schedule)?.includes(`${schedule}0.00`) === false)
      findings.reject(
        at(change, 'at_least'),
        'this schedule has no bracket from 0',
        'load all of its brackets together',
      );
}

function checkApprovals({ changes, findings }: Edit<'approvals'>): void {
  for (const change of changes)
    if (change.after?.threshold && !RULES_WITH_THRESHOLD.includes(change.after.rule))
      findings.warn(at(change, 'threshold'), `${change.after.rule} holds whatever the amount`, 'leave it blank');
}

const EDITS: { readonly [N in TableName]?: (edit: Edit<N>) => void } = {
  departments: checkSubLocations,
  titles: checkSubLocations,
  'pay-scales': checkSubLocations,
  dos: checkDos,
  approvals: checkApprovals,
  ngo: checkNgo,
  messages: checkMessages,
  banks: checkBanks,
  parameters: checkParameters,
  'data-elements': checkElements,
  'retirement-rates': checkRetirementRates,
  'federal-brackets': (edit) => checkBrackets(edit.tables('federal-brackets').keys(), edit),
  'california-brackets': (edit) => checkBrackets(edit.tables('california-brackets').keys(), edit),
  gtn: ({ changes, tables, findings }) =>
    checkGtns(
      tables('gtn').values(),
      (column, ...gtns) => at(gtns.map(({ gtn }) => changes.find(({ key }) => key === gtn)).find(Boolean), column),
      findings,
    ),
};

export function checkTable<N extends TableName>(table: N, edit: Edit<N>): void {
  EDITS[table]?.(edit);
}
