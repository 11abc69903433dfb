// How to name a class or an alias at some place of the module that is being lowered.
import { memoized } from "../../memo.ts";
import type { Place } from "../../resolve/module.ts";
import { visibleBindings } from "../../resolve/names.ts";
import { existsAtRuntime, importsBack, isCertain, isDeletedBefore, isImportedBy } from "../../resolve/runtime.ts";
import type { Binding } from "../../resolve/scope.ts";
import { dottedName, type Expr } from "../../syntax/ast.ts";
import type { ClassDef } from "../../types/class.ts";
import { evaluate } from "../../types/evaluate.ts";
import { partsOf, type Alias, type Instance, type Type } from "../../types/model.ts";
import { privateName } from "../state/names.ts";
import { pointFor } from "../text/placement.ts";
import type { Lowering } from "./lowering.ts";
import type { TypePrinter } from "./type-printer.ts";

export interface Reference {
  text: string;
  /** What binds its first name in this module, unless it is a builtin or a generated import. */
  binding?: Binding;
  existsAtRuntime: boolean;
}

/** The standard library's abstract classes that `typing.Protocol` takes as bases from Python 3.9 on. */
const PROTOCOL_BASES: Record<string, string> = Object.fromEntries([
  ...[
    "Awaitable",
    "Iterable",
    "Iterator",
    "AsyncIterable",
    "Hashable",
    "Sized",
    "Container",
    "Collection",
    "Reversible",
  ].map((name) => [`typing.${name}`, "collections.abc"] as const),
  ...["AbstractContextManager", "AbstractAsyncContextManager"].map(
    (name) => [`contextlib.${name}`, "contextlib"] as const,
  ),
]);

/** Whether a protocol can inherit from it at run time, without running any code of the user's. */
export const isProtocolAtRuntime = memoized((cls: ClassDef): boolean => {
  const { module, qualifiedName } = cls;
  if (module.origin === "stdlib") return qualifiedName in PROTOCOL_BASES || qualifiedName.startsWith("typing.Supports");
  // A stub may call a class a protocol that is none, and so may code that swaps `Protocol` under `TYPE_CHECKING`.
  const isGenuine = (own: ClassDef) =>
    own.module.origin === "stdlib" ||
    (!own.module.isStub &&
      own.body!.bindingsOf("__init_subclass__").length === 0 &&
      own.arguments.every(
        ({ value, keyword }) =>
          !keyword && existsAtRuntime(value.kind === "subscript" ? value.object : value, own.binding),
      ));
  return !cls.inherits((own) => !own.body || !isGenuine(own));
});

/** Undefined for a class that is local to another function. `willRun` asks for a real import where that is safe. */
export function referenceTo(
  type: Instance | Alias,
  place: Place,
  lowering: Lowering,
  willRun: boolean,
): Reference | undefined {
  const { binding } = type.kind === "instance" ? type.cls : type.alias;
  const path = type.kind === "instance" ? type.cls.path : [binding.name];
  const written = type.written?.module === place.module ? type.written.expr : undefined;
  const head = written?.kind === "subscript" ? written.object : written;
  const isMeant = (expr: Expr): boolean => {
    if (expr === head && type.written!.statement === place.statement) return true;
    const isGoneFromClass =
      expr.kind === "attribute" && binding.scope.kind === "class" && binding.scope.deletionsOf(binding.name).length > 0;
    if (isGoneFromClass || isDeletedBefore(dottedName(expr)![0]!, place)) return false;
    const meant = evaluate(expr, place);
    return meant.kind === "instance"
      ? meant.cls.binding === binding
      : meant.kind === "alias" && meant.alias.binding === binding;
  };
  const expr =
    renamingAlias(type, place) ??
    (head && dottedName(head) && isMeant(head) ? head : [pathExpression(path)].find(isMeant));
  if (expr) {
    const parts = dottedName(expr)!;
    return {
      text: parts.join("."),
      binding: visibleBindings(parts[0]!, place)[0],
      existsAtRuntime: existsAtRuntime(expr, place),
    };
  }
  if (binding.scope.chain.some(({ kind }) => kind === "function")) return undefined;
  const home = type.kind === "instance" ? PROTOCOL_BASES[type.cls.qualifiedName] : undefined;
  const moduleName = home ?? lowering.imports.pathTo(binding.module);
  if (moduleName === undefined) return undefined;
  const isReal = willRun && (home !== undefined || isSafeToImport(binding, lowering));
  const [outermost, ...nested] = path;
  return {
    text: [lowering.imports.member(moduleName, outermost!, !isReal), ...nested].join("."),
    existsAtRuntime: isReal,
  };
}

/** For checkers only, where a class body has a member of the same name. */
export function underAnotherName({ text, binding }: Reference, { lowering, place, origin }: TypePrinter): Reference {
  const { definitions, imports } = lowering;
  if (!binding) return { text: imports.member("builtins", text, true), existsAtRuntime: false };
  const point = pointFor(place, [binding]);
  const write = (name: string) => definitions.forCheckers(point, [`${name} = ${text}`]);
  const request = {
    key: `renamed ${text}`,
    stem: privateName(text.split(".").at(-1)!),
    point,
    origin: origin.start,
    write,
  };
  return { text: definitions.define(request).name, existsAtRuntime: false };
}

/** An alias that is just another name for the class serves as well, and keeps its import in use. */
function renamingAlias({ via }: Type, place: Place): Expr | undefined {
  const named = via?.module === place.module && dottedName(via.expr) ? evaluate(via.expr, place) : undefined;
  if (named?.kind !== "alias") return undefined;
  const { binding, target } = named.alias;
  // A `type` statement, `TypeAliasType(...)` and a string make objects of their own.
  const syntax = binding.module.source.syntaxOf(binding.statement);
  const isAssigned =
    syntax.kind === "assignment" && syntax.value !== undefined && dottedName(syntax.value) !== undefined;
  return isAssigned && target.kind === "instance" && target.cls.parameters.length === 0 ? via!.expr : undefined;
}

/** The module has been imported by then anyway, and has run to its end. */
function isSafeToImport(binding: Binding, { module, imports }: Lowering): boolean {
  const holder = binding.module;
  if (holder.origin === "stdlib")
    return holder.name === "builtins" || (holder.name === "typing" && binding.name.startsWith("Supports"));
  return (
    !holder.isStub &&
    isCertain([binding]) &&
    isImportedBy(module, imports.leading, holder) &&
    !importsBack(holder, module)
  );
}

function pathExpression([first, ...rest]: readonly string[]): Expr {
  const nowhere = { start: 0, end: 0 };
  return rest.reduce<Expr>((object, name) => ({ kind: "attribute", object, name, ...nowhere }), {
    kind: "name",
    id: first!,
    ...nowhere,
  });
}

/** `from` is another module that must be able to name it too. */
export function isNameable(type: Type, { lowering, place }: TypePrinter, from = place.module): boolean {
  const scopes = place.module.scopeAround(place.statement).chain;
  return partsOf(type).every((part) => {
    if (part.kind !== "instance") return true;
    const { enclosingFunction, module } = part.cls;
    if (enclosingFunction) return scopes.includes(enclosingFunction);
    return (
      lowering.project.mayImport(from, module) &&
      (module === place.module || lowering.imports.pathTo(module) !== undefined)
    );
  });
}
