import type { Line, Paper } from '../../domain/forms/reports/pages.js';
import { inAscii } from '../../domain/values/ascii.js';

// A page is written as PDF operators: through pdfkit's text calls a report takes four times as long.

const LETTER = { short: 612, long: 792 };
const MARGIN = 36;
const [INK, FAINT, BAND, RULE] = ['.11 .14 .19 rg', '.33 .38 .43 rg', '.91 .93 .95 rg', '.6 .64 .69 RG .4 w'];
/** Helvetica's digits are 0.556 of its size wide; capitals need a little more. */
const SIZE_FOR_A_COLUMN = 1.62;
const LARGEST_SIZE = 9;

/** The fonts that every reader has cover Western letters only. */
export const printable = (text: string): string =>
  /[^ -~]/.test(text) ? text.replace(/[^ -~\u00A1-\u00FF]/gu, inAscii) : text;
const literal = (text: string): string => `(${/[\\()]/.test(text) ? text.replace(/[\\()]/g, '\\$&') : text})`;
const points = (length: number): number => Math.round(100 * length) / 100;

/** Returns a function that adds a page of lines to the document. */
export function pageWriter(pdf: PDFKit.PDFDocument, paper: Paper): (lines: readonly Line[]) => void {
  const [width, height] = paper.landscape ? [LETTER.long, LETTER.short] : [LETTER.short, LETTER.long];
  const [column, leading] = [(width - 2 * MARGIN) / paper.width, (height - 2 * MARGIN) / paper.lines];
  const usual = Math.min(column * SIZE_FOR_A_COLUMN, LARGEST_SIZE);
  const fonts = ['Helvetica', 'Helvetica-Bold'];
  const letterWidths = fonts.map((font) =>
    Array.from({ length: 256 }, (_, code) => pdf.font(font).fontSize(1).widthOfString(String.fromCharCode(code))),
  );

  function widthOf(text: string, font: number): number {
    let sum = 0;
    for (let at = 0; at < text.length; at++) sum += letterWidths[font]?.[text.charCodeAt(at)] ?? 0;
    return sum;
  }

  function backdrop({ style, spans }: Line, top: number): string {
    const last = spans.at(-1);
    const end = points(last ? MARGIN + (last.at + last.width) * column : MARGIN);
    const rule = (y: number): string => `${MARGIN} ${points(y)} m ${end} ${points(y)} l S\n`;
    if (style === 'heading')
      return `${BAND} ${MARGIN - 2} ${points(top)} ${width - 2 * MARGIN + 4} ${points(leading)} re f\n`;
    if (style === 'header' || style === 'note') return rule(top + leading);
    return style === 'total' ? rule(top) : '';
  }

  function lettering(lines: readonly Line[], fontNames: readonly string[]): string {
    let [operators, pen] = ['', ''];
    for (const [index, { style, spans }] of lines.entries()) {
      const font = style === 'row' || style === 'note' ? 0 : 1;
      const baseline = points(MARGIN + (index + 0.76) * leading);
      for (const span of spans) {
        const text = printable(span.text);
        const wanted = style === 'title' && span.at === 0 ? usual * 1.45 : usual;
        const natural = widthOf(text, font);
        const size = points(Math.min(wanted, ((span.width + 1.5) * column) / natural));
        const left = MARGIN + span.at * column + (span.right ? span.width * column - natural * size : 0);
        const next = `/${fontNames[font]} ${size} Tf ${span.label || style === 'note' ? FAINT : INK} `;
        // pdfkit turns the page so that y runs down, and the matrix turns the letters back.
        operators += `${next === pen ? '' : next}1 0 0 -1 ${points(left)} ${baseline} Tm ${literal(text)} Tj\n`;
        pen = next;
      }
    }
    return `BT\n${operators}ET`;
  }

  return (lines) => {
    pdf.addPage({ size: [width, height], margin: 0 });
    // A page lists a font, and names it, once something has been set in it.
    for (const font of fonts) pdf.font(font).fontSize(usual).text(' ', 0, 0, { lineBreak: false });
    const backdrops = lines.map((line, index) => backdrop(line, MARGIN + index * leading));
    const content = `${RULE}\n${backdrops.join('')}${lettering(lines, Object.keys(pdf.page.fonts))}\n`;
    // pdfkit would turn text into bytes one at a time.
    pdf.page.write(Buffer.from(content, 'latin1'));
  };
}
