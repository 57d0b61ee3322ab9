import { label } from './format.js';

const NAME = '[a-z][a-z\\d]*(?:-[a-z\\d]+)*';
/** What follows a flag is its value if no sentence would have it: a figure, a date, a code or a joined word. */
const VALUE = '(?:[\\w.-]*[\\dA-Z_](?:[\\w.-]*\\w)?|[a-z]+-[a-z]+)(?![\\w-])';
const FLAG = `--(${NAME})(?: (?!-)(${VALUE}))?`;
/** Someone's own text is quoted, and stays as it is. */
const FLAGS = new RegExp(`"(?:[^"\\\\]|\\\\.)*"|(?<=^|[\\s(])${FLAG}(?: ${FLAG})*`, 'g');
const PLACEHOLDER = /^(TEXT|FILE|DATE|NAME|KEY|N|T)$/;
/** After one of these a flag is the name of an option. After anything else it belongs to a command. */
const CONNECTIVE =
  /(^|[,;:.(] ?|\b(a|after|and|by|check|correct|for|give|in|is|later|needs|new|not|of|or|out|raise|so|takes?|the|use|with|without) )$/i;

const lowered = (name: string): string => label(name).replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());

function optionsInWords(flags: string, before: string): string {
  const options = Array.from(flags.matchAll(new RegExp(FLAG, 'g')), ([, name = '', value]) => ({ name, value }));
  const given = ({ value }: { value: string | undefined }): string =>
    value && !PLACEHOLDER.test(value) ? ` ${value}` : '';
  if (CONNECTIVE.test(before)) return options.map((option) => `“${label(option.name)}”${given(option)}`).join(' and ');
  const parts = options.map((option) =>
    PLACEHOLDER.test(option.value ?? '') ? `with a ${lowered(option.name)}` : lowered(option.name) + given(option),
  );
  return `(${parts.join(', ')})`;
}

/** The service words its messages for the command line too. Here an option goes by its label, and a list by its name. */
export const inPlainWords = (message: string): string =>
  message
    .replace(FLAGS, (found, ...rest) =>
      found.startsWith('"') ? found : optionsInWords(found, message.slice(0, rest.at(-2))),
    )
    .replace(
      new RegExp(`(?<=^|[;,] |\\b(?:see|and|against|as) )show (?!for\\b|the\\b)(${NAME})`, 'g'),
      (_, name) => `“${label(name)}”`,
    );

/** For `JSON.parse`: every cause and remedy of an answer, however deep, and the descriptions of columns. */
export function withPlainWords(this: object, key: string, value: unknown): unknown {
  const isMessage = key === 'cause' || key === 'remedy' || (key === 'description' && 'takes' in this);
  return isMessage && typeof value === 'string' ? inPlainWords(value) : value;
}
