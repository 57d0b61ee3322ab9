import { Findings } from '../../domain/records/tables/findings.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import type { Raise } from '../../domain/rules/checks/rates.js';
import type { Fault, Place } from '../../domain/values/refusal.js';

/** For a check that may report after its row's own findings have been gathered. */
export const raiser =
  (place: Place, tables: Tables, faults: Fault[], warnings: Fault[]): Raise =>
  (message, cause, remedy) => {
    const findings = new Findings(tables);
    findings.raise(message, place, cause, remedy);
    faults.push(...findings.faults);
    warnings.push(...findings.warnings);
  };
