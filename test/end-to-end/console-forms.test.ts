import { afterAll, expect, test } from 'vitest';
import { launch } from '../support/chromium.mjs';
import { atTheDesk, OUTSIDER, shows } from '../support/desk.js';
import { FAU, ID, OTHER } from '../support/ledger.js';

const browser = await launch();
afterAll(() => browser.close());

const NEW = '900000003';
const change = (task, id = ID) => `employees/${id}/change/${task}`;

test('a hire by keyboard alone is one commit, and pays what its preview showed', async () => {
  const { ledger, page, open, sees, rows, field, violations, lastCommit } = await atTheDesk(browser);
  const { keyboard } = page;
  /** Tabs on to a control, as far as it takes. */
  async function reach(control) {
    for (let presses = 0; !(await control.evaluate((own) => own === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(60);
      await keyboard.press('Tab');
    }
  }
  async function type(line, values: Record<string, string>) {
    for (const [label, keys] of Object.entries(values)) {
      await reach(field(label, line));
      await keyboard.type(keys);
    }
  }
  await open('hire');
  await type('The person', {
    'Employee number': NEW,
    Name: 'NEW,SAMPLE',
    'Home department': '100100',
    'Pay schedule': 'MO',
    'Hire date': '03012026',
    SSN: '900-12-0003',
  });
  await reach(page.getByText('Tax withholding'));
  await keyboard.press('Enter');
  await type('The person', { 'Federal extra': '25' });
  await type('New appointment', { Title: '4722', 'Paid as': 'A', 'Time reporting': 'R' });
  await type('New distribution', { Rate: '4400', 'Account charged': FAU });
  await reach(page.getByRole('button', { name: 'Add a bank account' }));
  await keyboard.press('Enter');
  await type('New bank account', { 'Routing number': '121000358', 'Account number': '123456789' });
  await keyboard.press('Enter');
  await sees('This is a preview');
  const check = await rows('Next check');
  // 6.2% and 1.45% of 4,400.
  expect(check).toEqual(
    expect.arrayContaining(['Gross|—|4,400.00|4,400.00', 'OASDI|—|272.80|272.80', 'Medicare|—|63.80|63.80']),
  );
  expect((await rows('Before and after')).join()).toMatch(/\*\*\*-\*\*-0003.*\*\*\*\*6789/);
  expect([await violations(), await ledger.record({ employeeId: NEW })]).toEqual([[], undefined]);

  await keyboard.press('Tab');
  await reach(page.getByLabel(/^Reason/));
  await keyboard.type('Offer of February 20\n');
  await sees('Recorded.');
  expect(await lastCommit()).toMatchObject({ command: 'hire', actor: 'operator', reason: 'Offer of February 20' });
  await ledger.pay('MO', '2026-03-31');
  const [{ net }] = await ledger.pars({ employeeId: NEW });
  expect(check.at(-1).replaceAll(',', '')).toBe(`Net|—|${net}|${net}`);
  expect(await ledger.record({ employeeId: NEW })).toMatchObject({
    federalExtra: '25.00',
    bankAccount: { prenote: 'Y' },
  });
});

test('a backdated raise shows its retro; a fault stands by its field, and an edit voids the preview', async () => {
  const { ledger, page, open, click, sees, rows, fill, field, about, preview, confirm, violations } =
    await atTheDesk(browser);
  await open(`employees/${ID}`);
  await click('Make a change');
  const rate = field('Rate', 'Distribution 11');
  expect([await rate.inputValue(), await field('Paid as').locator('option:checked').textContent()]).toEqual([
    '5000.00',
    'A · Salaried: dollars a pay period, at full time',
  ]);
  await rate.fill('plenty');
  await click('Preview');
  await shows(() => about(field('Effective'))).toMatch(/^This is needed/);
  await fill(undefined, { Effective: '2026-02-01' });
  await click('Preview');
  await shows(() => about(rate)).toMatch(/^Not a number.*On record: 5000.00/);
  expect([await rate.evaluate((own) => own === document.activeElement), await violations()]).toEqual([true, []]);

  await rate.fill('5400');
  await preview();
  await rate.fill('5500');
  await sees('Edited since the preview');
  expect(await page.getByRole('button', { name: 'Confirm and record' }).count()).toBe(0);
  await preview();
  expect([(await rows('Next check'))[0], await rows('Retro')]).toEqual([
    'Gross|5,000.00|6,000.00|1,000.00',
    ['2026-02-28|0.00|500.00|500.00'],
  ]);
  await confirm();
  expect((await ledger.retro()).result.amount).toBe('500.00');
});

test('a promotion ends one job and begins another', async () => {
  const { ledger, open, click, rows, fill, preview, confirm } = await atTheDesk(browser);
  await open(change('job'));
  await fill(undefined, { Effective: '2026-04-01' });
  await fill('Appointment 10', { End: '2026-03-31' });
  await click('Add an appointment');
  await fill('New appointment', { Title: '7236', 'Paid as': 'A', 'Time reporting': 'R' });
  await click('Add a distribution');
  await fill('New distribution', { Rate: '6000', 'Account charged': FAU });
  await preview();
  expect([(await rows('Next check'))[0], (await rows('Later check'))[0]]).toEqual([
    'Gross|5,000.00|5,000.00|',
    'Gross|5,000.00|6,000.00|1,000.00',
  ]);
  await confirm();
  const { distributions } = await ledger.record();
  expect(distributions.at(-1)).toMatchObject({ distribution: '21', appointment: '20', begin: '2026-04-01' });
});

test('an absence, a deduction, tax, a bank account, an order, a separation and a rehire', async () => {
  const { ledger, open, rows, fill, field, about, preview, confirm, violations } = await atTheDesk(browser);
  /** Gives the rows of the next check. */
  async function enter(task, line, values) {
    await open(change(task));
    await fill(line, values);
    await preview();
    const check = await rows('Next check');
    expect([task, await violations()]).toEqual([task, []]);
    await confirm();
    return check;
  }
  // 11 of March's 22 weekdays.
  expect(await enter('absence', 'New absence', { Begin: '2026-03-01', End: '2026-03-16' })).toContain(
    'Gross|5,000.00|2,500.00|-2,500.00',
  );
  expect(await enter('deductions', 'New deduction', { Deduction: '396', Amount: '100' })).toContainEqual(
    expect.stringMatching(/457.*\|0.00\|100.00\|100.00$/),
  );
  expect(await enter('deductions', 'Deduction 396', { Amount: '150' })).toContainEqual(
    expect.stringMatching(/457.*\|100.00\|150.00\|50.00$/),
  );
  expect(await enter('tax', 'Withholding', { 'Federal extra': '40' })).toContainEqual(
    expect.stringMatching(/^Federal tax\|.*\|40.00$/),
  );
  await enter('tax', 'Withholding', { 'Federal extra': '' });
  await enter('bank', 'New bank account', { 'Routing number': '121000358', 'Account number': '123456789' });
  await open(change('bank'));
  expect([await field('Account number').inputValue(), await about(field('Account number'))]).toEqual([
    '',
    expect.stringMatching(/^On record: \*\*\*\*6789/),
  ]);
  await enter('bank', 'Another account', { 'Account number': '555500001' });
  const order = { 'Case number': 'C-1', Type: 'support', Begin: '2026-03-01', Amount: '300' };
  expect(await enter('orders', 'New order', order)).toContainEqual(expect.stringMatching(/\|0.00\|300.00\|300.00$/));
  expect(await enter('separation', 'Separation', { 'Separation date': '2026-02-28' })).toContain(
    'Gross|2,500.00|—|-2,500.00',
  );
  expect(await enter('rehire', undefined, { 'Rehire date': '2026-05-01' })).toContain('Gross|—|5,000.00|5,000.00');
  expect(await ledger.record()).toMatchObject({
    federalExtra: null,
    absences: [{ begin: '2026-03-01', end: '2026-03-16' }],
    deductions: [{ gtn: '396', amount: '150.00' }],
    bankAccount: { routing: '121000358', account: '****0001' },
    orders: [{ order: 'C-1', amount: '300.00' }],
    employment: [
      { begin: '1992-01-01', end: '2026-02-28' },
      { begin: '2026-05-01', end: null },
    ],
  });
});

test('a data element that the campus adds is in the forms at once, and its fold opens on a fault', async () => {
  const { ledger, page, open, click, fill, field, about, preview, confirm } = await atTheDesk(browser);
  await ledger.load('data-elements', [
    {
      element: '0901',
      name: 'parking_zone',
      type: 'text',
      values: 'NORTH SOUTH',
      label: 'Where the <b>permit</b> holds',
    },
    { element: '0902', name: 'locker', type: 'number', length: '3', label: 'The locker' },
  ]);
  await open('hire');
  expect(await field('Parking zone').locator('option').allTextContents()).toEqual(['', 'NORTH', 'SOUTH']);
  await open(change('details'));
  const more = page.getByText('More', { exact: true });
  await more.click();
  expect(await about(field('Parking zone'))).toBe('Where the <b>permit</b> holds');
  await fill('The person', { 'Parking zone': 'SOUTH', Locker: '12345' });
  await more.click();
  await click('Preview');
  await shows(() => about(field('Locker'))).toMatch(/^Longer than 3 digits/);
  await fill('The person', { Locker: '123' });
  await preview();
  await confirm();
  expect(await ledger.record()).toMatchObject({ parkingZone: 'SOUTH', locker: '123', ssn: '***-**-3456' });
});

test('a double click and a retry after a lost answer record once, and a stale preview is shown again', async () => {
  const { ledger, page, open, click, sees, rows, fill, preview } = await atTheDesk(browser);
  const keys = [];
  await page.route('**/commands/amend', async (route) => {
    keys.push(route.request().postDataJSON().key);
    const response = await route.fetch();
    await (keys.length === 1 ? route.abort() : route.fulfill({ response }));
  });
  await open(change('deductions'));
  await fill('New deduction', { Deduction: '396', Amount: '100' });
  await preview();
  await ledger.add('distributions', { distribution: '11', rate: '5200', effective: '2026-03-01' });
  await click('Confirm and record');
  await sees('The ledger has changed since the preview');
  expect([keys, (await rows('Next check'))[0]]).toEqual([[], 'Gross|5,200.00|5,200.00|']);
  await page.getByRole('button', { name: 'Confirm and record' }).evaluate((button: HTMLElement) => {
    button.click();
    button.click();
  });
  await sees('It may have been recorded');
  await click('Try again');
  await sees('Recorded.');
  const set = (await ledger.entries()).filter(({ type }) => type === 'DeductionSet');
  expect([set.length, keys]).toEqual([1, [keys[0], keys[0]]]);
});

test('a time sheet pasted from a spreadsheet, with its faults in their cells, is recorded once', async () => {
  const { ledger, page, open, click, sees, rows, fill, field, about, preview, confirm, violations } =
    await atTheDesk(browser);
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  async function paste(text, into) {
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await field(into).focus();
    await page.keyboard.press('Control+V');
  }
  async function enterSheet() {
    await open('time');
    await paste(
      `Hours\tEmployee ID\tNote\tWorked on\r\n8\t${OTHER}\t"a\tb"\t3/30/2026\r\n\t\t\t\r\nlots\t${OTHER}\t\t3/31/2026\r\n`,
      'Employee number, row 1',
    );
    await sees('3 rows pasted. Left out, as no column here: Note.');
    await click('Preview');
    await shows(() => about(field('Period end'))).toMatch(/missing|blank/);
    await fill(undefined, { 'Period end': '2026-04-11' });
    await click('Preview');
    await shows(() => about(field('Hours, row 3'))).toMatch(/^Not a number/);
    await paste('7:30\t3/31/2026', 'Hours, row 3');
  }
  await enterSheet();
  await preview();
  // 15.5 hours at 15.
  expect([(await rows('Next check'))[0], await violations()]).toEqual(['Gross|—|232.50|232.50', []]);
  await confirm();
  await enterSheet();
  await click('Preview');
  await sees('There is nothing to record');
  await sees('are not recorded again');
  expect((await ledger.waiting()).map(({ hours, workedOn }) => [hours, workedOn])).toEqual([
    ['8.00', '2026-03-30'],
    ['7.50', '2026-03-31'],
  ]);
});

test("a department's operator is offered its own work, and a preview tells it nothing of outsiders", async () => {
  const desk = await atTheDesk(browser, { department: ['100100'] });
  const { ledger, page, open, sees, fill, field, preview, confirm, service, token } = desk;
  await open('hire');
  expect(await field('Home department').locator('option').allTextContents()).toEqual(['', '100100 · First']);
  const person = { Name: 'NEW,SAMPLE', 'Home department': '100100', 'Pay schedule': 'MO', 'Hire date': '2026-03-01' };
  await fill('The person', { 'Employee number': OUTSIDER, ...person });
  await fill('New appointment', { Title: '4722', 'Paid as': 'A', 'Time reporting': 'R' });
  await fill('New distribution', { Rate: '4400', 'Account charged': FAU });
  await desk.click('Preview');
  await sees('This id cannot be used');
  await fill('The person', { 'Employee number': NEW });
  await preview();
  await confirm();
  expect((await ledger.record({ employeeId: NEW })).distributions).toHaveLength(1);
  await open(`employees/${ID}/pars/1`);
  expect(await page.getByRole('button', { name: /Cancel|Replace|Rush/ }).count()).toBe(0);

  const ask = async (input, id) => {
    const body = JSON.stringify(input).replaceAll('WHO', id);
    const answer = await service
      .as(token)
      .call('/v1/queries/preview', { method: 'POST', body, headers: { 'content-type': 'application/json' } });
    return JSON.stringify([answer.status, answer.body]).replaceAll(id, 'WHO');
  };
  const raise = [{ employee_id: 'WHO', distribution: '11', rate: '1' }];
  for (const input of [
    { employee: ['WHO'] },
    { kind: 'distributions', file: raise },
    { kind: 'amend', distributions: raise },
  ]) {
    expect(await ask(input, OUTSIDER)).toMatch(/^\[4/);
    expect(await ask(input, OUTSIDER)).toBe(await ask(input, '900000777'));
    expect(await ask(input, ID)).toMatch(/^\[200/);
  }
  expect(await ask({ kind: 'gtn', file: [{ gtn: '396', name: 'Mine' }] }, ID)).toMatch(/^\[403/);
});
