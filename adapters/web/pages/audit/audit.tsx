import type { JSX } from 'preact';
import { Heading, Tabs } from '../../parts/layout.js';
import { Empty } from '../../parts/states.js';
import { Activity } from './activity.js';
import { Extract } from './extract.js';
import { Findings } from './findings.js';
import { ParallelRun } from './parallel-run.js';
import { Sample } from './sample.js';

/** By the second part of the path, in the order of the tabs. */
const PAGES: Readonly<Record<string, { readonly name: string; readonly about: string; Page(): JSX.Element }>> = {
  findings: {
    name: 'Findings',
    about: 'Tests for fraud and error. A finding is a reason to ask, not a verdict.',
    Page: Findings,
  },
  activity: { name: 'Activity', about: 'Every change to an employee or a table, newest first.', Page: Activity },
  sample: { name: 'Sample', about: 'PARs drawn at random, in a way that anyone can repeat.', Page: Sample },
  'parallel-run': {
    name: 'Parallel run',
    about: "Where a month's pay differs from another system's.",
    Page: ParallelRun,
  },
  extract: { name: 'Extract', about: 'The ledger as a SQLite file, for your own SQL.', Page: Extract },
};

const TABS = Object.fromEntries(Object.entries(PAGES).map(([tab, { name }]) => [tab, name]));

export function Audit({ tab = Object.keys(PAGES)[0] ?? '' }: { tab: string | undefined }): JSX.Element {
  const page = Object.hasOwn(PAGES, tab) ? PAGES[tab] : undefined;
  return (
    <>
      <Heading kind="Audit">{page?.about}</Heading>
      <Tabs base="audit" tabs={TABS} chosen={tab} />
      {page ? <page.Page /> : <Empty>There is no such page. Choose one above.</Empty>}
    </>
  );
}
