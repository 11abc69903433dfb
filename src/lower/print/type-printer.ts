// Writes types as Python, at one place of the module, with every intersection in them lowered.
import { normalize, problemsOf } from "../../analyze/meaning/normalize.ts";
import { approximated, type Finding, type Problem } from "../../analyze/meaning/problem.ts";
import { isValueOperation } from "../../analyze/meaning/value-level.ts";
import { passesContextOn } from "../../analyze/signatures/contents.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { spanIn, surroundingsAt, type Place } from "../../resolve/module.ts";
import { isOperation } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/statement.ts";
import { quoted } from "../../types/describe.ts";
import {
  instance,
  isForm,
  isFormAmong,
  isIntersection,
  partsOf,
  type Alias,
  type Form,
  type Instance,
  type Type,
} from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { isNewerName } from "../state/imports.ts";
import { isBlocking } from "../state/report.ts";
import { applyEdits } from "../text/edits.ts";
import type { InsertionPoint } from "../text/layout.ts";
import { runsBefore } from "../text/placement.ts";
import { fitQuotes, inQuotes, nextQuote, UNQUOTED } from "../text/quotes.ts";
import type { Lowering } from "./lowering.ts";
import { printMetadata } from "./metadata.ts";
import { referenceTo, underAnotherName } from "./references.ts";
import type { Position, TypeContext } from "./strategy.ts";

export interface PrinterOptions {
  /** The type expression that is being rewritten; its parts keep their spelling, and losses in it are reported. */
  site?: TypeSite;
  /** The quotes of the strings around the text. */
  quotes?: readonly string[];
  /** Names for the variables of a generated definition. */
  variables?: ReadonlyMap<TypeVariable, string>;
  /** Nothing but a checker reads the text, so the classes that it names need not exist at run time. */
  isForCheckers?: boolean;
}

export interface Rewrite {
  part: Type;
  parent: Type | undefined;
  position: Position;
}

const INVARIANT_POSITION: Position = { context: "invariant", isTop: false };
export const atTop = (context: TypeContext): Position => ({ context, isTop: true });

const TRANSPARENT_FORMS = ["Union", "Annotated", "Final", "ClassVar"];

export class TypePrinter {
  /** The text names something that does not exist when it runs, so it must be quoted. */
  isLate = false;
  /** The text is more than builtins, so it is quoted in generated definitions. */
  private isPlain = true;
  private ownParts: readonly Type[] | undefined;

  constructor(
    readonly lowering: Lowering,
    readonly place: Place,
    /** What caused the text: where it maps back to, and where its faults are reported. */
    readonly origin: Span,
    readonly options: PrinterOptions = {},
    /** The names of the class body in which the text stands; they hide the module's. */
    private readonly hidden: readonly string[] = [],
  ) {
    lowering.current = origin;
  }

  /** For generated text that belongs with this one. */
  derive(options: PrinterOptions = {}, place = this.place): TypePrinter {
    return new TypePrinter(this.lowering, place, this.origin, options, place === this.place ? this.hidden : []);
  }

  insideClass(names: Iterable<string>): TypePrinter {
    return new TypePrinter(this.lowering, this.place, this.origin, this.options, [...names]);
  }

  /** Whether the user wrote this type in the expression that is being rewritten. */
  owns(type: Type): boolean {
    const { site } = this.options;
    return site !== undefined && type.written !== undefined && (this.ownParts ??= partsOf(site.type)).includes(type);
  }

  typing(name: string): string {
    const text = this.lowering.imports.typing(name, this.place);
    this.isLate ||= isNewerName(name) && text.includes(".");
    return text;
  }

  warn(finding: Finding): void {
    if (this.options.site) this.lowering.warn(this.origin, finding);
  }

  /** A generated name with its arguments. */
  applied({ name, point }: { name: string; point?: InsertionPoint }, args: readonly Type[] = []): string {
    this.isPlain = false;
    this.isLate ||= point !== undefined && runsBefore(this.place, point);
    return subscripted(
      name,
      args.map((argument) => this.argument(argument)),
    );
  }

  /** An argument that the user quoted stays quoted. */
  argument(type: Type): string {
    const outer = this.options.quotes ?? [];
    const quotes = this.owns(type) ? this.quotesOf(type) : [];
    return quotes.length > outer.length
      ? inQuotes(this.derive({ ...this.options, quotes }).print(type), outer)
      : this.deferred(type);
  }

  /** A base cannot be quoted as a whole, so an argument that an alias brings in is, if it does not exist yet. */
  private deferred(type: Type, position = INVARIANT_POSITION): string {
    const { site, quotes = [] } = this.options;
    if (site?.role !== "base" || quotes.length > 0 || this.owns(type) || isForm(type, "[]") || site.module.isStub)
      return this.print(type, position);
    const trial = this.derive(this.options);
    const text = trial.print(type, position);
    return trial.isLate ? this.inString(type, position) : text;
  }

  /** As a string, for `cast` and its like. */
  inString(type: Type, position = INVARIANT_POSITION): string {
    return this.quoting((inner) => inner.print(type, position));
  }

  /** What a printer for the inside of a string writes, in quotes. A stub needs none. */
  quoting(write: (inner: TypePrinter) => string): string {
    const { variables, isForCheckers, quotes: outer = [] } = this.options;
    if (this.lowering.module.isStub && outer.length === 0) return write(this.derive({ variables, isForCheckers }));
    const text = write(this.derive({ variables, isForCheckers, quotes: [...outer, nextQuote(outer)] }));
    const literal = inQuotes(text, outer);
    return literal === text ? UNQUOTED + text : literal;
  }

  /** Those of the f-strings and the string annotations around a type that the user wrote here. */
  quotesOf({ written }: Type): readonly string[] {
    const { site } = this.options;
    const fields =
      site && !site.isAnnotation && /["']/.test(site.module.source.slice(site.statement))
        ? surroundingsAt(site).quotesAround(site.expr)
        : [];
    return [...fields, ...(written?.quotes ?? [])];
  }

  /** For an annotation in generated code, which may run before the names in it exist. */
  forward(type: Type, position = INVARIANT_POSITION): string {
    const { variables, isForCheckers } = this.options;
    const inner = this.derive({ variables, isForCheckers, quotes: this.lowering.module.isStub ? [] : ['"'] });
    const text = inner.print(type, position);
    return this.lowering.module.isStub || (inner.isPlain && !inner.isLate) ? text : inQuotes(text, []);
  }

  /** The outermost parts of a type whose text must change. */
  rewritesIn(type: Type, position: Position, parent?: Type): Rewrite[] {
    const isLowered = isIntersection(type) && !isValueOperation(type, parent);
    return isLowered || this.otherRewriteOf(type, position)
      ? [{ part: type, parent, position }]
      : this.rewritesInside(type, position);
  }

  print(type: Type, position = INVARIANT_POSITION): string {
    const name = type.kind === "variable" ? this.options.variables?.get(type.variable) : undefined;
    return name ?? this.otherRewriteOf(type, position)?.() ?? this.printUnchanged(type, position);
  }

  printUnchanged(type: Type, position: Position): string {
    if (isIntersection(type)) return this.intersection(type, position);
    // One of several values in `Literal[...]` was not written as a type.
    const isBareValue = type.kind === "literal" && type.written?.expr.kind !== "subscript";
    if (this.owns(type) && !isBareValue) return this.asWritten(type, position);
    const takesStrings = type.kind === "instance" || isForm(type, "[]");
    const args = this.positionsIn(type, position).map((inner, index) =>
      takesStrings ? this.deferred(type.args[index]!, inner) : this.print(type.args[index]!, inner),
    );
    switch (type.kind) {
      case "instance":
      case "alias":
        return this.named(type, args);
      case "form":
        return this.special(type, args);
      case "variable":
        return type.written?.module === this.place.module
          ? this.place.module.source.slice(type.written.expr)
          : type.variable.name;
      case "literal":
        return `${this.typing("Literal")}[${type.enum ? `${this.print(instance(type.enum))}.${type.text}` : fitQuotes(type.text, this.options.quotes ?? [])}]`;
      case "metadata":
        this.isPlain = false;
        return subscripted(fitQuotes(type.text, this.options.quotes ?? []), args);
      case "unknown":
        return this.unnameable(type);
    }
  }

  private otherRewriteOf(type: Type, position: Position): (() => string) | undefined {
    for (const strategy of this.lowering.strategies) {
      const rewriteOtherType = strategy.rewriteOtherType?.(type, position, this);
      if (rewriteOtherType) return rewriteOtherType;
    }
    return undefined;
  }

  private rewritesInside(type: Type, position: Position): Rewrite[] {
    return this.positionsIn(type, position).flatMap((inner, index) => this.rewritesIn(type.args[index]!, inner, type));
  }

  private positionsIn(type: Type, position: Position): Position[] {
    if (type.args.length === 0 || isFormAmong(type, TRANSPARENT_FORMS)) return type.args.map(() => position);
    if (isForm(type, "TypeGuard", "TypeIs")) return [INVARIANT_POSITION];
    const { builders } = this.lowering.project;
    const passes = position.context !== "invariant" ? passesContextOn(type) : [];
    return type.args.map((_, index) => ({
      context: passes[index] ? position.context : "invariant",
      isTop: false,
      builder: builders.of(type).find((builder) => builder.holdsState(type, index)),
    }));
  }

  private asWritten(type: Type, position: Position): string {
    const { module, expr } = type.written!;
    const quotes = this.quotesOf(type);
    // It was quoted where the new text is not.
    this.isLate ||= quotes.length > (this.options.quotes?.length ?? 0);
    const edits = this.rewritesInside(type, position).map(({ part, position }) => {
      const span = part.written!.expr;
      const inner = this.derive({ ...this.options, quotes: this.quotesOf(part) });
      const text = inner.print(part, position);
      this.isLate ||= inner.isLate && part.written!.quotes.length === type.written!.quotes.length;
      return { start: span.start - expr.start, end: span.end - expr.start, text, origin: span.start };
    });
    return edits.length > 0 ? applyEdits(module.source.slice(expr), edits) : module.source.slice(expr);
  }

  private intersection(type: Type, position: Position): string {
    const { alternatives, metadata, findings } = normalize(type, this.place.module);
    const span = spanIn(this.place.module, this.origin);
    const problems: Problem[] = this.owns(type) ? problemsOf(type) : findings.map((finding) => ({ ...finding, span }));
    if (this.options.site || !type.written) for (const problem of problems) this.lowering.report.add(problem);
    if (problems.some(isBlocking)) return this.typing("Any");
    const members = alternatives.map((conjunction) => {
      for (const strategy of this.lowering.strategies) {
        const text = strategy.print?.(conjunction, position, this);
        if (text !== undefined) return text;
      }
      throw new Error(`no strategy lowers ${quoted(type)}`);
    });
    const text = this.union([...new Set(members)]);
    const kept = metadata.flatMap((piece) => printMetadata(piece, metadata, this) ?? []);
    return kept.length === 0 ? text : subscripted(this.typing("Annotated"), [text, ...kept]);
  }

  /** `|` runs only from Python 3.10 on. */
  union(members: string[]): string {
    if (members.length < 2) return members[0] ?? this.never();
    const { site } = this.options;
    this.isPlain = false;
    if (!site || this.place.module.isStub || this.lowering.hasModernGenerics) return members.join(" | ");
    if (site.role !== "instance-check") return subscripted(this.typing("Union"), members);
    return isOperation(site.expr, "|") ? members.join(" | ") : `(${members.join(", ")})`;
  }

  /** `Never` exists only from Python 3.11 on. */
  private never(): string {
    return this.typing(this.lowering.hasModernGenerics ? "Never" : "NoReturn");
  }

  named(type: Instance | Alias, args: string[]): string {
    const reference = referenceTo(type, this.place, this.lowering, this.options.site !== undefined);
    if (!reference) return this.unnameable(type);
    const isHidden = this.hidden.includes(reference.text.split(".")[0]!);
    const { text, binding, existsAtRuntime } = isHidden ? underAnotherName(reference, this) : reference;
    this.isPlain &&= binding === undefined && !text.startsWith("_");
    const point = binding && { block: binding.scope.owner, index: binding.statement.index + 1 };
    this.isLate ||=
      !existsAtRuntime ||
      (point !== undefined && binding!.statement.parent === point.block && runsBefore(this.place, point));
    return subscripted(text, args);
  }

  private special(type: Form, args: string[]): string {
    switch (type.name) {
      case "None":
      case "...":
        return type.name;
      case "Union":
        return this.union(args);
      case "Never":
        return this.never();
      case "[]":
        return `[${args.join(", ")}]`;
      case "()":
        return args.join(", ") || "()";
      case ".args":
      case ".kwargs":
        return args.join() + type.name;
      default:
        return type.name === "Unpack" && this.lowering.hasModernGenerics
          ? `*${args.join()}`
          : subscripted(this.typing(type.name), args);
    }
  }

  private unnameable(type: Type): string {
    const message = `${quoted(type)} cannot be named here, so \`object\` stands for it, and a wrong value could get through`;
    this.lowering.warn(this.origin, approximated(message, "annotate it with a type that this module can import"));
    return this.lowering.imports.builtin("object", this.place);
  }
}

export const subscripted = (head: string, args: readonly string[]): string =>
  args.length > 0 ? `${head}[${args.join(", ")}]` : head;
