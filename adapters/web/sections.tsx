import type { JSX } from 'preact';
import { Holds } from './actions/holds.js';
import { Waiting } from './actions/waiting.js';
import type { Session } from './client/session.js';
import { Audit } from './pages/audit/audit.js';
import { Compute, Computes } from './pages/computes.js';
import { Employee } from './pages/employee.js';
import { Hire, TimeSheet } from './pages/enter.js';
import { Entry } from './pages/entry.js';
import { Find } from './pages/find.js';
import { Home } from './pages/home/home.js';
import { Integrity } from './pages/integrity.js';
import { Operate } from './pages/operate.js';
import { PayDay } from './pages/pay-day/pay-day.js';
import { Proofs } from './pages/proofs.js';
import { ProposalPage, Proposals } from './pages/proposals.js';
import { Reports } from './pages/reports.js';
import { ControlTable, Tables } from './pages/tables.js';

export const GROUPS = ['', 'Work', 'Records', 'Oversight'] as const;

export interface Section {
  /** Its place in the menu. Without one, only links lead to it. */
  readonly menu?: readonly [group: (typeof GROUPS)[number], name: string];
  /** Whose menu has it; by default everyone's. The service decides what a token may do. */
  readonly offered?: (session: Session) => boolean;
  /** It has no past to show, and so no time control. */
  readonly presentOnly?: true;
  /** Takes the rest of the path. */
  page(rest: readonly string[]): JSX.Element | undefined;
}

const wholeCampus = ({ caller }: Session): boolean => !caller.departments;

/** By the first part of the path, in the menu's order. */
export const SECTIONS: Readonly<Record<string, Section>> = {
  home: { menu: ['', 'Home'], page: () => <Home /> },
  'pay-day': {
    menu: ['Work', 'Pay day'],
    offered: ({ mayLoad }) => mayLoad,
    presentOnly: true,
    page: () => <PayDay />,
  },
  employees: {
    menu: ['Records', 'Employees'],
    page: ([id, tab, par]) => (id ? <Employee key={id} id={id} tab={tab} par={par} /> : <Find />),
  },
  computes: {
    menu: ['Records', 'Computes'],
    offered: wholeCampus,
    page: ([run, tab]) => (run ? <Compute key={run} run={run} tab={tab} /> : <Computes />),
  },
  tables: {
    menu: ['Records', 'Control tables'],
    page: ([name, tab]) => (name ? <ControlTable key={name} name={name} tab={tab} /> : <Tables />),
  },
  reports: { menu: ['Records', 'Reports and files'], page: () => <Reports /> },
  entries: { page: ([position]) => (position ? <Entry key={position} position={position} /> : undefined) },
  hire: { menu: ['Work', 'Hire'], offered: ({ mayLoad }) => mayLoad, presentOnly: true, page: () => <Hire /> },
  time: {
    menu: ['Work', 'Time sheet'],
    offered: ({ mayLoad }) => mayLoad,
    presentOnly: true,
    page: () => <TimeSheet />,
  },
  waiting: { menu: ['Work', 'Waiting time'], page: () => <Waiting /> },
  proposals: {
    menu: ['Work', 'Proposals'],
    page: ([number]) => (number ? <ProposalPage key={number} proposal={number} /> : <Proposals />),
  },
  holds: { menu: ['Work', 'Holds'], page: () => <Holds /> },
  operate: {
    menu: ['Work', 'Load and run'],
    offered: ({ mayLoad }) => mayLoad,
    presentOnly: true,
    page: ([tab]) => <Operate tab={tab} />,
  },
  audit: { menu: ['Oversight', 'Audit'], page: ([tab]) => <Audit tab={tab} /> },
  proofs: { menu: ['Oversight', 'Proofs'], presentOnly: true, page: () => <Proofs /> },
  integrity: { menu: ['Oversight', 'Integrity'], presentOnly: true, page: () => <Integrity /> },
};
