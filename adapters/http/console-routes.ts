import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { packagePath } from '../files/package-files.js';

/** They hold no data, and so need no token. */
export const CONSOLE_ROUTES = ['/', '/assets/:name'] as const;

const TYPES: Readonly<Record<string, string>> = {
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

const POLICY = [
  ...['default-src', 'base-uri', 'form-action', 'frame-ancestors'].map((kind) => `${kind} 'none'`),
  ...['script-src', 'style-src', 'img-src', 'connect-src'].map((kind) => `${kind} 'self'`),
].join('; ');

/** The files are read once, so no request can name a path. */
export function addConsoleRoutes(app: FastifyInstance): void {
  const read = (...path: string[]): Buffer => readFileSync(packagePath('dist', 'console', ...path));
  const page = read('index.html');
  const names = readdirSync(packagePath('dist', 'console', 'assets'));
  const assets = new Map(names.map((name) => [name, read('assets', name)]));
  app.get(CONSOLE_ROUTES[0], async (_, reply) =>
    reply
      .headers({ 'content-security-policy': POLICY, 'referrer-policy': 'no-referrer' })
      .type('text/html; charset=utf-8')
      .send(page),
  );
  app.get<{ Params: { name: string } }>(CONSOLE_ROUTES[1], async ({ params: { name } }, reply) => {
    if (!assets.has(name)) return reply.callNotFound();
    // A name holds the hash of its file.
    reply.header('cache-control', 'public, max-age=31536000, immutable');
    return reply.type(TYPES[extname(name)] ?? 'application/octet-stream').send(assets.get(name));
  });
}
