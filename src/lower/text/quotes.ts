const QUOTES = ['"', "'", '"""', "'''"];

const isTaken = (quote: string, outer: readonly string[]): boolean => outer.some((other) => quote.startsWith(other));

/** The quote that a string inside the `outer` ones would get. */
export const nextQuote = (outer: readonly string[]): string => QUOTES.find((quote) => !isTaken(quote, outer)) ?? '"';

/** Leads text that needed quotes where none were left. A hint that holds it is dropped. */
export const UNQUOTED = "\x01";

/** Text as a string literal that can stand inside the `outer` strings; as it is if no quotes are left. */
export function inQuotes(text: string, outer: readonly string[]): string {
  const fits = (quote: string) =>
    !isTaken(quote, outer) && !text.includes(quote) && (quote.length > 1 || !/[\r\n]/.test(text));
  const quote = QUOTES.find(fits);
  return quote ? `${quote}${text.replace(/\\/g, "\\\\")}${quote}` : text;
}

/** A literal with quotes that can stand inside the `outer` strings. */
export function fitQuotes(literal: string, outer: readonly string[]): string {
  const [, prefix, quote, body] = /^(\w*)(["'])([^"']*)\2$/.exec(literal) ?? [];
  if (quote === undefined || !isTaken(quote, outer)) return literal;
  const other = QUOTES.find((candidate) => !isTaken(candidate, outer)) ?? quote;
  return `${prefix}${other}${body}${other}`;
}
