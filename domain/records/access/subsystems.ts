/** The online subsystems that PPS's form UPAY930 lists. */
export const SUBSYSTEMS = {
  DP: 'Departmental Inquiry',
  DX: 'Employee Documents',
  EH: 'EDB/HDB Inquiry',
  EI: 'EDB Inquiry',
  ET: 'Dept. Time Reporting',
  EU: 'EDB Entry/Update',
  FC: 'CSER Entry/Update',
  HD: 'History Inquiry',
  HR: 'History Reporting',
  ID: 'ID Numbers',
  OR: 'Special Processes',
  PI: 'PAR Inquiry',
  PN: 'PostAuth Notification',
  SA: 'System Administration',
  TD: 'Dept. Time Reporting',
  TF: 'THF Entry/Update',
  TR: 'Dept. Time Reporting',
} as const;

export type Subsystem = keyof typeof SUBSYSTEMS;
export const SUBSYSTEM_CODES = Object.keys(SUBSYSTEMS) as Subsystem[];

/** Whether each subsystem named is to be enabled. */
export type Switches = ReadonlyMap<Subsystem, boolean>;

/** What they name in PPS has no counterpart in the ledger. */
export const IDLE_SUBSYSTEMS: readonly Subsystem[] = ['FC', 'ID'];

/** PPS has three codes for a department's reporting of time. */
export const TIME_REPORTING: readonly Subsystem[] = ['ET', 'TD', 'TR'];
