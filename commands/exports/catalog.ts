import { generalLedger, wagesAndTax } from './accounting.js';
import { changeFile } from './change-file.js';
import {
  bcsDeductions,
  cpsAppointments,
  cpsDependents,
  cpsDistributions,
  cpsEmployees,
  cpsEmployees2,
} from './corporate.js';
import type { Export } from './export.js';
import { fsa } from './fsa.js';
import { ivrDeductions, ivrDependents, ivrEmployees } from './ivr.js';
import { nacha } from './nacha.js';
import { parFile } from './par-file.js';
import { ucrsContributions, ucrsEmployees } from './ucrs.js';

export const EXPORTS = {
  nacha,
  ucrs: ucrsContributions,
  'ucrs-employees': ucrsEmployees,
  'bcs-deductions': bcsDeductions,
  'cps-distributions': cpsDistributions,
  'cps-employees': cpsEmployees,
  'cps-employees-2': cpsEmployees2,
  'cps-appointments': cpsAppointments,
  'cps-dependents': cpsDependents,
  'ivr-dependents': ivrDependents,
  'ivr-employees': ivrEmployees,
  'ivr-deductions': ivrDeductions,
  fsa,
  changes: changeFile,
  par: parFile,
  'general-ledger': generalLedger,
  w2: wagesAndTax,
} satisfies Record<string, Export>;

export type ExportName = keyof typeof EXPORTS;
export const EXPORT_NAMES = Object.keys(EXPORTS) as ExportName[];
