import type { Line, Paper } from '../../domain/forms/reports/pages.js';
import { Drawing, LETTER, printable, type Size } from './pdf-drawing.js';
import { widthOf } from './pdf-fonts.js';

const MARGIN = 36;
const [INK, FAINT, BAND, RULE] = ['.11 .14 .19', '.33 .38 .43', '.91 .93 .95', '.6 .64 .69'] as const;
const RULE_WIDTH = 0.4;
/** Helvetica's digits are 0.556 of its size wide; capitals need a little more. */
const SIZE_FOR_A_COLUMN = 1.62;
const LARGEST_SIZE = 9;

export const sizeOf = ({ landscape }: Paper): Size =>
  landscape ? { width: LETTER.height, height: LETTER.width } : LETTER;

export function pageDrawn(lines: readonly Line[], paper: Paper): Drawing {
  const { width, height } = sizeOf(paper);
  const [column, leading] = [(width - 2 * MARGIN) / paper.width, (height - 2 * MARGIN) / paper.lines];
  const usual = Math.min(column * SIZE_FOR_A_COLUMN, LARGEST_SIZE);
  const page = new Drawing({ width, height });
  page.strokeWith(RULE, RULE_WIDTH);

  function underlay({ style, spans }: Line, top: number): void {
    const last = spans.at(-1);
    const end = last ? MARGIN + (last.at + last.width) * column : MARGIN;
    if (style === 'heading') page.box(MARGIN - 2, top, { width: width - 2 * MARGIN + 4, height: leading }, BAND);
    else if (style === 'header' || style === 'note') page.rule(MARGIN, end, top + leading);
    else if (style === 'total') page.rule(MARGIN, end, top);
  }

  function letter({ style, spans }: Line, baseline: number): void {
    const font = style === 'row' || style === 'note' ? 'Helvetica' : 'Helvetica-Bold';
    for (const span of spans) {
      const text = printable(span.text);
      const wanted = style === 'title' && span.at === 0 ? usual * 1.45 : usual;
      const natural = widthOf(text, font);
      const size = Math.round(100 * Math.min(wanted, ((span.width + 1.5) * column) / natural)) / 100;
      const left = MARGIN + span.at * column + (span.right ? span.width * column - natural * size : 0);
      page.text(text, left, baseline, { font, size, colour: span.label || style === 'note' ? FAINT : INK });
    }
  }

  for (const [index, line] of lines.entries()) {
    underlay(line, MARGIN + index * leading);
    letter(line, MARGIN + (index + 0.76) * leading);
  }
  return page;
}
