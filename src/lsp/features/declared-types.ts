// A server shows the types of the lowered text, where `T & Stamped` may be a plain `T`. This puts the source's
// annotations in their place. It needs to know only that lowering changed an annotation, and not what it became.
import type { Edit } from "../../engine.ts";
import type { Span } from "../../syntax/statement.ts";
import type { Annotation, Declaration, DeclaredSignature } from "./declarations.ts";
import { KIND_LABEL, signaturesIn, type ShownSignature } from "./shown-signatures.ts";

/** What `async` and `@contextmanager` put around a declared type. The groups are the opening and that type. */
const COROUTINE = /^([\w.]*Coroutine\w*\[\w+, \w+, )(.*)\]$/s;
const CONTEXT_MANAGER = /^([\w.]*GeneratorContextManager\[)(.*?)(?:, None)*\]$/s;

/** A type in the server's text, and the annotation that it comes from. */
interface Pair {
  span: Span;
  shown: string;
  declared: Annotation;
}

/** Without the scopes that servers add to type variables, as in `T@stamp`. */
const wordsIn = (type: string): string[] => type.match(/(?<![@\p{ID_Continue}])\p{ID_Continue}+/gu) ?? [];
const wordsNotIn = (other: string, type: string): string[] =>
  wordsIn(type).filter((word) => !wordsIn(other).includes(word));
const countOf = (operator: string, type: string): number => type.split(operator).length - 1;
const editOf = (span: Span, text: string): Edit => ({ ...span, text, origin: span.start });

/** The server has filled in a type variable and kept every operand, as in `Note & Stamped`, which says more. */
const isSpecialised = ({ shown, declared: { text } }: Pair): boolean =>
  countOf("&", shown) >= Math.max(1, countOf("&", text)) && wordsNotIn(shown, text).length > 0;

/** The server shows the declared type less some operands, and not a type that narrowing or a decorator has made. */
const lacksOnlyOperands = ({ shown, declared: { text } }: Pair): boolean =>
  countOf("&", shown) < Math.max(1, countOf("&", text)) &&
  countOf("|", shown) === countOf("|", text) &&
  wordsNotIn(text, shown).length === 0;

/** The edits, in order, that make a server's display of a declaration show the declared types. */
export function declaredTypeEdits(code: string, declarations: readonly Declaration[]): Edit[] {
  const variable = declarations.find(({ type }) => type)?.type;
  if (variable) return loneTypeEdits(code, variable, lacksOnlyOperands);
  // A server may give a definition for each overload, and each of those has all the signatures.
  const candidates = declarations.find(({ signatures }) => signatures.length > 0)?.signatures ?? [];
  const shown = signaturesIn(code);
  // A property is shown as its result.
  if (shown.length === 0)
    return loneTypeEdits(code, candidates[0]?.result, (pair) =>
      candidates[0]!.isDecorated ? lacksOnlyOperands(pair) : !isSpecialised(pair),
    );
  return shown.flatMap((signature) => {
    const declared = bestMatch(code, signature, candidates);
    return declared ? signatureEdits(code, signature, declared) : [];
  });
}

/** For a display such as `(variable) item: T`, or just `T`. */
function loneTypeEdits(code: string, declared: Annotation | undefined, isWanted: (pair: Pair) => boolean): Edit[] {
  const shown = code.replace(KIND_LABEL, "").replace(/^\p{ID_Continue}+: /u, "");
  const span = { start: code.length - shown.length, end: code.length };
  return declared?.isRewritten && isWanted({ span, shown, declared }) ? [editOf(span, declared.text)] : [];
}

/** Replaces all types or none, so that a type variable is not filled in at one place and open at another. */
function signatureEdits(code: string, shown: ShownSignature, declared: DeclaredSignature): Edit[] {
  const pairs = pairsOf(code, shown, declared);
  const rewritten = pairs.filter((pair) => pair.declared.isRewritten);
  if (rewritten.length === 0) return [];
  return [
    ...(shown.typeParameters ? [editOf(shown.typeParameters, declared.typeParameters)] : []),
    ...(rewritten.every(isSpecialised) ? [] : pairs.map(({ span, declared }) => editOf(span, declared.text))),
  ];
}

function pairsOf(code: string, shown: ShownSignature, signature: DeclaredSignature): Pair[] {
  const pair = (span: Span | undefined, declared: Annotation | undefined): Pair[] =>
    span && declared ? [{ span, declared, shown: code.slice(span.start, span.end) }] : [];
  const inResult = (wrapper: RegExp) => shown.result && argumentIn(code, shown.result, wrapper);
  const parameters = [...shown.parameters].flatMap(([name, span]) => pair(span, signature.parameters.get(name)));
  const entered = signature.isDecorated ? inResult(CONTEXT_MANAGER) : undefined;
  if (entered) return [...parameters, ...pair(entered, signature.yielded)];
  const results = pair((signature.isAsync ? inResult(COROUTINE) : undefined) ?? shown.result, signature.result);
  return [...parameters, ...results.filter((result) => !signature.isDecorated || lacksOnlyOperands(result))];
}

/** The type argument in a span of code, if the span matches the pattern. */
function argumentIn(code: string, { start, end }: Span, wrapper: RegExp): Span | undefined {
  const [, opening, argument] = wrapper.exec(code.slice(start, end)) ?? [];
  return opening && argument
    ? { start: start + opening.length, end: start + opening.length + argument.length }
    : undefined;
}

/** The overload with the same parameters and the most similar types. Undefined if two are equally good. */
function bestMatch(
  code: string,
  shown: ShownSignature,
  candidates: readonly DeclaredSignature[],
): DeclaredSignature | undefined {
  const fits = ({ parameters, required }: DeclaredSignature) =>
    !required ||
    (required.every((name) => shown.parameters.has(name)) &&
      [...shown.parameters.keys()].every((name) => parameters.has(name)));
  const similarity = ({ shown, declared: { text } }: Pair) => {
    const missing = wordsNotIn(shown, text).length;
    return 2 * (wordsIn(text).length - missing) - missing;
  };
  const [best, second] = candidates
    .filter(fits)
    .map((signature) => ({
      signature,
      score: pairsOf(code, shown, signature).reduce((sum, pair) => sum + similarity(pair), 0),
    }))
    .sort((a, b) => b.score - a.score);
  return best?.score === second?.score ? undefined : best?.signature;
}
