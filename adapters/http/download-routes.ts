import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { READ_PARAMETERS } from '../../commands/core/ask.js';
import { MASKED_COPY, REPRODUCTION } from '../../commands/exports/copies.js';
import { extraction } from '../../commands/queries/extract/extract.js';
import { report } from '../../commands/reports/run-report.js';
import { FORMAT } from '../ledger/reports.js';
import type { Untyped } from '../service/remote-input.js';
import type { Service } from '../service/service.js';
import { needing, sendFile, withSwitches } from './ledger-routes.js';

/** Each is served at its path, followed by the parameter named, if any. */
export const DOWNLOADS = {
  report: {
    ...report,
    path: '/v1/reports',
    inPath: 'name',
    summary: 'A report as a file',
    parameters: { ...report.parameters, format: FORMAT, ...READ_PARAMETERS },
  },
  copy: {
    ...MASKED_COPY,
    path: '/v1/exports',
    inPath: 'name',
    summary: 'An interface file with its secrets masked; nothing is recorded',
    parameters: { ...MASKED_COPY.parameters, ...READ_PARAMETERS },
  },
  reproduction: { ...REPRODUCTION, path: '/v1/files', inPath: 'id', summary: 'An issued file, byte for byte' },
  extract: {
    ...extraction,
    path: '/v1/extract',
    inPath: '',
    summary: 'The ledger as a SQLite file of flat tables, with its secrets masked',
    parameters: READ_PARAMETERS,
  },
} as const;

export function addDownloadRoutes(app: FastifyInstance, service: Service): void {
  for (const kind of Object.keys(DOWNLOADS) as (keyof typeof DOWNLOADS)[]) {
    const { path, inPath, role, parameters } = DOWNLOADS[kind];
    app.get(
      inPath ? `${path}/:${inPath}` : path,
      needing(role),
      async ({ caller, query, params }: FastifyRequest, reply: FastifyReply) =>
        sendFile(
          reply,
          await service.download(caller, kind, { ...withSwitches(parameters, query), ...(params as Untyped) }),
        ),
    );
  }
}
