import { once } from 'node:events';
import axe from 'axe-core';

/** Not every call of a page shows as busy, and one that is still out could answer in the middle of the next step. */
function countCalls() {
  const { fetch } = window;
  window.callsOut = 0;
  window.fetch = async (...args) => {
    window.callsOut++;
    try {
      const response = await fetch(...args);
      await response.clone().arrayBuffer();
      return response;
    } finally {
      window.callsOut--;
    }
  };
}

const isSettled = () =>
  window.callsOut === 0 && document.querySelector('h1') && !document.querySelector('[aria-busy=true]');

/** A tab on the console. `troubles` gathers script errors, dialogs, policy violations and requests to other hosts. */
export async function consoleTab(browser, link, options = {}) {
  // A zone far from the ledger's shows any time that is read in the browser's own.
  const context = await browser.newContext({ timezoneId: 'Asia/Tokyo', ...options });
  context.setDefaultTimeout(60_000);
  const page = await context.newPage();
  const { origin } = new URL(link);
  const [troubles, requested] = [[], []];
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (line) => /Content Security Policy/.test(line.text()) && troubles.push(line.text()));
  page.on('dialog', (dialog) => (dialog.type() === 'confirm' ? dialog.accept() : troubles.push(dialog.message())));
  page.on('request', (request) => {
    requested.push(request.url());
    if (new URL(request.url()).origin !== origin) troubles.push(request.url());
  });
  await context.addInitScript(countCalls);
  const settled = () => page.waitForFunction(isSettled);
  await page.goto(link);
  await settled();
  return {
    page,
    troubles,
    requested,
    async open(view) {
      await page.goto(`${origin}/#/${view}`);
      await page.reload();
      await settled();
    },
    /** Keeps back the answers of a route, as a slow network would, until the function that it gives is called. */
    async hold(route) {
      const gate = new EventTarget();
      const released = once(gate, 'open');
      await page.route(route, (held) => released.then(() => held.continue()));
      return () => gate.dispatchEvent(new Event('open'));
    },
    sees: (text) => page.getByText(text).first().waitFor(),
    click: (name) =>
      page
        .getByRole('link', { name, exact: true })
        .or(page.getByRole('button', { name, exact: true }))
        .first()
        .click(),
    /** Each row's cells, set apart by bars. */
    rows: (name) =>
      page
        .getByRole('region', { name: `${name} table`, exact: true })
        .locator('tbody tr')
        .evaluateAll((rows) => rows.map((row) => Array.from(row.cells, (cell) => cell.textContent.trim()).join('|'))),
    async violations() {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate('axe.run()');
      return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    },
  };
}
