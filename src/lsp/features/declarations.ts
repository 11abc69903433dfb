// Reads the annotations of a declaration from the source, as the user wrote them.
import type { Expr, FunctionSyntax } from "../../syntax/ast.ts";
import {
  contains,
  decoratorsOf,
  statementAt,
  statementsIn,
  type Span,
  type Statement,
} from "../../syntax/statement.ts";
import type { Document } from "../documents/document.ts";
import { tokensIfAny } from "../../syntax/tokens.ts";

/** Decorators that leave a function's result as it is declared. */
const NEUTRAL_DECORATOR = /^@(\w+\.)?(overload|override|final|(static|class|abstract)method|(cached_)?property)$/;
const CONSTRUCTORS = ["__init__", "__new__"];

export interface Annotation {
  /** On one line, without quotes or comments. */
  text: string;
  /** Whether lowering changes it. */
  isRewritten: boolean;
}

export interface DeclaredSignature {
  /** With its brackets, or empty. */
  typeParameters: string;
  parameters: ReadonlyMap<string, Annotation | undefined>;
  /** The parameters that any display of it has. Undefined for the fields of a class, which may inherit more. */
  required?: readonly string[];
  result?: Annotation;
  /** The `T` of `Iterator[T]`, which is what a context manager gives. */
  yielded?: Annotation;
  isAsync?: boolean;
  isOverload?: boolean;
  /** A decorator may have replaced the result. */
  isDecorated?: boolean;
}

export interface Declaration {
  /** A function's overloads, or a class's constructors. */
  signatures: DeclaredSignature[];
  /** The type of a variable or a parameter. */
  type?: Annotation;
}

/**
 * The declaration whose name is at an offset of the source. `isUse` says that it was reached from another place, where
 * an overloaded function never shows its implementation.
 */
export function declarationAt(document: Document, typedOffset: number, isUse: boolean): Declaration {
  const { source } = document.repaired;
  const offset = document.repaired.toValid(typedOffset);
  const statement = statementAt(source.root, offset);
  const syntax = statement && source.syntaxOf(statement);
  if (syntax?.kind === "assignment") return { signatures: [], type: annotationOf(document, syntax.annotation) };
  if (syntax?.kind === "class") return { signatures: constructorsOf(document, statement!) };
  if (syntax?.kind !== "function") return { signatures: [] };
  const parameter = syntax.parameters.find((each) => contains(each, { start: offset, end: offset }));
  if (parameter) return { signatures: [], type: annotationOf(document, parameter.annotation) };
  const signatures = functionsNamed(document, statement!.parent!, [syntax.name.id]);
  return { signatures: isUse ? callable(signatures) : signatures };
}

const callable = (signatures: DeclaredSignature[]): DeclaredSignature[] =>
  signatures[0]?.isOverload ? signatures.filter(({ isOverload }) => isOverload) : signatures;

function functionsNamed(document: Document, block: Statement, names: readonly string[]): DeclaredSignature[] {
  const { source } = document.repaired;
  return statementsIn(block).flatMap((statement) => {
    const isWanted = statement.kind === "def" && names.includes(source.definedName(statement) ?? "");
    const syntax = isWanted ? source.syntaxOf(statement) : undefined;
    return syntax?.kind === "function" ? signatureOf(document, statement, syntax) : [];
  });
}

function signatureOf(document: Document, statement: Statement, syntax: FunctionSyntax): DeclaredSignature {
  const { source } = document.repaired;
  const { name, typeParameterList, parameters, returns, isAsync } = syntax;
  const afterSelf = parameters.slice(statement.parent!.kind === "class" ? 1 : 0);
  const decorators = decoratorsOf(statement).map((decorator) => source.slice(decorator));
  return {
    typeParameters: typeParameterList ? onOneLine(source.slice(typeParameterList)) : "",
    parameters: new Map(parameters.map(({ name, annotation }) => [name, annotationOf(document, annotation)])),
    required: afterSelf.filter(({ kind }) => kind !== "args" && kind !== "kwargs").map(({ name }) => name),
    // A constructor is shown with the class as its result.
    result: CONSTRUCTORS.includes(name.id) ? undefined : annotationOf(document, returns),
    yielded: returns?.kind === "subscript" ? annotationOf(document, returns.items[0]) : undefined,
    isAsync,
    isOverload: decorators.some((decorator) => /[@.]overload$/.test(decorator)),
    isDecorated: !decorators.every((decorator) => NEUTRAL_DECORATOR.test(decorator)),
  };
}

/** A class without a constructor is taken for a dataclass, whose fields are its parameters. */
function constructorsOf(document: Document, definition: Statement): DeclaredSignature[] {
  const constructors = functionsNamed(document, definition, CONSTRUCTORS);
  if (constructors.length > 0) return callable(constructors);
  const { source } = document.repaired;
  const fields = statementsIn(definition).flatMap((statement) => {
    const syntax = source.syntaxOf(statement);
    if (syntax.kind !== "assignment" || !syntax.annotation) return [];
    return [[source.slice(syntax.targets[0]!), annotationOf(document, syntax.annotation)] as const];
  });
  return [{ typeParameters: "", parameters: new Map(fields) }];
}

function annotationOf({ repaired, edits }: Document, expr: Expr | undefined): Annotation | undefined {
  if (!expr) return undefined;
  const typed: Span = { start: repaired.toTyped(expr.start), end: repaired.toTyped(expr.end) };
  const bare = expr.kind === "group" ? expr.items[0]! : expr;
  return {
    text: onOneLine(bare.kind === "string" ? bare.content : repaired.source.slice(bare)),
    isRewritten: edits.some(({ start, end }) => start <= typed.end && end >= typed.start),
  };
}

function onOneLine(code: string): string {
  const comments = tokensIfAny(code)?.filter(({ kind }) => kind === "comment") ?? [];
  return comments
    .reduceRight((text, { start, end }) => text.slice(0, start) + text.slice(end), code)
    .replace(/(?<=[[(])\s*\n\s*|,?\s*\n\s*(?=[\])])/g, "")
    .replace(/\s*\n\s*/g, " ")
    .trim();
}
