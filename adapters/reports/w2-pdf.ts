import type { ReportDocument } from '../../commands/reports/run-report.js';
import { type ReportRow, valueIn } from '../../domain/forms/reports/form.js';
import { namePartsOf, W2_AMOUNTS } from '../../domain/rules/tax/w2.js';
import { printable } from './pdf-page.js';

const PAGE = { size: 'LETTER', margin: 0 };
const [LEFT, TOP, COPY_HEIGHT, ROW] = [36, 22, 256, 23];
const [WIDE, NARROW] = [270, 135];

const COPIES = [
  [
    "Copy B: To be filed with the employee's federal tax return",
    'This information is being furnished to the Internal Revenue Service.',
  ],
  [
    "Copy C: For the employee's records",
    'This information is being furnished to the Internal Revenue Service. If you are required to file a tax return, a negligence penalty or other sanction may be imposed on you if this income is taxable and you fail to report it.',
  ],
  ["Copy 2: To be filed with the employee's state, city or local income tax return", ''],
] as const;

const CODES = ['E', 'G', 'BB', 'DD', 'EE'];
const CODES_ON_A_FORM = 4;

/** A box of the form, placed by its left edge and its row. */
type Box = readonly [
  left: number,
  row: number,
  width: number,
  rows: number,
  label: string,
  lines: readonly string[],
  align?: 'right',
];

/** A form has room for four codes in box 12. A second one has the rest, and no other amount. */
function formsOf(row: ReportRow): Box[][] {
  const text = (field: string): string => String(valueIn(row, field) ?? '');
  const dollars = (field: string): string => (/[1-9]/.test(text(field)) ? text(field) : '');
  const codes = CODES.flatMap((code) => (dollars(`box12${code}`) ? `${code}   ${dollars(`box12${code}`)}` : []));
  const { first, middle, last, suffix } = namePartsOf(text('name'));
  const name = [first, middle, last, suffix].filter(Boolean).join(' ');
  const form = (isFirst: boolean): Box[] => {
    const own = (shown: string): string[] => (isFirst ? [shown] : []);
    const amount = (number: number, column: number, at: number, label: string): Box => [
      WIDE + column * NARROW,
      at,
      NARROW,
      1,
      `${number}  ${label}`,
      own(dollars(`box${number}`)),
      'right',
    ];
    const coded = (at: number): Box => [
      WIDE + NARROW,
      4 + at,
      NARROW,
      1,
      `12${'abcd'[at]}  Code and amount`,
      [codes[isFirst ? at : at + CODES_ON_A_FORM] ?? ''],
      'right',
    ];
    return [
      [0, 0, NARROW, 1, "a  Employee's social security number", [text('ssn').replaceAll('*', 'X')]],
      [NARROW, 0, NARROW, 1, 'b  Employer identification number (EIN)', [text('ein')]],
      [
        0,
        1,
        WIDE,
        3,
        "c  Employer's name, address and ZIP code",
        ['employer', 'employerAddress', 'employerCityLine'].map(text),
      ],
      [0, 4, WIDE, 1, 'd  Control number', [text('employeeId')]],
      [
        0,
        5,
        WIDE,
        3,
        "e, f  Employee's name, address and ZIP code",
        [name, ...['address', 'address2', 'cityLine'].map(text)],
      ],
      ...([1, 2, 3, 4, 5, 6] as const).map((box, at) =>
        amount(box, at % 2, Math.floor(at / 2), W2_AMOUNTS[`box${box}`]),
      ),
      amount(7, 0, 3, 'Social security tips'),
      amount(8, 1, 3, 'Allocated tips'),
      amount(10, 0, 4, W2_AMOUNTS.box10),
      amount(11, 0, 5, 'Nonqualified plans'),
      [WIDE, 6, NARROW, 1, '13  Retirement plan', own(text('box13') === 'Y' ? 'X' : '')],
      [WIDE, 7, NARROW, 1, '14  Other', own(dollars('box14') && `RETIREMENT   ${dollars('box14')}`), 'right'],
      ...[0, 1, 2, 3].map(coded),
      [0, 8, WIDE, 1, "15  State, and employer's state ID number", own(`CA   ${text('stateAccount')}`)],
      amount(16, 0, 8, W2_AMOUNTS.box16),
      amount(17, 1, 8, W2_AMOUNTS.box17),
    ];
  };
  return codes.length > CODES_ON_A_FORM ? [form(true), form(false)] : [form(true)];
}

function drawBox(pdf: PDFKit.PDFDocument, top: number, [left, row, width, rows, label, lines, align]: Box): void {
  const [x, y] = [LEFT + left, top + row * ROW];
  pdf.rect(x, y, width, rows * ROW).stroke();
  pdf
    .font('Helvetica')
    .fontSize(6.5)
    .text(label, x + 3, y + 2.5, { lineBreak: false });
  for (const [at, line] of lines.filter(Boolean).map(printable).entries()) {
    const natural = pdf.font('Courier-Bold').fontSize(1).widthOfString(line);
    const size = Math.min(10, (width - 12) / natural);
    pdf
      .fontSize(size)
      .text(line, align ? x + width - 6 - natural * size : x + 6, y + 12 + at * 12, { lineBreak: false });
  }
}

/** Adds an employee's page, with copies B, C and 2, and yields when it is drawn. */
export function* drawW2s(pdf: PDFKit.PDFDocument, { masthead, rows }: ReportDocument): Iterable<void> {
  let isEmpty = true;
  for (const row of rows)
    for (const boxes of formsOf(row)) {
      pdf.addPage(PAGE).lineWidth(0.5);
      for (const [at, [copy, notice]] of COPIES.entries()) {
        const top = TOP + at * COPY_HEIGHT;
        const foot = top + 9 * ROW + 5;
        for (const box of boxes) drawBox(pdf, top, box);
        pdf
          .font('Helvetica-Bold')
          .fontSize(11)
          .text(`Form W-2  Wage and Tax Statement  ${valueIn(row, 'year')}`, LEFT, foot);
        const agency = 'Department of the Treasury, Internal Revenue Service';
        pdf
          .font('Helvetica')
          .fontSize(6.5)
          .text(agency, LEFT + WIDE, foot + 2, { width: WIDE, align: 'right' });
        pdf.text(notice, LEFT + WIDE + 20, foot + 11, { width: WIDE - 20, align: 'right' });
        pdf
          .font('Helvetica-Bold')
          .fontSize(7.5)
          .text(copy, LEFT, foot + 14, { lineBreak: false });
      }
      isEmpty = false;
      yield;
    }
  if (isEmpty) pdf.addPage(PAGE).text(`${masthead.id}: nobody has wages in ${masthead.covers}`, LEFT, TOP);
}
