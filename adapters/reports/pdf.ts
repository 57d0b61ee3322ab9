import PDFDocument from 'pdfkit';
import type { ReportDocument } from '../../commands/reports/run-report.js';
import { pagesOf, paperOf } from '../../domain/forms/reports/pages.js';
import { pageWriter } from './pdf-page.js';
import { drawW2s } from './w2-pdf.js';

export function* asPdf(document: ReportDocument): Iterable<Uint8Array> {
  const { form, masthead, rows } = document;
  // With a fixed date the same report is the same bytes.
  const info = { Title: form.title, Creator: 'payledger', CreationDate: new Date(0) };
  const pdf = new PDFDocument({ autoFirstPage: false, info, displayTitle: true, lang: 'en-US' });
  const addPage = pageWriter(pdf, paperOf(form));

  function* written(): Iterable<Uint8Array> {
    for (let bytes = pdf.read(); bytes !== null; bytes = pdf.read()) yield bytes as Uint8Array;
  }

  if (form.drawnAs === 'w2') for (const _ of drawW2s(pdf, document)) yield* written();
  else
    for (const page of pagesOf(form, masthead, rows)) {
      addPage(page);
      yield* written();
    }
  pdf.end();
  yield* written();
}
