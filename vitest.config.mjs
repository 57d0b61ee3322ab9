import { defineConfig } from 'vitest/config';

// Only the log's contract suite may use a real EventStoreDB. Every other test makes its own servers.
process.env.CONTRACT_EVENTSTORE_URL ??= process.env.EVENTSTORE_URL ?? '';
for (const name of ['EVENTSTORE_URL', 'EVENTSTORE_STREAM', 'NATS_URL']) delete process.env[name];

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/support/template.ts',
    // Only a guard against hanging: no test measures time.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    maxWorkers: 2,
    // What the tests run in processes of their own, from dist/, is not counted.
    coverage: { include: ['{domain,projections,commands,adapters}/**/*.ts'], reporter: ['text-summary', 'html'] },
  },
});
