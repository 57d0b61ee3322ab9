import type { JSX } from 'preact';
import type { CheckEffect, Compared, PayEffect } from '../../../commands/queries/preview/effects.js';
import type { Preview } from '../../../commands/queries/preview/preview.js';
import { post } from '../client/api.js';
import { Warnings } from '../parts/confirm.js';
import { type Column, Table } from '../parts/table.js';

/** It is posted, since the rows may hold secrets. */
export const previewOf = async (input: object): Promise<Preview> =>
  (await (await post('/v1/queries/preview', input)).json())[0];

const isChanged = ({ change }: Compared): boolean => change !== '0.00';

const SIDES: readonly Column<Compared>[] = [
  { title: 'Without', figure: (row) => row.without, cell: () => '—' },
  { title: 'With', figure: (row) => row.with, cell: () => '—' },
  { title: 'Change', figure: (row) => (isChanged(row) ? row.change : undefined), cell: () => '' },
];

function CheckTable({ name, check }: { name: string; check: CheckEffect }): JSX.Element {
  const { gross, deductions, net, checkDate, periodEnd, warnings } = check;
  const rows = [{ ...gross, name: 'Gross' }, ...deductions.filter(({ type }) => type !== 'C'), { ...net, name: 'Net' }];
  return (
    <>
      <h3>
        {name}{' '}
        <span class="quiet">
          of {checkDate}, for the period ending {periodEnd}
        </span>
      </h3>
      <Table<(typeof rows)[number]>
        name={name}
        rows={net.without === null && net.with === null ? [] : rows}
        empty="There is nothing to pay, with or without the change."
        fixedOrder
        classOf={(row) => (row === rows[0] || row === rows.at(-1) ? 'total' : undefined)}
        columns={[{ title: 'Dollars', cell: (row) => row.name, wraps: true }, ...SIDES]}
      />
      <Warnings of={warnings} />
    </>
  );
}

function Retro({ retro, retroWarnings }: PayEffect): JSX.Element {
  return (
    <>
      <h3>Retro</h3>
      <Table<PayEffect['retro'][number]>
        name="Retro"
        rows={retro}
        empty="No period that has been paid is affected."
        fixedOrder
        columns={[
          { title: 'Period end', cell: ({ periodEnd, queued }) => (queued ? periodEnd : `${periodEnd}, only listed`) },
          ...SIDES,
        ]}
      />
      {retro.some(({ queued }) => queued) && (
        <p class="quiet">The check includes this, provided that the campus office runs retro before its compute.</p>
      )}
      <Warnings of={retroWarnings} />
    </>
  );
}

/** The next check, and the first two of the later ones that the change reaches. */
export function EffectOnPay({ effect }: { effect: PayEffect }): JSX.Element {
  const [next, ...later] = effect.checks;
  const reached = later.filter(({ gross, net }) => isChanged(gross) || isChanged(net)).slice(0, 2);
  return (
    <div>
      {next && <CheckTable name="Next check" check={next} />}
      {reached.map((check, at) => (
        <CheckTable name={at === 0 ? 'Later check' : 'Following check'} check={check} />
      ))}
      <Retro {...effect} />
    </div>
  );
}

/** A line for each check of several employees. */
export function EffectOnEach({ pay }: Pick<Preview, 'pay'>): JSX.Element {
  const rows = pay.flatMap(({ name, employeeId, checks }) => checks.map((check) => ({ name, employeeId, ...check })));
  const warnings = pay.flatMap(({ name, checks, retroWarnings }) =>
    [...checks.flatMap((check) => check.warnings), ...retroWarnings].map((each) => ({
      ...each,
      cause: `${name}: ${each.cause}`,
    })),
  );
  return (
    <>
      <h3>Next checks</h3>
      <Table
        name="Next checks"
        rows={rows}
        fixedOrder
        columns={[
          { title: 'Employee', cell: ({ name, employeeId }) => `${name} ${employeeId}`, wraps: true },
          { title: 'Check date', cell: ({ checkDate }) => checkDate, minor: true },
          { title: 'Gross without', figure: ({ gross }) => gross.without, cell: () => '—', minor: true },
          { title: 'Gross with', figure: ({ gross }) => gross.with, cell: () => '—' },
          { title: 'Net without', figure: ({ net }) => net.without, cell: () => '—', minor: true },
          { title: 'Net with', figure: ({ net }) => net.with, cell: () => '—' },
        ]}
      />
      <Warnings of={warnings} />
    </>
  );
}
