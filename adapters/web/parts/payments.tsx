import type { JSX } from 'preact';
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

export const PaymentStatus = ({ of }: { of: PaymentRow['status'] }): JSX.Element => (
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
