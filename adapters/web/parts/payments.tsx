import type { JSX } from 'preact';
import type { ParRow } from '../../../commands/core/readers/pars.js';
import type { PaymentRow } from '../../../commands/core/readers/payments.js';
import { sentence } from '../client/format.js';
import { Badge, type Tone } from './badge.js';
import type { Column } from './table.js';

const TONES: Readonly<Record<PaymentRow['status'], Tone>> = {
  unissued: 'note',
  issued: 'good',
  void: 'plain',
  returned: 'bad',
  reversed: 'warn',
};

const PaymentStatus = ({ of }: { of: PaymentRow['status'] }): JSX.Element => (
  <Badge tone={TONES[of]}>{of === 'unissued' ? 'Not issued yet' : sentence(of)}</Badge>
);

/** The check or deposit of a PAR, and what became of it. */
export const PAYMENT_COLUMNS: readonly Column<PaymentRow>[] = [
  { title: 'Payment', cell: ({ method, checkNumber }) => sentence(`${method} ${checkNumber ?? ''}`.trim()) },
  { title: 'Date', cell: ({ date }) => date, minor: true },
  {
    title: 'Status',
    cell: ({ status, returnCode, note }) => (
      <>
        <PaymentStatus of={status} /> {[returnCode && `return code ${returnCode}`, note].filter(Boolean).join(', ')}
      </>
    ),
    wraps: true,
  },
  { title: 'Set off', unit: '$', figure: ({ setOff }) => (setOff === '0.00' ? undefined : setOff) },
  { title: 'Amount', unit: '$', figure: ({ amount }) => amount },
];

/** Whether a PAR is cancelled or cancels, and whether it pays for earlier periods. `among` are the employee's PARs. */
export function ParBadges({ par, among }: { par: ParRow; among: readonly ParRow[] }): JSX.Element {
  const cancelling = among.find(({ cancels }) => cancels === par.controlNumber);
  return (
    <>
      {cancelling && <Badge tone="bad">Cancelled by PAR {cancelling.controlNumber}</Badge>}
      {par.cancels !== undefined && <Badge tone="warn">Cancels PAR {par.cancels}</Badge>}
      {par.earnings.some(({ retro }) => retro) && <Badge tone="note">Retro</Badge>}
    </>
  );
}
