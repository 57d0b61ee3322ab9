import { defineConfig } from 'vitest/config';

// The rules and values alone: no build, no store and no server.
export default defineConfig({ test: { include: ['test/domain/{values,rules}/**/*.test.ts'], isolate: false } });
