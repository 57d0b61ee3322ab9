import { packagePath } from '../files/package-files.js';

export interface Step {
  /** Steps run in this order. It is the stamp, except for an insertion, which comes last. */
  readonly at: string;
  readonly computes?: true;
  run(): Promise<unknown>;
}

export const sampleFile = (name: string): string => packagePath('data', 'sample-campus', name);
