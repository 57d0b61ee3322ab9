import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { emptyFolder } from './ledger.js';
import { until } from './service.js';

/** A real nats-server on loopback. After `kill`, `start` brings it back on the same port and files. */
export async function natsServer() {
  const folder = emptyFolder();
  let [child, port] = [undefined, '-1'];
  async function start() {
    let [log, failure] = ['', undefined];
    const env = { PATH: `${process.env.PATH}:/usr/sbin` };
    child = spawn('nats-server', ['-a', '127.0.0.1', '-p', port, '-js', '-sd', folder], { env });
    child.on('error', () => {
      failure = new Error('nats-server is not installed; .ci/run installs it');
    });
    child.stderr.on('data', (text) => {
      log += text;
    });
    await until(() => failure || child.exitCode !== null || log.includes('Server is ready'));
    if (failure || child.exitCode !== null) throw failure ?? new Error(log);
    port = /client connections on 127.0.0.1:(\d+)/.exec(log)[1];
  }
  const kill = async () => {
    if (child.kill('SIGKILL')) await once(child, 'exit');
  };
  await start();
  onTestFinished(kill);
  return { url: `nats://127.0.0.1:${port}`, start, kill };
}
