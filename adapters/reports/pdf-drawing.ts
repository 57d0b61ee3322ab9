import { inAscii } from '../../domain/values/ascii.js';
import type { Font } from './pdf-fonts.js';

/** In points. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

export const LETTER: Size = { width: 612, height: 792 };

/** Red, green and blue, each from 0 to 1. */
export type Colour = `${string} ${string} ${string}`;

export interface Pen {
  readonly font: Font;
  readonly size: number;
  readonly colour: Colour;
}

/** Those fonts cover Western letters only. */
export const printable = (text: string): string =>
  /[^ -~]/.test(text) ? text.replace(/[^ -~\u00A1-\u00FF]/gu, inAscii) : text;

export const literal = (text: string): string => `(${/[\\()]/.test(text) ? text.replace(/[\\()]/g, '\\$&') : text})`;

/** Lengths are written in hundredths of a point, since whole numbers are much the quickest to write. */
const units = (points: number): number => Math.round(100 * points);

/** One page as PDF operators. Lengths are points from its top left, and text lies over everything else. */
export class Drawing {
  private shapes = '';
  private letters = '';
  private pen: Pen | undefined;
  private x = 0;
  private y = 0;

  constructor(
    private readonly size: Size,
    private readonly hasBackdrop = false,
  ) {}

  strokeWith(colour: Colour, width: number): void {
    this.shapes += `${colour} RG ${units(width)} w\n`;
  }

  rule(left: number, right: number, y: number): void {
    this.shapes += `${units(left)} ${this.up(y)} m ${units(right)} ${this.up(y)} l S\n`;
  }

  /** Filled if it has a colour, and otherwise outlined. */
  box(left: number, top: number, { width, height }: Size, colour?: Colour): void {
    const outline = `${units(left)} ${this.up(top + height)} ${units(width)} ${units(height)} re`;
    this.shapes += colour ? `${colour} rg ${outline} f\n` : `${outline} S\n`;
  }

  /** The text must be printable. */
  text(text: string, left: number, baseline: number, pen: Pen): void {
    const { font, size, colour } = pen;
    if (font !== this.pen?.font || size !== this.pen.size) this.letters += `/${font} ${units(size)} Tf `;
    if (colour !== this.pen?.colour) this.letters += `${colour} rg `;
    const x = units(left);
    const y = this.up(baseline);
    this.letters += `${x - this.x} ${y - this.y} Td ${literal(text)} Tj\n`;
    this.pen = pen;
    this.x = x;
    this.y = y;
  }

  operators(): string {
    return `${this.hasBackdrop ? '/Backdrop Do\n' : ''}q .01 0 0 .01 0 0 cm\n${this.shapes}BT\n${this.letters}ET Q\n`;
  }

  private up(y: number): number {
    return units(this.size.height - y);
  }
}
