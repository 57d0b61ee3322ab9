import { inAscii } from '../domain/values/ascii.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

/** A search pays no heed to case, accents or punctuation. */
export const searchWords = (text: string): string[] =>
  text
    .toLowerCase()
    .replace(/[^ -~]/gu, (letter) => (inAscii(letter) === '?' ? letter : inAscii(letter)))
    .replaceAll("'", '')
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);

/** Every word of a name or home department that an employee has ever had, so that a search need not read records. */
export const directory: Projection<string, 'EmployeeHired' | 'EmployeeChanged'> = {
  name: 'directory',
  version: 1,
  types: ['EmployeeHired', 'EmployeeChanged'],
  initial: '',
  partsOf: ({ data: { fields } }) => (fields.name || fields.homeDept ? ONLY_WHOLE : []),
  fold: (words, { data: { fields } }) =>
    [...new Set([...words.split(' '), ...searchWords(`${fields.name ?? ''} ${fields.homeDept ?? ''}`)])].join(' '),
};
