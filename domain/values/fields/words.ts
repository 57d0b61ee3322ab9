/** `homeDept` becomes `home dept`. */
export const words = (field: string): string =>
  field.replace(/(?<=[a-z\d])[A-Z]|(?<=[a-z]{2})\d{2,}/g, (start) => ` ${start.toLowerCase()}`);
