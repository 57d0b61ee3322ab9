import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ParRow, ParShown } from '../../../commands/core/readers/pars.js';
import type { PaymentRow } from '../../../commands/core/readers/payments.js';
import type { Payments } from '../../../commands/corrections/payment-result.js';
import type { Replaced } from '../../../commands/payments/replace.js';
import { useAbilities } from '../client/abilities.js';
import { sentence } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { ActionButton, ConfirmCommand } from '../parts/command-button.js';
import type { Effect } from '../parts/confirm.js';
import { Check, Field } from '../parts/fields.js';
import { Table } from '../parts/table.js';

type Options = Readonly<Record<string, string>>;

/** Gives the options as a command takes them, and the props of the field for each. */
function useOptions(start: Options = {}): [object, (name: string) => { value: string; set(value: string): void }] {
  const [options, setOptions] = useState(start);
  const given = Object.entries(options).map(([name, value]) => [name, value === 'true' || value]);
  return [
    Object.fromEntries(given),
    (name) => ({ value: options[name] ?? '', set: (value) => setOptions({ ...options, [name]: value }) }),
  ];
}

const NewPars = ({ pars }: { pars: readonly ParShown[] }): JSX.Element | null =>
  pars.length === 0 ? null : (
    <Table
      name="New pay records"
      rows={pars}
      fixedOrder
      columns={[
        { title: 'PAR', cell: ({ controlNumber, payType }) => `${controlNumber}, ${payType}` },
        { title: 'Period end', cell: ({ periodEnd }) => periodEnd, minor: true },
        { title: 'Check date', cell: ({ checkDate }) => checkDate },
        { title: 'Gross', figure: ({ grosses }) => grosses.total },
        { title: 'Net', figure: ({ net }) => net },
      ]}
    />
  );

const linkToPar = ({ pars: [par] }: Payments): JSX.Element | undefined =>
  par && <a href={to(`employees/${par.employeeId}/pars/${par.controlNumber}`)}>See PAR {par.controlNumber}</a>;

interface OfPar {
  readonly employeeId: string;
  readonly par: number;
}

function Cancel({ isCancelled, ...of }: OfPar & { isCancelled: boolean }): JSX.Element {
  const [options, field] = useOptions(isCancelled ? { reissue: 'true' } : {});
  const reissues = Boolean(field('reissue').value);
  return (
    <ConfirmCommand<Payments & Effect>
      name="cancel"
      input={{ ...of, ...options, ...(!reissues && { refigure: undefined }) }}
      verb={isCancelled ? 'Confirm and reopen' : 'Confirm and cancel'}
      needsReason
      shown={NewPars}
      recorded={linkToPar}
    >
      <p>A cancellation reverses the pay exactly, with its taxes and balances.</p>
      <Check label="Let the period be paid again, by its compute or a rush check" {...field('reissue')} />
      {reissues && <Check label="Pay it again with today's deductions and W-4" {...field('refigure')} />}
      <Check label="Reverse the deposit in the next bank file" {...field('reverse')} />
      <Check label="The check was cashed, so the employee owes it" {...field('cashed')} />
    </ConfirmCommand>
  );
}

function Replace(of: OfPar): JSX.Element {
  const [options, field] = useOptions();
  return (
    <ConfirmCommand<Replaced & Effect>
      name="replace"
      input={{ ...of, ...options }}
      verb="Confirm and replace"
      needsReason
      shown={({ payments }) => (
        <Table
          name="Payments afterwards"
          rows={payments}
          fixedOrder
          columns={[
            { title: 'Payment', cell: ({ method, checkNumber }) => sentence(`${method} ${checkNumber ?? ''}`.trim()) },
            { title: 'Date', cell: ({ date }) => date },
            { title: 'Status', cell: ({ status }) => sentence(status) },
            { title: 'Amount', figure: ({ amount }) => amount },
          ]}
        />
      )}
      recorded={() => 'The payment is replaced.'}
    >
      <p>For a lost check or a returned deposit. Wages, tax and tax year do not move.</p>
      <div class="row">
        <Field label="Date of the new payment, if not today" type="date" {...field('checkDate')} />
        <Field label="Number of a check written now, if any" {...field('checkNumber')} />
      </div>
      <Check label="The deposit came back, and no return file says so" {...field('returned')} />
      <Check label="Pay by check, whatever account is on record" {...field('byCheck')} />
    </ConfirmCommand>
  );
}

function Rush({ employeeId, periodEnd = '' }: { employeeId: string; periodEnd?: string | undefined }): JSX.Element {
  const [options, field] = useOptions({ periodEnd });
  return (
    <ConfirmCommand<Payments & Effect>
      name="rush-check"
      input={{ employeeId, ...options }}
      verb="Confirm and pay"
      needsReason
      shown={NewPars}
      recorded={linkToPar}
    >
      <p>Pays the time that is waiting. With a period end, it pays that whole period ahead of its compute.</p>
      <div class="row">
        <Field label="Period end, if any" type="date" {...field('periodEnd')} />
        <Field label="Check date, if not today" type="date" {...field('checkDate')} />
        <Field label="Check number" {...field('checkNumber')} />
      </div>
    </ConfirmCommand>
  );
}

export const RushCheck = (props: Parameters<typeof Rush>[0]): JSX.Element => (
  <ActionButton label="Rush check" title="Write a rush check">
    <Rush {...props} />
  </ActionButton>
);

export function ParActions({ paid, payments }: { paid: ParRow; payments: readonly PaymentRow[] }): JSX.Element | null {
  const { employeeId, controlNumber: par, payType, periodEnd } = paid;
  const all = useQuery('showPar', { employeeId, limit: 10_000 }).value?.rows;
  if (!useAbilities().corrects || !all) return null;
  const isPayment = payType !== 'cancellation' && payType !== 'transfer';
  const isCancelled = all.some(({ cancels }) => cancels === par);
  const hasGoneOut = payments.some(({ status }) => status === 'issued' || status === 'returned');
  return (
    <div class="row actions">
      {isPayment && (
        <ActionButton
          label={isCancelled ? 'Reissue' : 'Cancel'}
          title={`${isCancelled ? 'Reissue' : 'Cancel'} PAR ${par}`}
        >
          <Cancel employeeId={employeeId} par={par} isCancelled={isCancelled} />
        </ActionButton>
      )}
      {hasGoneOut && (
        <ActionButton label="Replace" title={`Replace the payment of PAR ${par}`}>
          <Replace employeeId={employeeId} par={par} />
        </ActionButton>
      )}
      <RushCheck employeeId={employeeId} periodEnd={isCancelled || !isPayment ? periodEnd : undefined} />
    </div>
  );
}
