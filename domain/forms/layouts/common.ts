import { date, name, signed, text } from './pictures.js';

export const MONEY = signed(9, 2);
export const DAY = date('yyyymmdd');
export const NAME = name(26);
export const SSN = text(9);
export const FAU = text(30);

/** Whose record it is. */
export const WHO = { location: [text(2), 'The campus code'], employeeId: text(9) } as const;

export const PAY_TYPE_CODES = {
  current: 'P',
  cancellation: 'C',
  'hand-drawn': 'H',
  overpayment: 'O',
  rush: 'R',
  transfer: 'E',
  adjustment: 'A',
} as const;

export const PAY_TYPE = [
  text(1),
  `${Object.entries(PAY_TYPE_CODES)
    .map(([type, code]) => `${code} ${type}`)
    .join(', ')} (ours)`,
] as const;
