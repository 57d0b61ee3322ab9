import { GENERAL_LEDGER, WAGES_AND_TAX } from './accounting.js';
import {
  BCS_DEDUCTION,
  CPS_APPOINTMENT,
  CPS_DEPENDENT,
  CPS_DISTRIBUTION,
  CPS_EMPLOYEE,
  CPS_EMPLOYEE_2,
} from './corporate.js';
import { EFW2 } from './efw2.js';
import { FSA_RECORD } from './fsa.js';
import { IVR_DEDUCTION, IVR_DEPENDENT, IVR_EMPLOYEE } from './ivr.js';
import type { Layout } from './layout.js';
import { NACHA } from './nacha.js';
import { PAR_FILE } from './par-file.js';
import { DEPOSIT_TRANSACTIONS, ENROLMENT_TRANSACTION } from './transactions.js';
import { UCRS, UCRS_EMPLOYEE } from './ucrs.js';

/** The kinds of record in each fixed-width file. A reader takes the first kind whose constants match. */
export const FILE_LAYOUTS = {
  nacha: Object.values(NACHA),
  ucrs: Object.values(UCRS),
  'ucrs-employees': [UCRS_EMPLOYEE],
  'bcs-deductions': [BCS_DEDUCTION],
  'cps-distributions': [CPS_DISTRIBUTION],
  'cps-employees': [CPS_EMPLOYEE],
  'cps-employees-2': [CPS_EMPLOYEE_2],
  'cps-appointments': [CPS_APPOINTMENT],
  'cps-dependents': [CPS_DEPENDENT],
  'ivr-dependents': [IVR_DEPENDENT],
  'ivr-employees': [IVR_EMPLOYEE],
  'ivr-deductions': [IVR_DEDUCTION],
  fsa: [FSA_RECORD],
  par: Object.values(PAR_FILE),
  'general-ledger': Object.values(GENERAL_LEDGER),
  w2: [WAGES_AND_TAX],
  efw2: Object.values(EFW2),
  'direct-deposit': Object.values(DEPOSIT_TRANSACTIONS),
  'ivr-enrolments': [ENROLMENT_TRANSACTION],
} satisfies Record<string, readonly Layout[]>;

export type LaidOutFile = keyof typeof FILE_LAYOUTS;
export const LAID_OUT_FILES = Object.keys(FILE_LAYOUTS) as LaidOutFile[];
