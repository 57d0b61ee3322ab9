import type { ReportDocument } from '../../commands/reports/run-report.js';
import { pagesOf, paperOf } from '../../domain/forms/reports/pages.js';
import type { Drawing } from './pdf-drawing.js';
import { pdfFile } from './pdf-file.js';
import { pageDrawn, sizeOf } from './pdf-page.js';
import { w2File } from './w2-pdf.js';

export function asPdf(document: ReportDocument): Iterable<Uint8Array> {
  const { form, masthead, rows } = document;
  if (form.drawnAs === 'w2') return pdfFile(w2File(document));
  const paper = paperOf(form);
  function* pages(): Iterable<Drawing> {
    for (const lines of pagesOf(form, masthead, rows)) yield pageDrawn(lines, paper);
  }
  return pdfFile({ title: form.title, size: sizeOf(paper), pages: pages() });
}
