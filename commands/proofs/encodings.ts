const hexOf = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

export const hexOfText = (text: string): string => hexOf(new TextEncoder().encode(text));

export const base64OfHex = (hex: string): string =>
  btoa(hex.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16))));

/** Only of the one standard spelling of those bytes. */
export function hexOfBase64(text: string): string | undefined {
  if (text.length % 4 !== 0 || !/^[A-Za-z\d+/]+={0,2}$/.test(text)) return undefined;
  const hex = hexOf(Array.from(atob(text), (character) => character.charCodeAt(0)));
  return base64OfHex(hex) === text ? hex : undefined;
}
