// What a binding declares for the type system: a class, a type variable, an alias, or nothing.
import type { Module, Place } from "../resolve/module.ts";
import { lookUp, meaningOf, resolve, specialName } from "../resolve/names.ts";
import type { Binding } from "../resolve/scope.ts";
import type { Call, Expr, VariableKind } from "../syntax/ast.ts";
import { isConstant, keywordArgument, positionalArguments, ungrouped } from "../syntax/ast.ts";
import { AliasDef } from "./alias.ts";
import { ClassDef } from "./class.ts";
import { evaluate } from "./evaluate.ts";
import { instance, isForm, variablesIn, type Instance, type Type } from "./model.ts";
import { CONTRAVARIANT, COVARIANT, INVARIANT, TypeVariable } from "./variable.ts";

export type Declaration = ClassDef | TypeVariable | AliasDef;

const declarations = new WeakMap<Binding, Declaration | undefined>();

/** Spares parsing the many assignments whose first characters show that they declare no type. */
const PLAIN_VALUE = /^[\w\u0080-\uffff]+\s*=\s*(?:[-~\d"'{[]|[\w.]+\((?!\s*(?:#|\w+\s*=|["'])))/;

export function declarationOf(binding: Binding): Declaration | undefined {
  const known = declarations.get(binding);
  if (known || declarations.has(binding)) return known;
  const declaration = declare(binding);
  declarations.set(binding, declaration);
  // The entry is made first, so that an alias that names itself ends.
  if (declaration instanceof AliasDef && isImplicitAlias(binding) && isValue(declaration.target))
    declarations.set(binding, undefined);
  return declarations.get(binding);
}

export function standardClass(user: Module, moduleName: string, name: string): ClassDef {
  const meaning = meaningOf(lookUp(name, user.loader.standard(moduleName).scope)[0]!);
  const declaration = meaning.kind === "definition" && declarationOf(meaning.binding);
  if (declaration instanceof ClassDef) return declaration;
  throw new Error(`the stubs of the standard library lack ${moduleName}.${name}`);
}

export const builtinInstance = (user: Module, name: string, args: readonly Type[] = []): Instance =>
  instance(standardClass(user, "builtins", name), args);

/** The PEP 695 parameters of a definition. */
export function typeParametersOf({ module, statement }: Place): TypeVariable[] {
  const bindings = module.scopeAround(statement).typeParametersOf(statement);
  return bindings.map((binding) => declarationOf(binding) as TypeVariable);
}

/** Whether what was read as a type is, in some operand, an ordinary value. */
export function isValue(type: Type): boolean {
  const isOperator = type.written?.expr.kind === "binary" || type.written?.expr.kind === "unary";
  if (type.kind === "form" && isOperator) return type.args.some(isValue);
  // `Colour["RED"]` looks up a member.
  if (type.kind === "instance" && type.args.length > 0) return type.cls.isEnum;
  return (type.kind === "unknown" && type.rule === "invalid-operand") || isForm(type, "[]", "...");
}

function isImplicitAlias({ module, statement }: Binding): boolean {
  const syntax = module.source.syntaxOf(statement);
  return syntax.kind === "assignment" && !syntax.annotation && syntax.value?.kind !== "call";
}

function declare(binding: Binding): Declaration | undefined {
  const { module, statement, scope, name } = binding;
  const typeOf = (expr: Expr) => evaluate(expr, binding);
  if (binding.kind === "class") return new ClassDef(binding);
  if (binding.kind === "typeParameter") {
    const { kind, bound, default: fallback } = binding.parameter;
    const limits = () => ({
      ...(bound?.kind === "tuple" ? { constraints: bound.items.map(typeOf) } : { bound: bound && typeOf(bound) }),
      default: fallback && typeOf(fallback),
    });
    return new TypeVariable(name, kind, limits, undefined, binding);
  }
  if (binding.kind !== "alias" && (binding.kind !== "assignment" || PLAIN_VALUE.test(module.source.slice(statement))))
    return undefined;
  const syntax = module.source.syntaxOf(statement);
  if (syntax.kind === "alias") return new AliasDef(binding, () => typeOf(syntax.value), typeParametersOf(binding));
  if (syntax.kind !== "assignment" || !syntax.value) return undefined;
  const value = ungrouped(syntax.value);
  if (value.kind === "call") return declareByCall(binding, value);
  const isAlias = syntax.annotation
    ? isForm(typeOf(syntax.annotation), "TypeAlias")
    : value.kind !== "constant" &&
      value.kind !== "string" &&
      (scope.kind !== "function" || scope.bindingsOf(name).length === 1);
  return isAlias ? new AliasDef(binding, () => typeOf(value)) : undefined;
}

function declareByCall(binding: Binding, call: Call): Declaration | undefined {
  const factory = specialName(resolve(call.callee, binding));
  const typeOf = (expr: Expr | undefined) => expr && evaluate(expr, binding);
  const keyword = (name: string) => keywordArgument(call.args, name);
  const [, ...rest] = positionalArguments(call.args);
  switch (factory) {
    case "TypeVar":
    case "ParamSpec":
    case "TypeVarTuple": {
      const isSet = (name: string) => isConstant(keyword(name), "True");
      const variance = isSet("covariant") ? COVARIANT : isSet("contravariant") ? CONTRAVARIANT : INVARIANT;
      const limits = () => ({
        bound: isConstant(keyword("bound"), "None") ? undefined : typeOf(keyword("bound")),
        constraints: rest.length > 0 ? rest.map((expr) => typeOf(expr)!) : undefined,
        default: typeOf(keyword("default")),
      });
      const kind: VariableKind = factory;
      return new TypeVariable(binding.name, kind, limits, isSet("infer_variance") ? undefined : variance, binding);
    }
    case "TypeAliasType": {
      const [value, listed] = [rest[0] ?? keyword("value"), keyword("type_params")];
      const parameters = listed && "items" in listed ? variablesIn(listed.items.map((item) => typeOf(item)!)) : [];
      return value && new AliasDef(binding, () => typeOf(value)!, parameters);
    }
    case "NewType":
    case "TypedDict":
    case "NamedTuple":
      return new ClassDef(binding, { factory, call });
    default:
      return undefined;
  }
}
