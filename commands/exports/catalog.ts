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
import { efw2 } from './efw2.js';
import type { Export } from './export.js';
import { fsa } from './fsa.js';
import { ivrDeductions, ivrDependents, ivrEmployees } from './ivr.js';
import { nacha } from './nacha.js';
import { parFile } from './par-file.js';
import { ucrsContributions, ucrsEmployees } from './ucrs.js';

const FROM_ANY_LEDGER = {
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

/** A filing is refused until the ledger has all that its agency asks for. */
const FILINGS = { efw2 } satisfies Record<string, Export>;

export const EXPORTS = { ...FROM_ANY_LEDGER, ...FILINGS };

export type ExportName = keyof typeof EXPORTS;
export const EXPORT_NAMES = Object.keys(FROM_ANY_LEDGER) as ExportName[];
export const FILE_NAMES = [...EXPORT_NAMES, ...Object.keys(FILINGS)] as ExportName[];
