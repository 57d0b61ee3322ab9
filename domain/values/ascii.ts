/** Letters that Unicode does not take apart into a Latin letter and an accent. */
const SPELLED: Readonly<Record<string, string>> = Object.fromEntries(
  "ßss ẞSS ÆAE æae ŒOE œoe ØO øo ŁL łl ĐD đd ÐD ðd ÞTH þth ıi ĦH ħh ‘' ’' ʻ' “\" ”\" –- —-"
    .split(' ')
    .map((pair) => [pair.slice(0, 1), pair.slice(1)]),
);

/** One byte for each character. A letter with no Latin form becomes a question mark. */
export const inAscii = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? text
    : text
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .replace(/[^ -~]/gu, (letter) => SPELLED[letter] ?? '?');
