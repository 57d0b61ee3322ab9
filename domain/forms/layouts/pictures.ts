import { inAscii } from '../../values/ascii.js';
import { existingDate, modulo } from '../../values/calendar/dates.js';
import { memoized } from '../../values/collections.js';

/** How one field is written. Each way gives `undefined` for what the field cannot hold. */
export interface Picture {
  /** As the layout's page prints it. */
  readonly shown: string;
  readonly length: number;
  /** What a field without a value holds. */
  readonly blank: string;
  /** It always holds `blank`, and so tells one kind of record from another. */
  readonly constant?: true;
  write(value: string): string | undefined;
  /** Null for a blank field. */
  read(text: string): string | null | undefined;
}

const spaces = (length: number): string => ' '.repeat(length);

export const text = (length: number): Picture => ({
  shown: `X(${length})`,
  length,
  blank: spaces(length),
  write(value) {
    const plain = inAscii(value);
    return plain.length <= length ? plain.padEnd(length) : undefined;
  },
  read: (field) => (/^[ -~]*$/.test(field) ? field.trimEnd() || null : undefined),
});

/** The one kind of field that is cut to fit. */
export const name = (length: number): Picture => ({
  ...text(length),
  shown: `X(${length}), cut to fit`,
  write: (value) => inAscii(value).slice(0, length).padEnd(length),
});

export const filler = (length: number): Picture => ({ ...text(length), shown: 'spaces', read: () => null });

export const constant = (value: string): Picture => ({
  shown: `\`${value.length > 12 ? `${value.slice(0, 3)}...` : value}\``,
  length: value.length,
  blank: value,
  constant: true,
  write: () => undefined,
  read: (field) => (field === value ? value : undefined),
});

/** The last digit of a signed number, by its value. */
const OVERPUNCH = { plus: '{ABCDEFGHI', minus: '}JKLMNOPQR' };

function numeric(whole: number, places: number, signed: boolean): Picture {
  const length = whole + places;
  const zeros = '0'.repeat(length);
  const punched = (digits: string, negative: boolean): string =>
    signed ? digits.slice(0, -1) + OVERPUNCH[negative ? 'minus' : 'plus'][digits.charCodeAt(length - 1) - 48] : digits;
  return {
    shown: `${signed ? 'S' : ''}9(${whole})${places > 0 ? `V9(${places})` : ''}`,
    length,
    blank: punched(zeros, false),
    write(value) {
      const [, minus, units, decimals = ''] = /^(-?)0*(\d*)(?:\.(\d*?)0*)?$/.exec(value) ?? [];
      if (units === undefined || units.length > whole || decimals.length > places) return undefined;
      const digits = units.padStart(whole, '0') + decimals.padEnd(places, '0');
      const negative = minus === '-' && digits !== zeros;
      return negative && !signed ? undefined : punched(digits, negative);
    },
    read(field) {
      const [plus, minus] = [OVERPUNCH.plus.indexOf(field.slice(-1)), OVERPUNCH.minus.indexOf(field.slice(-1))];
      const last = Math.max(plus, minus);
      const digits = signed && last >= 0 ? `${field.slice(0, -1)}${last}` : field;
      if (digits.length !== length || !/^\d+$/.test(digits)) return undefined;
      const sign = signed && minus >= 0 && digits !== zeros ? '-' : '';
      return `${sign}${digits.slice(0, whole).replace(/^0+(?=\d)/, '')}${places > 0 ? `.${digits.slice(whole)}` : ''}`;
    },
  };
}

export const unsigned = (whole: number, places = 0): Picture => numeric(whole, places, false);
export const signed = (whole: number, places = 0): Picture => numeric(whole, places, true);

/** Two bytes, the high one first. */
export const BINARY_COUNT: Picture = {
  shown: 'S9(4) COMP',
  length: 2,
  blank: '\0\0',
  write: (value) =>
    /^\d{1,4}$/.test(value) ? String.fromCharCode(Number(value) >> 8, Number(value) & 255) : undefined,
  read(field) {
    const count = (field.charCodeAt(0) << 8) + field.charCodeAt(1);
    return count <= 9999 ? String(count) : undefined;
  },
};

/** `pattern` is made of `mm`, `dd`, and `yy` or `yyyy`. A two-digit year is read as one of the hundred from `firstYear`. */
export function date(pattern: string, firstYear = 1970): Picture {
  const blank = spaces(pattern.length);
  const [yearAt, monthAt, dayAt] = [pattern.indexOf('yy'), pattern.indexOf('mm'), pattern.indexOf('dd')];
  const yearDigits = pattern.includes('yyyy') ? 4 : 2;
  const write = memoized(
    (value: string) =>
      pattern
        .replace(/y+/, value.slice(4 - yearDigits, 4))
        .replace('mm', value.slice(5, 7))
        .replace('dd', value.slice(8, 10)),
    1000,
  );
  return {
    shown: pattern,
    length: pattern.length,
    blank,
    write,
    read(field) {
      if (field === blank) return null;
      const written = Number(field.slice(yearAt, yearAt + yearDigits));
      const year = yearDigits === 4 ? written : firstYear + modulo(written - firstYear, 100);
      const found = existingDate(
        year,
        Number(field.slice(monthAt, monthAt + 2)),
        Number(field.slice(dayAt, dayAt + 2)),
      );
      return found && write(found) === field ? found : undefined;
    },
  };
}
