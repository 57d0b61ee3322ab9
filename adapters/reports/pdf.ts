import PDFDocument from 'pdfkit';
import type { ReportDocument } from '../../commands/reports/run-report.js';
import { pagesOf, paperOf } from '../../domain/forms/reports/pages.js';
import { pageWriter } from './pdf-page.js';

export function* asPdf({ form, masthead, rows }: ReportDocument): Iterable<Uint8Array> {
  // With a fixed date the same report is the same bytes.
  const info = { Title: form.title, Creator: 'payledger', CreationDate: new Date(0) };
  const pdf = new PDFDocument({ autoFirstPage: false, info, displayTitle: true, lang: 'en-US' });
  const addPage = pageWriter(pdf, paperOf(form));

  function* written(): Iterable<Uint8Array> {
    for (let bytes = pdf.read(); bytes !== null; bytes = pdf.read()) yield bytes as Uint8Array;
  }

  for (const page of pagesOf(form, masthead, rows)) {
    addPage(page);
    yield* written();
  }
  pdf.end();
  yield* written();
}
