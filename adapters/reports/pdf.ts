import PDFDocument from 'pdfkit';
import type { ReportDocument } from '../../commands/reports/run-report.js';
import { inAscii } from '../../domain/layouts/ascii.js';
import { type Line, pagesOf, paperOf } from '../../domain/reports/pages.js';

const LETTER = { short: 612, long: 792 };
const MARGIN = 36;
const [INK, FAINT, RULE, BAND] = ['#1b2430', '#55606e', '#9aa3af', '#e9edf2'];
/** Helvetica's digits are 0.556 of its size wide; capitals need a little more. */
const SIZE_FOR_A_COLUMN = 1.62;
const LARGEST_SIZE = 9;

/** The fonts that every reader has cover Western letters only. */
const printable = (text: string): string => text.replace(/[^ -~\u00A1-\u00FF]/gu, inAscii);

export function* asPdf({ form, masthead, rows }: ReportDocument): Iterable<Uint8Array> {
  const paper = paperOf(form);
  const [width, height] = paper.landscape ? [LETTER.long, LETTER.short] : [LETTER.short, LETTER.long];
  const [column, leading] = [(width - 2 * MARGIN) / paper.width, (height - 2 * MARGIN) / paper.lines];
  const usual = Math.min(column * SIZE_FOR_A_COLUMN, LARGEST_SIZE);
  // With a fixed date the same report is the same bytes.
  const info = { Title: form.title, Creator: 'payledger', CreationDate: new Date(0) };
  const pdf = new PDFDocument({ autoFirstPage: false, info, displayTitle: true, lang: 'en-US' });
  const rule = (y: number, to: number): unknown => pdf.moveTo(MARGIN, y).lineTo(to, y).lineWidth(0.4).stroke(RULE);

  function draw({ style, spans }: Line, top: number): void {
    const last = spans.at(-1);
    const end = last ? MARGIN + (last.at + last.width) * column : MARGIN;
    if (style === 'heading') pdf.rect(MARGIN - 2, top, width - 2 * MARGIN + 4, leading).fill(BAND);
    if (style === 'header' || style === 'note') rule(top + leading, end);
    if (style === 'total') rule(top, end);
    pdf.font(style === 'row' || style === 'note' ? 'Helvetica' : 'Helvetica-Bold');
    for (const span of spans) {
      const [text, room] = [printable(span.text), (span.width + 1.5) * column];
      const wanted = style === 'title' && span.at === 0 ? usual * 1.45 : usual;
      const natural = pdf.fontSize(wanted).widthOfString(text);
      const scale = Math.min(1, room / natural);
      const left = MARGIN + span.at * column + (span.right ? span.width * column - natural * scale : 0);
      pdf.fontSize(wanted * scale).fillColor(span.label || style === 'note' ? FAINT : INK);
      pdf.text(text, left, top + leading * 0.76, { lineBreak: false, baseline: 'alphabetic' });
    }
  }

  function* written(): Iterable<Uint8Array> {
    for (let bytes = pdf.read(); bytes !== null; bytes = pdf.read()) yield bytes as Uint8Array;
  }

  for (const page of pagesOf(form, masthead, rows)) {
    pdf.addPage({ size: [width, height], margin: 0 });
    for (const [index, line] of page.entries()) draw(line, MARGIN + index * leading);
    yield* written();
  }
  pdf.end();
  yield* written();
}
