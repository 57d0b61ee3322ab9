import type { ReportDocument } from '../../commands/reports/run-report.js';
import { type ReportRow, type Value, valueIn } from '../../domain/forms/reports/form.js';
import { namePartsOf, W2_AMOUNTS } from '../../domain/rules/tax/w2.js';
import { Drawing, LETTER, type Pen, printable } from './pdf-drawing.js';
import type { PdfFile } from './pdf-file.js';
import { widthOf } from './pdf-fonts.js';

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

const BLACK = '0 0 0';
const LABEL: Pen = { font: 'Helvetica', size: 6.5, colour: BLACK };
const bold = (size: number): Pen => ({ font: 'Helvetica-Bold', size, colour: BLACK });
/** How far a line's baseline is below its top, and the next line's top, for each point of size. */
const [HELVETICA_ASCENT, COURIER_ASCENT, LEADING] = [0.718, 0.629, 1.156];

const write = (page: Drawing, text: string, left: number, top: number, pen: Pen): void =>
  page.text(text, left, top + HELVETICA_ASCENT * pen.size, pen);

/** Small print against the right margin, in as many lines as it takes. */
function writeNotice(page: Drawing, text: string, top: number, width: number): void {
  const lengthOf = (line: string): number => widthOf(line, LABEL.font) * LABEL.size;
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && lengthOf(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  for (const [at, line] of lines.entries())
    write(page, line, LEFT + 2 * WIDE - lengthOf(line), top + at * LEADING * LABEL.size, LABEL);
}

const topOf = (copy: number): number => TOP + copy * COPY_HEIGHT;
const footOf = (copy: number): number => topOf(copy) + 9 * ROW + 5;

/** Copies B, C and 2, with nothing filled in. */
function blankPage(): Drawing {
  const page = new Drawing(LETTER);
  page.strokeWith(BLACK, 0.5);
  const [boxes = []] = formsOf({});
  for (const [at, [copy, notice]] of COPIES.entries()) {
    for (const [left, row, width, rows, label] of boxes) {
      const [x, y] = [LEFT + left, topOf(at) + row * ROW];
      page.box(x, y, { width, height: rows * ROW });
      write(page, label, x + 3, y + 2.5, LABEL);
    }
    writeNotice(page, 'Department of the Treasury, Internal Revenue Service', footOf(at) + 2, WIDE);
    writeNotice(page, notice, footOf(at) + 11, WIDE - 20);
    write(page, copy, LEFT, footOf(at) + 14, bold(7.5));
  }
  return page;
}

function filledPage(boxes: readonly Box[], year: Value): Drawing {
  const page = new Drawing(LETTER, true);
  const entries = boxes.flatMap(([left, row, width, , , lines, align]) =>
    lines
      .filter(Boolean)
      .map(printable)
      .map((text, at) => {
        const natural = widthOf(text, 'Courier-Bold');
        const size = Math.min(10, (width - 12) / natural);
        const pen: Pen = { font: 'Courier-Bold', size, colour: BLACK };
        const x = LEFT + left + (align ? width - 6 - natural * size : 6);
        return { text, pen, x, y: row * ROW + 12 + at * 12 + COURIER_ASCENT * size };
      }),
  );
  for (const copy of COPIES.keys()) {
    for (const { text, pen, x, y } of entries) page.text(text, x, topOf(copy) + y, pen);
    write(page, `Form W-2  Wage and Tax Statement  ${year}`, LEFT, footOf(copy), bold(11));
  }
  return page;
}

function* pagesOf({ masthead, rows }: ReportDocument): Iterable<Drawing> {
  let isEmpty = true;
  for (const row of rows) {
    isEmpty = false;
    for (const boxes of formsOf(row)) yield filledPage(boxes, valueIn(row, 'year'));
  }
  if (!isEmpty) return;
  const page = new Drawing(LETTER);
  write(page, printable(`${masthead.id}: nobody has wages in ${masthead.covers}`), LEFT, TOP, { ...LABEL, size: 12 });
  yield page;
}

/** A page for each employee. */
export const w2File = (document: ReportDocument): PdfFile => ({
  title: document.form.title,
  size: LETTER,
  backdrop: blankPage(),
  pages: pagesOf(document),
});
