// The type of a name: declared, or given by all that is assigned to it.
import { surroundingsAt, type Place } from "../../resolve/module.ts";
import { resolve } from "../../resolve/names.ts";
import type { Binding } from "../../resolve/scope.ts";
import { childrenOf, isOperation, type Expr, type Loop, type Name, type Parameter } from "../../syntax/ast.ts";
import { contains } from "../../syntax/statement.ts";
import { expand } from "../../types/alias.ts";
import { ClassDef, decoratorNames } from "../../types/class.ts";
import { builtinInstance, declarationOf } from "../../types/declarations.ts";
import { ANY, ELLIPSIS, instance, isClass, isForm, type Type } from "../../types/model.ts";
import { classAround } from "../signatures/definitions.ts";
import { typeSitesIn } from "../signatures/type-sites.ts";
import { argumentAs } from "./arguments.ts";
import { resultOfMethod } from "./call-types.ts";
import { commonType, typeOf } from "./infer.ts";

const MAX_BINDINGS = 8;

/** The lambda or comprehension whose variable a name is. */
export const binderOfLocal = (name: Name, place: Place): Expr | undefined =>
  surroundingsAt(place)
    .ancestorsOf(name)
    .find(
      (outer) =>
        "locals" in outer &&
        outer.locals.includes(name.id) &&
        !(outer.kind === "comprehension" && contains(outer.loops[0]!.iterable, name)),
    );

export function typeOfName(name: Name, place: Place): Type | undefined {
  const binder = binderOfLocal(name, place);
  if (binder)
    return binder.kind === "comprehension"
      ? commonType(binder.loops.flatMap((loop) => typeInLoop(name.id, loop, place)))
      : undefined;
  const meaning = resolve(name, place);
  return meaning.kind === "definition" ? typeOfBinding(meaning.binding) : undefined;
}

/** Empty if the loop does not bind the name. */
function typeInLoop(name: string, { targets, iterable }: Loop, place: Place): (Type | undefined)[] {
  const target: Expr = targets.length === 1 ? targets[0]! : { kind: "tuple", items: targets, start: 0, end: 0 };
  return typeInTarget(name, target, () => argumentAs(typeOf(iterable, place), "Iterable", place.module));
}

function typeInTarget(name: string, target: Expr, whole: () => Type | undefined): (Type | undefined)[] {
  if (target.kind === "name") return target.id === name ? [whole()] : [];
  if (target.kind === "attribute" || target.kind === "subscript") return [];
  const items = childrenOf(target);
  return items.flatMap((item, index) =>
    typeInTarget(name, item, () => {
      const type = whole();
      if (target.kind === "group") return type;
      const isFixed =
        isClass(type, "builtins.tuple") && type!.args.length === items.length && !isForm(type!.args[1], "...");
      return isFixed && !items.some((one) => isOperation(one, "*")) ? type!.args[index] : undefined;
    }),
  );
}

/** The annotation that a variable or parameter has anywhere in its scope. */
export function declaredTypeOf({ scope, name }: Binding): Type | undefined {
  for (const binding of scope.bindingsOf(name).slice(0, MAX_BINDINGS)) {
    const syntax = binding.kind === "assignment" ? binding.module.source.syntaxOf(binding.statement) : undefined;
    const annotation =
      binding.kind === "parameter"
        ? binding.parameter()?.annotation
        : syntax?.kind === "assignment"
          ? syntax.annotation
          : undefined;
    const site = annotation && typeSitesIn(binding).find(({ expr }) => expr === annotation);
    if (!site) continue;
    const [type, kind] = [unqualified(site.type), site.parameter?.kind];
    if (kind === "args") return builtinInstance(binding.module, "tuple", [type, ELLIPSIS]);
    return kind === "kwargs"
      ? builtinInstance(binding.module, "dict", [builtinInstance(binding.module, "str"), type])
      : type;
  }
  return undefined;
}

export function unqualified(type: Type): Type {
  const top = expand(type);
  return isForm(top, "Final", "ClassVar") && top.args[0] ? unqualified(top.args[0]) : type;
}

export function typeOfBinding(binding: Binding): Type | undefined {
  const { module, scope, name } = binding;
  const declaration = declarationOf(binding);
  if (declaration instanceof ClassDef) return builtinInstance(module, "type", [instance(declaration)]);
  const declared = declaredTypeOf(binding);
  if (declared && !isForm(declared, "Final")) return declared;
  const bindings = scope.bindingsOf(name);
  return bindings.length > MAX_BINDINGS ? undefined : commonType(bindings.map(typeGivenBy));
}

function typeGivenBy(binding: Binding): Type | undefined {
  const { module, statement, name } = binding;
  const syntax = module.source.syntaxOf(statement);
  if (binding.kind === "parameter") return typeOfPlainParameter(binding, binding.parameter());
  if (syntax.kind === "plain" && statement.kind === "for") {
    const [iterable, ...more] = syntax.items.slice(syntax.targets.length);
    const isPlain = more.length === 0 && !/^async|,\s*:$/.test(module.source.slice(statement));
    return isPlain
      ? commonType(typeInLoop(name, { targets: syntax.targets, iterable: iterable! }, binding))
      : undefined;
  }
  const assigned =
    syntax.kind === "assignment" && syntax.value
      ? syntax.targets.flatMap((target) => typeInTarget(name, target, () => typeOf(syntax.value!, binding)))
      : [];
  const inline =
    binding.kind === "other"
      ? surroundingsAt(binding).expressions.flatMap((expr) => typeGivenInline(name, expr, binding))
      : [];
  return commonType([...assigned, ...inline]);
}

/** By `:=`, or by `as` in a `with`. */
function typeGivenInline(name: string, expr: Expr, place: Place): (Type | undefined)[] {
  if (expr.kind !== "binary") return [];
  if (expr.operator === ":=") return typeInTarget(name, expr.left, () => typeOf(expr.right, place));
  const isWith = expr.operator === "as" && place.module.source.startsWith("with", place.statement.start);
  return isWith
    ? typeInTarget(name, expr.right, () => resultOfMethod(typeOf(expr.left, place), "__enter__", [], place))
    : [];
}

function typeOfPlainParameter(binding: Binding, parameter: Parameter | undefined): Type | undefined {
  const { module } = binding;
  if (parameter?.kind === "args") return builtinInstance(module, "tuple", [ANY, ELLIPSIS]);
  if (parameter?.kind === "kwargs") return builtinInstance(module, "dict", [ANY, ANY]);
  const syntax = module.source.syntaxOf(binding.statement);
  const own =
    syntax.kind === "function" && syntax.parameters[0] === parameter ? classAround(binding)?.ownType : undefined;
  const decorators = own ? decoratorNames(binding) : [];
  if (!own || decorators.includes("staticmethod")) return undefined;
  return decorators.includes("classmethod") ? builtinInstance(module, "type", [own]) : own;
}
