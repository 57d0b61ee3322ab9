import { deflateSync } from 'node:zlib';
import { type Drawing, literal, printable, type Size } from './pdf-drawing.js';
import { FONTS } from './pdf-fonts.js';

// Written here because the PDF library that we tried, pdfkit, takes several times as long over a page, and a report
// may have 40,000.

/** The objects that every file has. Each page and its contents follow. */
const [CATALOG, PAGES, INFO, RESOURCES, FONT_LIST, BACKDROP] = [1, 2, 3, 4, 5, 6];

/** A page is a few kilobytes, and setting up zlib's usual tables and buffer would take longer than compressing it. */
const QUICKLY = { level: 1, windowBits: 13, memLevel: 6, chunkSize: 4000 };

const PAGES_IN_A_PIECE = 32;

const bytesOf = (text: string): Buffer => Buffer.from(text, 'latin1');
const reference = (object: number): string => `${object} 0 R`;

export interface PdfFile {
  readonly title: string;
  readonly size: Size;
  /** What is on every page that asks for it. It is stored once. */
  readonly backdrop?: Drawing;
  readonly pages: Iterable<Drawing>;
}

/** It holds no date, so the same pages are the same bytes. */
export function* pdfFile({ title, size, backdrop, pages }: PdfFile): Iterable<Uint8Array> {
  const starts: number[] = [];
  let length = 0;
  const counted = (bytes: Buffer): Buffer => {
    length += bytes.length;
    return bytes;
  };
  const object = (number: number, entries: string, stream?: Buffer): Buffer => {
    starts[number - 1] = length;
    const head = `${number} 0 obj\n<<\n${entries}\n>>\n`;
    if (!stream) return counted(bytesOf(`${head}endobj\n`));
    return counted(Buffer.concat([bytesOf(`${head}stream\n`), stream, bytesOf('\nendstream\nendobj\n')]));
  };
  const drawn = (number: number, entries: string, drawing: Drawing | undefined): Buffer => {
    const stream = deflateSync(bytesOf(drawing?.operators() ?? ''), QUICKLY);
    return object(number, `${entries}/Length ${stream.length}\n/Filter /FlateDecode`, stream);
  };

  const box = `[0 0 ${size.width} ${size.height}]`;
  const fonts = FONTS.map(
    (font) => `/${font} << /Type /Font /Subtype /Type1 /BaseFont /${font} /Encoding /WinAnsiEncoding >>`,
  );
  const withFonts = `/Font ${reference(FONT_LIST)}`;
  yield counted(bytesOf('%PDF-1.4\n%\xFF\xFF\xFF\xFF\n'));
  yield object(
    CATALOG,
    `/Type /Catalog\n/Pages ${reference(PAGES)}\n/Lang (en-US)\n/ViewerPreferences << /DisplayDocTitle true >>`,
  );
  yield object(INFO, `/Title ${literal(printable(title))}\n/Creator (payledger)`);
  yield object(RESOURCES, `${withFonts}\n/XObject << /Backdrop ${reference(BACKDROP)} >>`);
  yield object(FONT_LIST, fonts.join('\n'));
  yield drawn(BACKDROP, `/Type /XObject\n/Subtype /Form\n/BBox ${box}\n/Resources << ${withFonts} >>\n`, backdrop);

  const page = `/Type /Page\n/Parent ${reference(PAGES)}\n/MediaBox ${box}\n/Resources ${reference(RESOURCES)}`;
  const [kids, ready]: [string[], Buffer[]] = [[], []];
  for (const drawing of pages) {
    const number = starts.length + 1;
    kids.push(reference(number));
    ready.push(object(number, `${page}\n/Contents ${reference(number + 1)}`), drawn(number + 1, '', drawing));
    if (kids.length % PAGES_IN_A_PIECE === 0) yield Buffer.concat(ready.splice(0));
  }
  yield* ready;
  yield object(PAGES, `/Type /Pages\n/Count ${kids.length}\n/Kids [${kids.join(' ')}]`);

  const entries = starts.map((start) => `${String(start).padStart(10, '0')} 00000 n \n`);
  const trailer = `/Size ${starts.length + 1}\n/Root ${reference(CATALOG)}\n/Info ${reference(INFO)}`;
  yield bytesOf(`xref\n0 ${starts.length + 1}\n0000000000 65535 f \n${entries.join('')}`);
  yield bytesOf(`trailer\n<<\n${trailer}\n>>\nstartxref\n${length}\n%%EOF\n`);
}
