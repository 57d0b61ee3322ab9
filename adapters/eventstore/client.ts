import { accessSync, constants } from 'node:fs';
import { EventStoreDBClient } from '@eventstore/db-client';
import { type Outcome, orThrow, refuse } from '../../domain/values/refusal.js';

const FILES = ['tlsCAFile', 'userCertFile', 'userKeyFile'];

function isReadable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** The client's own message can quote the password, and names no file. */
function whyNot(url: string, error: unknown): Outcome<never> {
  if (error instanceof URIError)
    return refuse('bad-value', 'the EventStoreDB URL has a % that begins no escape', 'write % as %25');
  const options = [...new URLSearchParams(url.slice(url.lastIndexOf('?') + 1).replaceAll('+', '%2B'))];
  const [ca, cert, key] = FILES.map((file) => options.find(([name]) => name.toLowerCase() === file.toLowerCase()));
  const unreadable = [ca, cert, key].find((file) => file && !isReadable(file[1]));
  if (unreadable)
    return refuse(
      'bad-file',
      `the EventStoreDB URL's ${unreadable.join(' ')} cannot be read`,
      'check the path and its permissions',
    );
  if (Boolean(cert) !== Boolean(key))
    return refuse('bad-value', 'the EventStoreDB URL has only one of userCertFile and userKeyFile', 'give both');
  return ca || cert
    ? refuse(
        'bad-value',
        'the EventStoreDB URL or its TLS files cannot be used',
        'check the URL, and that the files are PEM',
      )
    : refuse('bad-value', 'the EventStoreDB URL cannot be read', 'write it as esdb://USER:PASSWORD@HOST:2113');
}

/** It sends the URL's user and password, if there are any. */
export function clientOf(url: string): EventStoreDBClient {
  try {
    // Told that the server has no extras, it uses the plain append. The batch one has no deadline, and stays broken.
    return Object.assign(EventStoreDBClient.connectionString(url), { supports: async () => false });
  } catch (error) {
    return orThrow(whyNot(url, error));
  }
}
