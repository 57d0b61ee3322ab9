import type { JSX } from 'preact';
import { counted } from '../client/format.js';
import { useQuery } from '../client/loading.js';
import { to } from '../client/route.js';
import { FigureName } from './code.js';
import { Loaded } from './states.js';
import { Table } from './table.js';

/** How many of the payments after an entry are looked through: one employee's, or everyone's. */
const WITHIN = { employee: 36, table: 500 };

/** The first payments that an entry went into. It looks past the as-of, since pay follows its cause. */
export function TracedPay({
  position,
  subject,
  most,
}: {
  position: number;
  subject: string;
  most: number;
}): JSX.Element {
  const ofTable = subject.startsWith('table:');
  const within = WITHIN[ofTable ? 'table' : 'employee'];
  const traced = useQuery('trace', { position, within, limit: most, asOf: undefined });
  return (
    <Loaded load={traced}>
      {({ rows, next }) => (
        <>
          <Table
            name={`Pay after entry ${position}`}
            rows={rows.flatMap(({ figures, ...pay }) => figures.map((figure) => ({ ...pay, ...figure })))}
            empty={`It went into none of the payments that followed (up to ${within} were looked at).`}
            hideBlank
            columns={[
              { title: 'Employee', cell: ({ name }) => ofTable && name },
              {
                title: 'Payment',
                cell: ({ par, checkDate }) => `PAR ${par}, ${checkDate}`,
                href: ({ employeeId, par, figure }) =>
                  to(`employees/${employeeId}/pars/${par}`, { figure, asOf: undefined }),
              },
              { title: 'Figure', cell: ({ label }) => <FigureName of={label} />, wraps: true },
              { title: 'Before', figure: ({ previous }) => previous },
              { title: 'With it', figure: ({ value }) => value },
              { title: 'Net before', unit: '$', figure: ({ previousNet }) => previousNet },
              { title: 'Net with it', unit: '$', figure: ({ net }) => net },
            ]}
          />
          {next && <p class="quiet">It went into more than the {counted(most, 'payment')} shown.</p>}
        </>
      )}
    </Loaded>
  );
}
