/** Every reader has these, so none is embedded. */
export const FONTS = ['Helvetica', 'Helvetica-Bold', 'Courier-Bold'] as const;
export type Font = (typeof FONTS)[number];

const COURIER_WIDTH = 600;

/** The letters of each width, in thousandths of the size, as Adobe's metrics for the standard fonts give them. */
const LETTERS: Readonly<Record<Font, Readonly<Record<number, string>>>> = {
  Helvetica: {
    191: "'",
    222: 'ijl',
    260: '|¦',
    278: ' !,./:;I[\\]ft·ÌÍÎÏìíîï',
    333: '()-`r¡¨\u00AD¯²³´¸¹',
    334: '{}',
    355: '"',
    365: 'º',
    370: 'ª',
    389: '*',
    400: '°',
    469: '^',
    500: 'Jcksvxyzçýÿ',
    537: '¶',
    556: '#$0123456789?L_abdeghnopqu¢£¤¥§«µ»àáâãäåèéêëðñòóôõöùúûüþ',
    584: '+<=>~¬±×÷',
    611: 'FTZ¿ßø',
    667: '&ABEKPSVXYÀÁÂÃÄÅÈÉÊËÝÞ',
    722: 'CDHNRUwÇÐÑÙÚÛÜ',
    737: '©®',
    778: 'GOQÒÓÔÕÖØ',
    833: 'Mm',
    834: '¼½¾',
    889: '%æ',
    944: 'W',
    1000: 'Æ',
    1015: '@',
  },
  'Helvetica-Bold': {
    238: "'",
    278: ' ,./I\\ijl·ÌÍÎÏìíîï',
    280: '|¦',
    333: '!()-:;[]`ft¡¨\u00AD¯²³´¸¹',
    365: 'º',
    370: 'ª',
    389: '*r{}',
    400: '°',
    474: '"',
    500: 'z',
    556: '#$0123456789J_aceksvxy¢£¤¥§«¶»àáâãäåçèéêëýÿ',
    584: '+<=>^~¬±×÷',
    611: '?FLTZbdghnopquµ¿ßðñòóôõöøùúûüþ',
    667: 'EPSVXYÈÉÊËÝÞ',
    722: '&ABCDHKNRUÀÁÂÃÄÅÇÐÑÙÚÛÜ',
    737: '©®',
    778: 'GOQwÒÓÔÕÖØ',
    833: 'M',
    834: '¼½¾',
    889: '%mæ',
    944: 'W',
    975: '@',
    1000: 'Æ',
  },
  'Courier-Bold': {},
};

function widthsIn(font: Font): Uint16Array {
  const widths = new Uint16Array(256).fill(COURIER_WIDTH);
  for (const [width, letters] of Object.entries(LETTERS[font]))
    for (const letter of letters) widths[letter.charCodeAt(0)] = Number(width);
  return widths;
}

const WIDTHS = new Map(FONTS.map((font) => [font, widthsIn(font)]));

/** Of printable text, at a size of one point. */
export function widthOf(text: string, font: Font): number {
  const widths = WIDTHS.get(font);
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum += widths?.[text.charCodeAt(at)] ?? 0;
  return sum / 1000;
}
