import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { BIN, node } from './cli.js';

/** Polls until `look` gives something. The test's own timeout ends a wait that never would. */
export async function until(look) {
  for (;;) {
    const found = await look();
    if (found) return found;
    await sleep(20);
  }
}

/** A process that is killed when the test ends, with what it has printed so far. */
export function running(args, env = {}) {
  const done = node([BIN, ...args], { env });
  const seen = { stdout: '', stderr: '', ended: false };
  for (const name of ['stdout', 'stderr'])
    done.child[name].on('data', (text) => {
      seen[name] += text;
    });
  done.then(() => Object.assign(seen, { ended: true }));
  const stop = (signal = 'SIGKILL') => {
    done.child.kill(signal);
    return done.then((result) => result);
  };
  onTestFinished(() => stop());
  return { seen, stop };
}

/** The built command line, serving a folder on a free loopback port. */
export async function served(folder, ...flags) {
  const { seen, stop } = running(['serve', '--port', '0', '--ledger', folder, ...flags]);
  await until(() => seen.ended || seen.stdout.includes('\n'));
  const url = /https?:\S+/.exec(seen.stdout)?.[0];
  if (!url) throw new Error(seen.stderr);
  const as = (token) => {
    const raw = (path, { headers = {}, ...init } = {}) =>
      fetch(url + path, { ...init, headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers } });
    const call = async (path, init) => {
      const response = await raw(path, init);
      const text = await response.text();
      const body = /json/.test(response.headers.get('content-type')) ? JSON.parse(text) : text;
      return { status: response.status, headers: response.headers, body };
    };
    const post = (name, body = {}, headers = {}) =>
      call(`/v1/commands/${name}`, {
        method: 'POST',
        body: JSON.stringify(body),
        headers: { 'content-type': 'application/json', ...headers },
      });
    return { raw, call, post };
  };
  return { url, seen, stop, as };
}

export const tokenFor = async (ledger, role, options = {}) =>
  (await ledger.createToken({ name: role, role, ...options })).result.token;

/** `count` made-up employees on the monthly schedule. */
export async function hireMany(ledger, count) {
  const ids = Array.from({ length: count }, (_, index) => String(900000001 + index));
  const load = (kind, row) => ledger.import({ kind, file: ids.map((employee_id) => ({ employee_id, ...row })) });
  const begin = '2020-01-01';
  await load('employees', { name: 'SAMPLE,PAT', home_dept: '100100', pay_schedule: 'MO', hire_date: begin });
  await load('appointments', { appointment: '10', title: '4722', begin, rate_code: 'A', time_code: 'R' });
  await load('distributions', {
    distribution: '11',
    appointment: '10',
    dos: 'REG',
    fau: '3-404918--19900--1',
    rate: '5000',
    begin,
  });
  return ids;
}
