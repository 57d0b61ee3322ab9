import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** Debian's Chromium, or the browser that CHROMIUM names. */
export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM || execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  });
