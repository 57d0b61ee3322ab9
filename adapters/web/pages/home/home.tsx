import type { JSX } from 'preact';
import { to } from '../../client/route.js';
import { type Session, useSession } from '../../client/session.js';
import { Heading, Panel } from '../../parts/layout.js';
import { EmployeeList } from '../find.js';
import { CheckpointCard, FindingsCard, ProposalsCard, SubsystemsCard } from './oversight-cards.js';
import { DepositsCard, HoldsCard, PayDaysCard, RetroCard, ReturnedCard } from './pay-cards.js';

const PAY = [HoldsCard, ProposalsCard, RetroCard, ReturnedCard];
const OVERSIGHT = [FindingsCard, CheckpointCard];

/** Each role's own work comes first. A department is shown nothing that is the whole campus's. */
function cardsFor({ caller: { role, departments } }: Session): (() => JSX.Element)[] {
  if (departments) return role === 'auditor' ? [FindingsCard, ...PAY, PayDaysCard] : [PayDaysCard, ...PAY];
  if (role === 'auditor') return [...OVERSIGHT, ...PAY, DepositsCard, PayDaysCard];
  return [PayDaysCard, ...PAY, DepositsCard, ...OVERSIGHT, ...(role === 'admin' ? [SubsystemsCard] : [])];
}

export function Home(): JSX.Element {
  const session = useSession();
  const { campus, caller } = session;
  return (
    <>
      <Heading kind="Home" title="What needs attention">
        {caller.departments ? `Home department ${caller.departments.join(', ')}` : `Campus ${campus}`}. To look someone
        up, press <kbd>/</kbd> or browse <a href={to('employees')}>all employees</a>.
      </Heading>
      <div class="cards">
        {cardsFor(session).map((Each) => (
          <Each />
        ))}
      </div>
      {caller.departments && (
        <Panel title="Your people">
          <EmployeeList />
        </Panel>
      )}
    </>
  );
}
