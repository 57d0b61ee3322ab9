import { expect, test } from 'vitest';
import { freshLedger, ID } from '../support/ledger.js';
import { served, tokenFor } from '../support/service.js';

test('EH stops history, DP inquiry by a department, DX employee documents, and ET, TD and TR time', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const tokens = [await tokenFor(ledger, 'operator'), await tokenFor(ledger, 'auditor', { department: '100100' })];
  const [operator, limited] = tokens.map((await served(ledger.folder)).as);
  const content = `employee_id,code,period_end,dos,amount\n${ID},FT,2026-01-31,BYN,10`;
  const requests = {
    history: () => operator.call(`/v1/employees/${ID}/history`),
    record: () => operator.call(`/v1/employees/${ID}`),
    departmental: () => limited.call(`/v1/employees/${ID}`),
    statement: () => operator.call('/v1/reports/earnings-statement?format=json'),
    audit: () => operator.call('/v1/reports/PPP4401?format=json'),
    proposals: () => operator.call('/v1/queries/show-proposals'),
    time: () => operator.post('import', { kind: 'time', file: { content }, dryRun: true }),
  };
  const stopped = {};
  for (const subsystem of ['EH', 'DP', 'DX', 'ET', 'TD', 'TR', 'PN', 'FC']) {
    await ledger.run({ card: { content: `UCSSIMNT-SPECE\nD${subsystem}` } });
    stopped[subsystem] = [];
    for (const [name, request] of Object.entries(requests)) {
      const { status } = await request();
      if (status !== 200) stopped[subsystem].push(`${name} ${status}`);
    }
  }
  const time = ['time 503'];
  expect(stopped).toEqual({
    EH: ['history 503'],
    DP: ['departmental 503'],
    DX: ['statement 503'],
    ET: time,
    TD: time,
    TR: time,
    PN: ['proposals 503'],
    FC: [],
  });
});

test('FC and ID cover nothing, and naming one says so', async () => {
  const ledger = await freshLedger();
  const warned = async (content) =>
    (await ledger.run({ card: { content } })).result.warnings.map(({ cause }) => cause.split(' ')[1]);
  expect([await warned('UCSSIMNT-SPECS\nDFC\nDEH\nDID\nEPN'), await warned('UCSSIMNT-SPECD')]).toEqual([
    ['FC', 'ID'],
    [],
  ]);
});
