import { readFileSync } from 'node:fs';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { auditedLedger, MARKUP } from '../support/audited.js';
import { consoleTab } from '../support/browser.js';
import { launch } from '../support/chromium.mjs';
import { ID, inDatabase, OTHER } from '../support/ledger.js';
import { served, tokenFor } from '../support/service.js';

const browser = await launch();
afterAll(() => browser.close());

/** No journey may end with a script error, a policy violation, a call to another host or the token in a URL. */
async function signedIn(role, options = {}) {
  const audited = await auditedLedger();
  const token = await tokenFor(audited.ledger, role, options);
  const service = await served(audited.ledger.folder);
  const tab = await consoleTab(browser, `${service.url}/#token=${token}`);
  onTestFinished(async () => {
    const withToken = [tab.page.url(), ...tab.requested].filter((url) => url.includes(token));
    await tab.page.context().close();
    expect([...tab.troubles, ...withToken]).toEqual([]);
  });
  return { ...audited, ...tab, token, service };
}

const shows = (look) => expect.poll(look, { timeout: 60_000 });

test('what the record said on March 1, who changed it, and why the check was that amount', async () => {
  const { page, sees, click, rows, raised } = await signedIn('auditor');
  await page.getByRole('searchbox').pressSequentially('patr');
  await shows(() => rows('Employees')).toEqual([`SAMPLE,PATRICIA|${ID}|100100 First|Assistant|MO monthly|1992-01-01|`]);
  await page.keyboard.press('Enter');
  await sees('***-**-3456');
  await shows(() => rows('Distributions')).toHaveLength(2);

  await page.getByLabel('As of', { exact: true }).fill('2025-03-01');
  await click('Go');
  await sees('You are looking at the past: as of the end of 2025-03-01');
  await shows(() => rows('Distributions')).toEqual([
    '11|10|REG Regular pay|3-404918--19900--1|5,000.00|month|100%|1992-01-01',
  ]);
  await click('History');
  await shows(async () => (await rows('History'))[0]).toMatch(
    /^Employee changed Inserted\|Name SAMPLE,PATRICIA\|2025-02-10 09:00\|20.+\|.+\|Form found late$/,
  );

  await click('Return to the present');
  await click('Pay');
  await click('PAR 3');
  await click('5,500.00');
  await shows(() => rows('Inputs')).toContainEqual(
    expect.stringMatching(/^rate\|5,500.00\|Distribution set 2025-03-05 09:00/),
  );
  await click('Distribution set');
  await sees(`Entry ${raised}`);
  await sees('Merit');
});

test('Enter pressed before the search has answered opens the first match of what was typed', async () => {
  const { page, hold, sees, rows } = await signedIn('auditor');
  const heading = () => page.locator('h1').textContent();
  const release = await hold('**/queries/find?*');
  await page.getByRole('searchbox').pressSequentially('patr');
  await page.keyboard.press('Enter');
  expect(await heading()).toBe('Employees');
  release();
  await shows(heading).toBe('SAMPLE,PATRICIA');

  await page.goBack();
  await shows(() => rows('Employees')).toHaveLength(1);
  expect(new URL(page.url()).hash).toBe('#/employees?find=patr');
  await page.getByRole('searchbox').fill('nobody');
  await page.keyboard.press('Enter');
  await sees('Nobody matches');
  await shows(() => new URL(page.url()).hash).toBe('#/employees?find=nobody');
});

test('the time fields follow a step at once, so a quick Go does not undo it', async () => {
  const { page, open } = await signedIn('auditor');
  await open(`employees/${ID}`);
  const [stepped, afterGo] = await page.evaluate(async () => {
    const drawn = new Promise((resolve) =>
      new MutationObserver(resolve).observe(document.querySelector('.frame'), { attributes: true }),
    );
    document.querySelector('[aria-label="Previous entry"]').click();
    await drawn;
    const { hash } = location;
    document.querySelector('.time-control [type=submit]').click();
    return [hash, location.hash];
  });
  expect([stepped, afterGo]).toEqual(Array(2).fill(`#/employees/${ID}?asOf=2025-03-05T17:00:00.000000Z`));
});

test('the timeline steps through entries, known-at hides a later insertion, and a link holds the view', async () => {
  const { page, open, sees, click, beforeInsertion } = await signedIn('auditor');
  await open(`employees/${ID}`);
  await click('Previous entry');
  await sees('as of 2025-03-05 09:00:00');
  await page.getByRole('slider').focus();
  for (const [key, stamp] of [
    ['ArrowLeft', '2025-02-28 18:00:00'],
    ['ArrowLeft', '2025-02-10 09:00:00'],
    ['Home', '2025-01-05 23:59:59'],
    ['ArrowRight', '2025-01-31 18:00:00'],
  ]) {
    await page.keyboard.press(key);
    await sees(`as of ${stamp}`);
  }
  const { width } = await page.getByRole('slider').boundingBox();
  await page.getByRole('slider').click({ position: { x: width - 2, y: 20 } });
  await sees('as of 2025-03-31 18:00:00');
  await shows(() => page.locator('h1').textContent()).toBe('SAMPLE,PATRICIA');
  await page.getByLabel('As known at').fill(String(beforeInsertion));
  await click('Go');
  await shows(() => page.locator('h1').textContent()).toBe('SAMPLE,PAT');

  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.getByText(`as of 2025-03-31 18:00:00, as known at position ${beforeInsertion}`).waitFor();
  await shows(() => other.locator('h1').textContent()).toBe('SAMPLE,PAT');

  await open(`employees/${ID}?asOf=2024-01-01`);
  await sees('There was no record of this employee at that time.');
  await open(`employees/${ID}?knownAt=yesterday`);
  expect(await page.getByRole('alert').textContent()).toContain('"yesterday"');
});

test('two instants side by side, with the pay that moved; a compute down to its PAR', async () => {
  const { open, sees, click, rows, raised } = await signedIn('auditor');
  await open(`employees/${ID}/compare?from=2025-03-01&asOf=2025-03-10`);
  expect(await rows(`Changes by entry ${raised}`)).toContain('Distribution 12 · Rate|—|5,500.00');
  await shows(() => rows(`Pay after entry ${raised}`)).toEqual([
    expect.stringMatching(/^PAR 3, 2025-04-01\|AU REG.*\|5,000.00\|5,500.00\|/),
  ]);
  await open('tables/departments/compare?from=1980-01-01');
  await sees('100200 · Name');

  await click('Computes');
  await click('MO 2025-03-31');
  await shows(() => rows('Earnings by DOS')).toEqual(['REG Regular pay|336.00|10,500.00']);
  expect(await rows('Largest changes')).toEqual([expect.stringMatching(`^${ID}\\|SAMPLE,PAT\\|`)]);
  await click('SAMPLE,PAT');
  await sees('PAR 3');
});

test("a PAR's page has its payment, and the check that replaced it", async () => {
  const { open, rows, ledger } = await signedIn('auditor');
  const paid = { employeeId: ID, periodEnd: '2025-06-30', checkDate: '2025-07-01', checkNumber: 'A1' };
  const [{ controlNumber: par, net }] = (await ledger.rushCheck(paid)).result.pars;
  await ledger.replace({ employeeId: ID, par, checkDate: '2025-07-15', checkNumber: 'A2' });
  await open(`employees/${ID}/pars/${par}`);
  await shows(async () => (await rows('Payment')).map((row) => row.replace(',', ''))).toEqual([
    `Check A1|2025-07-01|Void|${net}`,
    `Check A2|2025-07-15|Issued|${net}`,
  ]);
});

test('leave and UCRS show the figures of the chosen time', async () => {
  const { open, rows } = await signedIn('auditor');
  await open(`employees/${ID}/leave?asOf=2025-02-01`);
  // 184 hours at 0.046154 and at 0.057692.
  expect((await rows('Leave')).sort()).toEqual([
    '2025-01-31 18:00|PAR 1|Sick leave|8.492336|8.492336',
    '2025-01-31 18:00|PAR 1|Vacation|10.615328|10.615328',
  ]);
  await open(`employees/${ID}/ucrs`);
  // 8% of 5,500 less 19, after two months of 8% of 5,000 less 19.
  await shows(() => rows('Segments')).toContainEqual(expect.stringMatching(/\|Contributions\|421\.00\|1,183\.00$/));
});

test('a file can be dropped in, and the page shows that it is working until the dry run answers', async () => {
  const { page, open, hold, sees } = await signedIn('operator');
  await open('operate/load');
  const release = await hold('**/v1/imports/**');
  const dataTransfer = await page.evaluateHandle((text) => {
    const dragged = new DataTransfer();
    dragged.items.add(new File([text], 'moves.csv'));
    return dragged;
  }, `employee_id,home_dept\n${ID},100200`);
  await page.locator('.drop').dispatchEvent('drop', { dataTransfer });
  await page.getByRole('progressbar').waitFor();
  release();
  await sees('1 row read. 1 entry would be recorded');
  expect(await page.getByRole('progressbar').count()).toBe(0);
});

test('every page passes axe, fits a phone, and shows markup as text', async () => {
  const { page, open, violations, ledger, raised } = await signedIn('operator');
  const [{ position: run }] = (await ledger.showComputes()).rows;
  const views = [
    'employees',
    ...['record?asOf=2025-03-10', 'pay', 'pars/3', 'leave', 'ucrs', 'history', 'compare?from=2025-01-01'].map(
      (tab) => `employees/${ID}/${tab}`,
    ),
    ...['', `/${run}`, `/${run}/warnings`, `/${run}/payments`].map((rest) => `computes${rest}`),
    ...[
      'tables',
      'tables/gtn',
      'tables/gtn/history',
      `entries/${raised}`,
      'reports',
      'operate/load',
      'operate/run',
      'integrity',
    ],
  ];
  for (const view of views) {
    await page.setViewportSize({ width: 1366, height: 768 });
    await open(view);
    const found = [await violations(), await page.getByRole('alert').count(), await page.locator('img').count()];
    await page.setViewportSize({ width: 375, height: 700 });
    expect([view, ...found, await page.evaluate(() => document.documentElement.scrollWidth)]).toEqual([
      view,
      [],
      0,
      0,
      375,
    ]);
  }
  await open(`employees/${OTHER}`);
  await shows(() => page.locator('h1').textContent()).toBe(MARKUP);
  const policy = (await fetch(page.url())).headers.get('content-security-policy');
  expect(policy).toMatch(/^default-src 'none'/);
  expect(policy).not.toMatch(/unsafe|\*/);
});

test('a chart draws its lines, a bar stands beside its label, and print leaves the controls out', async () => {
  const { page, open } = await signedIn('auditor');
  const styles = (selector, name) =>
    page
      .locator(selector)
      .evaluateAll((all, name) => [...new Set(all.map((each) => getComputedStyle(each)[name]))], name);
  await open(`employees/${ID}/pay`);
  const strokes = await styles('.chart g line', 'stroke');
  expect(strokes).toEqual([expect.stringMatching(/^rgb/), expect.stringMatching(/^rgb/)]);
  await open(`employees/${ID}/record`);
  for (const media of ['screen', 'print']) {
    await page.emulateMedia({ media });
    expect(await styles('.bars > div', 'display')).toEqual(['grid']);
    expect(await page.getByRole('slider').isVisible()).toBe(media === 'screen');
  }
});

test('an operator sees the faults of a file, confirms a good one, and previews and runs a compute', async () => {
  const { page, open, sees, click, rows, ledger } = await signedIn('operator');
  const choose = (text) =>
    page.locator('[type=file]').setInputFiles({ name: 'new.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  const head = await ledger.head();
  await open('operate/load');
  await choose(`employee_id,home_dept\n${ID},100200\n${OTHER},999999`);
  await shows(() => rows('Faults')).toEqual([expect.stringMatching(/^3\|home_dept\|999999\|/)]);
  await choose(`employee_id,home_dept\n${ID},100200`);
  await sees('1 row read. 1 entry would be recorded');
  expect(await ledger.head()).toBe(head);
  await click('Confirm and record');
  await sees('1 entry recorded');
  expect((await ledger.entries()).at(-1)).toMatchObject({
    actor: 'operator',
    data: { fields: { homeDept: '100200' } },
  });

  await click('Run a compute');
  await page.getByLabel('Period end').fill('2025-04-30');
  await click('Preview');
  await sees('This would pay 2 employees');
  expect(await ledger.pars()).toHaveLength(3);
  await click('Run the compute');
  await sees('Paid 2 employees');
  expect((await ledger.pars()).map(({ grosses }) => grosses.total)).toEqual([
    '5000.00',
    '5000.00',
    '5500.00',
    '5500.00',
  ]);
  await open('operate/run?asOf=2025-01-31');
  await sees('Work is recorded in the present');
});

test('reports and files are downloaded as of the chosen time', async () => {
  const { page, open, click } = await signedIn('operator');
  const saved = async (button) => {
    const [download] = await Promise.all([page.waitForEvent('download'), click(button)]);
    return readFileSync(await download.path(), 'latin1');
  };
  await open('reports?report=PPP4401&format=csv&report.month=2025-01&asOf=2025-02-05');
  expect(await saved('Download report')).toMatch(/SAMPLE,PAT"/);
  await open('reports?report=PPP4401&format=csv&report.month=2025-01&file=ucrs-employees');
  expect(await saved('Download report')).toMatch(/SAMPLE,PATRICIA"/);
  expect(await saved('Download a masked copy')).not.toContain('900123456');
  expect(await saved('Issue and download')).toContain('900123456');
});

test('verification passes, and then names an event that was altered', async () => {
  const { page, open, sees, click, rows, ledger, raised } = await signedIn('auditor');
  await open('integrity');
  expect(await rows('Lag')).toEqual(['Projections|Up to date|0', 'NATS publisher|Not in use|']);
  await sees((await ledger.verify()).headHash);
  await click('Verify the ledger');
  await sees('Verified.');
  const [saved] = await Promise.all([page.waitForEvent('download'), click('Download a signed checkpoint')]);
  await page.getByLabel('Against a checkpoint').setInputFiles(await saved.path());
  await click('Verify the ledger');
  await sees(`The log holds the checkpoint at position ${await ledger.head()}`);
  inDatabase(ledger.folder, (db) => db.exec(`UPDATE events SET actor = 'nobody' WHERE position = ${raised}`));
  await click('Verify the ledger');
  await sees(`Verification failed in the log, at position ${raised}`);
});

test('a limit to departments and the role hold, and a revoked token is signed out', async () => {
  const { page, open, sees, click, rows, ledger, raised, violations } = await signedIn('auditor', {
    department: ['100200'],
  });
  expect((await rows('Employees')).map((row) => row.split('|')[1])).toEqual([OTHER]);
  expect(await page.getByRole('navigation', { name: 'Main' }).textContent()).not.toMatch(/Load and run|Computes/);
  for (const view of [
    `employees/${ID}`,
    `employees/${ID}/pay`,
    `employees/${ID}/history`,
    `employees/${ID}/leave`,
    `employees/${ID}/pars/3`,
    `entries/${raised}`,
    'computes',
  ]) {
    await open(view);
    expect(await page.locator('body').textContent()).not.toMatch(/SAMPLE,PAT|5,500|10,000|Merit/);
  }
  await ledger.revokeToken({ name: 'auditor' });
  await click('Employees');
  await sees('Sign in to payledger');
  expect(await violations()).toEqual([]);
  await page.getByLabel('Access token').fill(await tokenFor(ledger, 'admin'));
  await click('Sign in');
  await shows(() => rows('Employees')).toHaveLength(2);
  await click('Sign out');
  await sees('Sign in to payledger');
  expect(await page.evaluate(() => sessionStorage.length + localStorage.length)).toBe(0);
});

test('a long list is paged, and a service that has gone is reported', async () => {
  const { open, sees, click, rows, ledger, service } = await signedIn('auditor');
  await ledger.load(
    'employees',
    Array.from({ length: 58 }, (_, n) => ({
      employee_id: String(910000000 + n),
      name: 'SAMPLE,LEE',
      home_dept: '100100',
      pay_schedule: 'MO',
      hire_date: '2025-01-01',
    })),
  );
  await open('employees');
  expect(await rows('Employees')).toHaveLength(50);
  await click('Next page');
  await shows(() => rows('Employees')).toHaveLength(10);
  await service.stop();
  await click('Computes');
  await sees('The service did not answer');
});
