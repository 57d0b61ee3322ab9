import type { JSX } from 'preact';
import { counted, dollars, inDays, sentence } from '../../client/format.js';
import { useQuery } from '../../client/loading.js';
import { to } from '../../client/route.js';
import { useSession } from '../../client/session.js';
import { Badge } from '../../parts/badge.js';
import { Code } from '../../parts/code.js';
import { obstaclesOf, progressOf, Stage } from '../../parts/pay-day-stage.js';
import { Empty } from '../../parts/states.js';
import { Card, ListCard, MOST_COUNTED } from './card.js';

export function PayDaysCard(): JSX.Element {
  const { isOperator, mayLoad } = useSession();
  const days = useQuery('showPayDays');
  return (
    <Card title="Pay days" load={days} wide>
      {({ rows }) =>
        rows.length === 0 ? (
          <Empty>Nobody is on a pay schedule yet.</Empty>
        ) : (
          <ul class="pay-days">
            {rows.map((day) => {
              const { cycle, periodEnd, checkDate, daysLeft, net, run } = day;
              const name = (
                <>
                  <Code of={cycle} field="cycle" />
                  <span class="unseen">, period ending {periodEnd}</span>
                </>
              );
              const href = mayLoad ? to('pay-day', { cycle, periodEnd }) : run && to(`computes/${run}`);
              return (
                <li>
                  <span>
                    <b>{checkDate}</b> <span class="quiet">{inDays(daysLeft)}</span>
                  </span>
                  <span>
                    {href ? <a href={href}>{name}</a> : name}{' '}
                    <span class="quiet" aria-hidden="true">
                      to {periodEnd}
                    </span>
                  </span>
                  <span>
                    <Stage {...day} />
                  </span>
                  <span>
                    <span class="quiet">{progressOf(day)}</span>{' '}
                    {obstaclesOf(day).map((text) => (
                      <Badge tone={isOperator ? 'bad' : 'warn'}>{text}</Badge>
                    ))}
                  </span>
                  <span class="figure">{net && `${dollars(net)} net`}</span>
                </li>
              );
            })}
          </ul>
        )
      }
    </Card>
  );
}

export const HoldsCard = (): JSX.Element => (
  <ListCard
    title="Holds"
    load={useQuery('showHolds', { limit: MOST_COUNTED })}
    link={['All holds', to('holds')]}
    tone="bad"
    empty="Nobody is held from being paid."
    itemOf={({ employeeId, name, cause }) => ({
      name: name ?? employeeId,
      href: to(`employees/${employeeId}`),
      about: sentence(cause),
    })}
  />
);

export const RetroCard = (): JSX.Element => (
  <ListCard
    title="Outstanding retro"
    load={useQuery('showOutstandingRetro', { limit: MOST_COUNTED })}
    link={useSession().isOperator ? ['Run retro', to('operate/retro')] : undefined}
    empty="No change has touched a period that is paid."
    itemOf={({ employeeId, name, from, stage, queued }) => ({
      name: name ?? employeeId,
      href: to(`employees/${employeeId}/history`),
      about: `From ${from}: ${stage === 'queued' ? `${counted(queued, 'transaction')} queued for a compute` : 'retro has yet to run'}`,
    })}
  />
);

export const ReturnedCard = (): JSX.Element => (
  <ListCard
    title="Returned deposits"
    load={useQuery('showReturnedDeposits', { limit: MOST_COUNTED })}
    tone="bad"
    empty="No deposit waits to be paid again."
    itemOf={({ employeeId, name, par, date, returnCode, toReplace }) => ({
      name,
      href: to(`employees/${employeeId}/pars/${par}`),
      about: `PAR ${par} of ${date}${returnCode ? `, return code ${returnCode}` : ''}: to be replaced`,
      figure: dollars(toReplace),
    })}
  />
);

const quarterOf = (date: string): string => `${date.slice(0, 4)}-Q${Math.ceil(Number(date.slice(5, 7)) / 3)}`;

export const DepositsCard = (): JSX.Element => (
  <ListCard
    title="Tax deposits due"
    load={useQuery('showDepositsDue')}
    tone="note"
    link={['Schedule B has the exact figures', to('reports', { report: 'deposits' })]}
    empty="No federal deposit is coming due. The ledger does not know which have been made."
    itemOf={({ checkDate, due, daysLeft, liability, rule }) => ({
      name: `Due ${due}, ${inDays(daysLeft)}`,
      href: to('reports', { report: 'deposits', 'report.quarter': quarterOf(checkDate), show: true }),
      about: `Federal, for checks of ${checkDate}; ${rule} rule`,
      figure: `about ${dollars(liability)}`,
    })}
  />
);
