import { expect, onTestFinished } from 'vitest';
import { consoleTab } from './browser.js';
import { freshLedger, HOURLY, OTHER } from './ledger.js';
import { served, tokenFor } from './service.js';

export const OUTSIDER = '900000009';

/**
 * In department 100100, one employee at 5,000 a month and another at 15 an hour; and an outsider in 100200. March 2026
 * and the fortnight to April 11 are the next to be paid.
 */
async function deskLedger() {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { ssn: '900-12-3456' } });
  await ledger.hire({ id: OTHER, ...HOURLY, employee: { ...HOURLY.employee, name: 'HOURLY,SAMPLE' } });
  await ledger.hire({ id: OUTSIDER, employee: { name: 'OUTSIDER,SAMPLE', home_dept: '100200' } });
  for (const end of ['2026-01-31', '2026-02-28']) await ledger.pay('MO', end);
  await ledger.pay('BW', '2026-03-28');
  return ledger;
}

export const shows = (look) => expect.poll(look, { timeout: 60_000 });

/** An operator's console on that ledger. No journey may end with a script error or a secret in an address. */
export async function atTheDesk(browser, grant = {}) {
  const ledger = await deskLedger();
  const token = await tokenFor(ledger, 'operator', grant);
  const service = await served(ledger.folder);
  const tab = await consoleTab(browser, `${service.url}/#token=${token}`);
  const { page } = tab;
  onTestFinished(async () => {
    await page.context().close();
    expect([...tab.troubles, ...tab.requested.filter((url) => /123456789|900-?12/.test(url))]).toEqual([]);
  });
  const field = (label, line?) =>
    (line ? page.getByRole('group', { name: line }).last() : page).getByLabel(label, { exact: true });
  return {
    ...tab,
    ledger,
    service,
    token,
    field,
    async fill(line, values: Record<string, string>) {
      for (const [label, value] of Object.entries(values)) {
        const input = field(label, line);
        await ((await input.evaluate(({ tagName }) => tagName)) === 'SELECT'
          ? input.selectOption(value)
          : input.fill(value));
      }
    },
    async preview() {
      await page.getByRole('button', { name: 'Preview', exact: true }).press('Enter');
      await tab.sees('This is a preview');
    },
    async confirm(reason = 'Asked for', answer = 'Recorded.') {
      await page
        .getByRole('region', { name: 'Preview' })
        .getByLabel(/^Reason/)
        .fill(reason);
      await page.getByRole('button', { name: /^Confirm and/ }).press('Enter');
      await tab.sees(answer);
    },
    /** What a screen reader would say about a field. */
    about: (input) =>
      input.evaluate((own) => document.getElementById(own.getAttribute('aria-describedby'))?.textContent ?? ''),
    lastCommit: async () => (await ledger.timeline()).rows.toSorted((a, b) => a.position - b.position).at(-1),
  };
}
