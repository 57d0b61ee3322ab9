/** `homeDept` becomes `home dept`. */
export const words = (field: string): string =>
  field.replace(/(?<=[a-z\d])[A-Z]|(?<=[a-z]{2})\d{2,}/g, (start) => ` ${start.toLowerCase()}`);

/** Both names, where a second person approved. */
export const byWhom = ({ actor, approvedBy }: { readonly actor: string; readonly approvedBy?: string }): string =>
  approvedBy ? `${actor}, approved by ${approvedBy}` : actor;

export const firstFew = (names: readonly string[], most: number): string =>
  `${names.slice(0, most).join(', ')}${names.length > most ? ' and others' : ''}`;
