import { execFileSync } from 'node:child_process';
import { gunzipSync } from 'node:zlib';
import { strFromU8, unzipSync, Zip } from 'fflate';
import { expect, test } from 'vitest';
import { Drawing, LETTER } from '../../../adapters/reports/pdf-drawing.js';
import { pdfFile } from '../../../adapters/reports/pdf-file.js';
import { FONTS, widthOf } from '../../../adapters/reports/pdf-fonts.js';
import { plainCrc32, zipPart } from '../../../adapters/reports/zip-part.js';

test("a PDF's index gives the place of every object, which readers would silently mend", () => {
  const pages = ['één', '(two)'].map((text) => {
    const page = new Drawing(LETTER, true);
    page.text(text, 36, 36, { font: 'Helvetica', size: 9, colour: '0 0 0' });
    return page;
  });
  const pdf = Buffer.concat([...pdfFile({ title: 'Títle', size: LETTER, pages })]).toString('latin1');
  const index = pdf.slice(Number(/startxref\n(\d+)\n%%EOF\n$/.exec(pdf)[1]));
  const places = Array.from(index.matchAll(/^(\d{10}) 00000 n $/gm), ([, place]) => Number(place));
  expect(index).toMatch(/^xref\n0 11\n/);
  expect(places.map((place) => pdf.slice(place).split('\n')[0])).toEqual(
    Array.from({ length: 10 }, (_, at) => `${at + 1} 0 obj`),
  );
});

test.each(FONTS)('each letter of %s is as wide as another reader takes it to be', (font) => {
  const codes = Array.from({ length: 256 }, (_, code) => code);
  const letters = String.fromCharCode(...codes).match(/[!-~\u00A1-\u00FF]/g);
  const pages = letters.map((letter) => {
    const page = new Drawing(LETTER);
    page.text(`I${letter}I`, 0, 200, { font, size: 100, colour: '0 0 0' });
    return page;
  });
  const input = Buffer.concat([...pdfFile({ title: font, size: LETTER, pages })]);
  const boxes = String(execFileSync('pdftotext', ['-bbox', '-', '-'], { input }))
    .split('<page')
    .slice(1);
  const ends = boxes.map((page) => Math.max(...Array.from(page.matchAll(/xMax="(.+?)"/g), ([, end]) => Number(end))));
  expect(letters.map((letter, at) => `${letter} ${ends[at].toFixed(1)}`)).toEqual(
    letters.map((letter) => `${letter} ${(100 * widthOf(`I${letter}I`, font)).toFixed(1)}`),
  );
});

test('the CRC has its published check value, taken whole or in pieces', () => {
  expect(plainCrc32(Buffer.from('123456789'), 0)).toBe(0xcbf43926);
  expect(plainCrc32(Buffer.from('6789'), plainCrc32(Buffer.from('12345'), 0))).toBe(0xcbf43926);
});

test('a part that is written in pieces is one stream, with the CRC and size of the whole', () => {
  const pieces = ['first', 'long '.repeat(90_000), ...Array(40_000).fill('ñ 漢 😀'), 'long '.repeat(90_000), ''];
  const written = [];
  const zip = new Zip((_, bytes) => written.push(bytes));
  const write = zipPart(zip, 'a');
  for (const [at, piece] of pieces.entries()) write(piece, at === pieces.length - 1);
  zip.end();
  const file = Buffer.concat(written);
  expect(strFromU8(unzipSync(file).a)).toBe(pieces.join(''));
  // zlib checks both where they close a gzip file. A zip has them after the stream, with the compressed size between.
  const end = file.lastIndexOf('PK\x07\x08');
  const parts = [file.subarray(31, end), file.subarray(end + 4, end + 8), file.subarray(end + 12, end + 16)];
  expect(String(gunzipSync(Buffer.concat([Buffer.from('1f8b0800000000000003', 'hex'), ...parts])))).toBe(
    pieces.join(''),
  );
});
