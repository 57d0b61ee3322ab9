import type { Fault } from '../refusal.js';
import type { Columns, Conventions } from './columns.js';
import { DateEvidence } from './date-order.js';
import { type DateSetting, withZeroRestored } from './doubtful-dates.js';
import type { Sheet, TextRow } from './grid.js';
import { type DecimalMark, markShownBy } from './numbers.js';
import { type DateOrder, isDayNumber } from './written-dates.js';

export type FileConventions = Conventions & DateSetting & { readonly pointIsAssumed: boolean };

/** What the cells of a file that can be read only one way say about the rest. It sees every row before any is read. */
export class Survey {
  private readonly marks = new Set<DecimalMark>();
  private readonly dates = new DateEvidence();
  private readonly year: number;
  private hasDayNumbers = false;

  constructor(
    private readonly columns: Columns,
    private readonly sheet: Sheet,
    private readonly thisYear: number,
  ) {
    this.year = sheet.reading?.year ?? thisYear;
  }

  see({ row, cells }: TextRow): void {
    cells.forEach((cell, name) => {
      const holds = this.columns[name]?.holds;
      const mark = holds === 'number' && markShownBy(cell);
      if (mark) this.marks.add(mark);
      if (holds !== 'date') return;
      this.hasDayNumbers ||= isDayNumber(cell) && !withZeroRestored(cell, this.year);
      this.dates.see(row, name, cell);
    });
  }

  dateOrder(faults: Fault[]): DateOrder | undefined {
    return this.dates.order(this.sheet, faults);
  }

  conventions(dateOrder: DateOrder | undefined): FileConventions {
    const { marks, sheet, thisYear, year, hasDayNumbers } = this;
    const [shownMark = sheet.semicolons ? 'unclear' : '.'] = marks;
    const decimalMark = marks.size > 1 ? 'mixed' : shownMark;
    // A workbook's numeric cells say nothing of how its text was typed.
    const pointIsAssumed = decimalMark === '.' && (marks.size === 0 || sheet.tabs !== undefined);
    return { decimalMark, pointIsAssumed, thisYear, dateOrder, year, hasDayNumbers, from1904: sheet.from1904 ?? false };
  }
}
