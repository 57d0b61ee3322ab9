#!/usr/bin/env node
import { CommanderError } from 'commander';
import { type RefusalCode, RefusedError } from '../../domain/values/refusal.js';
import { EXIT } from './actions.js';
import { buildProgram } from './program.js';
import { tell } from './terminal.js';

const EXIT_FOR: Partial<Record<RefusalCode, number>> = { usage: EXIT.usage, 'not-verified': EXIT.verificationFailed };

// A reader such as `head` may stop listening. Anything recorded was durable before it was printed.
for (const stream of [process.stdout, process.stderr])
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
    process.exit();
  });

try {
  await buildProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  else if (error instanceof RefusedError) {
    tell(`refused (${error.refusal.code}): ${error.message}`);
    process.exitCode = EXIT_FOR[error.refusal.code] ?? EXIT.refused;
  } else throw error;
}
