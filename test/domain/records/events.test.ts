import fc from 'fast-check';
import * as t from 'io-ts';
import { expect, test } from 'vitest';
import { decodePayload } from '../../../domain/records/log/events.js';
import { fastGuard } from '../../../domain/records/log/fast-guard.js';
import { Par } from '../../../domain/records/pay/par.js';
import { freshLedger } from '../../support/ledger.js';

test('old versions are upcast in order, and unknown ones are not read', () => {
  const upcasts = [(v1) => ({ dollars: v1.amount }), (v2) => ({ ...v2, currency: 'USD' })];
  const versions = new Map([['Tipped', { codec: t.type({ dollars: t.string, currency: t.string }), upcasts }]]);
  const decode = (version, payload) => decodePayload('Tipped', version, payload, versions);
  const current = { dollars: '5.00', currency: 'USD' };
  expect([
    decode(1, '{"amount":"5.00"}').right,
    decode(2, '{"dollars":"5.00"}').right,
    decode(3, JSON.stringify(current)).right,
  ]).toEqual([current, current, current]);
  expect([decode(4, '{}').left, decode(3, '{').left, decode(3, '{"dollars":5}').left]).toEqual([
    'version 4 of Tipped is unknown',
    'its payload is not JSON',
    'its payload is not a valid Tipped (at dollars)',
  ]);
  expect(decodePayload('Tipped', 1, '{}').left).toBe('its type "Tipped" is unknown');
});

const pathsIn = (value, path = []) =>
  typeof value === 'object' && value !== null
    ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
    : [];

test('the compiled guard and io-ts agree on every damaged PAR', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { fica: 'E', retirement: 'U' }, appointment: { leave_code: 'A' } });
  await ledger.add('deductions', { gtn: '351', amount: '100', balance: '50' });
  await ledger.pay('MO', '2026-01-31');
  const par = (await ledger.entries()).at(-1).data;
  const guard = fastGuard(Par);
  const verdicts = new Set([guard(par)]);
  const damage = fc.constantFrom(undefined, null, 1, 'x', '1.5', true, [], {}, [null], { rule: 1 });
  fc.assert(
    fc.property(fc.constantFrom(...pathsIn(par)), damage, (path, value) => {
      const damaged = structuredClone(par);
      path.slice(0, -1).reduce((inner, key) => inner[key], damaged)[path.at(-1)] = value;
      verdicts.add(guard(damaged));
      expect(guard(damaged)).toBe(Par.is(damaged));
    }),
    { seed: 2, numRuns: 3000 },
  );
  expect([...verdicts]).toEqual([true, false]);
});
