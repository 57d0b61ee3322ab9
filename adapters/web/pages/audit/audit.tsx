import type { JSX } from 'preact';
import { Heading, Tabs } from '../../parts/layout.js';
import { Empty } from '../../parts/states.js';
import { Activity } from './activity.js';

/** By the second part of the path, in the order of the tabs. */
const PAGES: Readonly<Record<string, { readonly name: string; readonly about: string; Page(): JSX.Element }>> = {
  activity: { name: 'Activity', about: 'Every change to an employee or a table, newest first.', Page: Activity },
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
