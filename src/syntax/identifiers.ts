const NOT_ASCII = /[\u0080-\uffff]/;

/** The name that Python means by a spelling: `ﬁle` and `file` are one. */
export const identifier = (spelling: string): string =>
  NOT_ASCII.test(spelling) ? spelling.normalize("NFKC") : spelling;

/** In a class, Python puts the class's name before it. */
export const isMangled = (name: string): boolean => name.startsWith("__") && !name.endsWith("__");
