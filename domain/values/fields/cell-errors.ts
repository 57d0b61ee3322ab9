import type { Complaint } from '../refusal.js';

/** Stands in a grid for a formula whose result the workbook does not hold. */
export const NOT_CALCULATED = '#FORMULA!';

/** They come as text too, from a spreadsheet that was saved as CSV. */
const ERROR =
  /^(#(DIV\/0|VALUE|REF|NUM|NULL|SPILL|CALC|FIELD|BLOCKED|CONNECT|BUSY|UNKNOWN|ERROR)!|#N\/A|#NAME\?|#GETTING_DATA|#{4,}|Err:\d{3})$/;

/** Why a cell that is not blank has no value either. */
export function errorIn(cell: string): Complaint | undefined {
  if (cell === NOT_CALCULATED)
    return {
      cause: 'a formula has no stored result',
      remedy: 'open the workbook in a spreadsheet program, recalculate it and save it',
    };
  return ERROR.test(cell)
    ? { cause: 'the spreadsheet shows an error in place of a value', remedy: 'correct the formula, or type the value' }
    : undefined;
}
