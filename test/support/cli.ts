import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { inject } from 'vitest';

export const BIN = fileURLToPath(new URL('../../dist/adapters/cli/main.js', import.meta.url));

/** Runs Node as a process of its own. The promise also carries the child, for tests that kill it. */
export function node(args, options = {}) {
  const child = spawn(process.execPath, args, { ...options, env: { ...process.env, ...options.env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  const done = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return Object.assign(done, { child });
}

/** The built command line, on one ledger. */
export function cliOn(folder, env = {}) {
  const run = (...args) => node([BIN, ...args, '--ledger', folder], { env });
  const ok = async (...args) => {
    const result = await run(...args);
    if (result.status !== 0) throw new Error(`payledger ${args.join(' ')} exited ${result.status}: ${result.stderr}`);
    return result;
  };
  return { run, ok, json: async (...args) => JSON.parse((await ok(...args, '--json')).stdout) };
}

export function fileWith(content, extension = 'csv') {
  const path = join(inject('root'), `${randomUUID()}.${extension}`);
  writeFileSync(path, content);
  return path;
}
