// Which function, class or alias binds a type variable.
import { addTo } from "../../lists.ts";
import { memoized } from "../../memo.ts";
import type { Module, Place } from "../../resolve/module.ts";
import { someExpr, valuesOf } from "../../syntax/ast.ts";
import { childOf, type Statement } from "../../syntax/statement.ts";
import { isForm, mentions, partsOf, variablesIn, type Type } from "../../types/model.ts";
import type { TypeVariable } from "../../types/variable.ts";
import { spanOfOperand, type Finding } from "../meaning/problem.ts";
import { searchFor } from "../search/name-search.ts";
import { classDefinedBy, definitionsAround } from "./definitions.ts";
import { typeSitesIn, type TypeSite } from "./type-sites.ts";

/** The annotations of a function's parameters and result. */
export const signatureSites = (place: Place): TypeSite[] =>
  typeSitesIn(place).filter(({ role }) => role === "parameter" || role === "result");

export const resultSiteOf = (place: Place): TypeSite | undefined =>
  signatureSites(place).find(({ role }) => role === "result");

export function binderOf(variable: TypeVariable, { module, statement }: Place): Statement | undefined {
  if (variable.binding?.kind === "typeParameter") return variable.binding.statement;
  return definitionsAround(statement).find((definition, index, all) => {
    const place = { module, statement: definition };
    // A class's variables do not reach into a class that is nested in it.
    if (definition.kind === "class")
      return all[index + 1]?.kind !== "class" && classDefinedBy(place)?.parameters.includes(variable);
    return signatureSites(place).some(({ type }) => mentions(type, variable));
  });
}

/** Whether the variable can be named at a place. */
export function isInScope(variable: TypeVariable, place: Place): boolean {
  const binder = binderOf(variable, place);
  return binder !== undefined && (binder === place.statement || childOf(binder, place.statement) !== undefined);
}

export function checkBound(intersection: Type, site: TypeSite): Finding[] {
  if (["alias", "value", "type", "supertype"].includes(site.role)) return [];
  // A `Callable` annotation is generic in the variables that only it mentions.
  const isInCallable = (variable: TypeVariable) =>
    site.isAnnotation &&
    partsOf(site.type).some(
      (part) => isForm(part, "Callable") && partsOf(part).includes(intersection) && mentions(part, variable),
    );
  const unbound = variablesIn([intersection]).filter(
    (variable) => !binderOf(variable, site) && !isInCallable(variable),
  );
  return unbound.map((variable) => {
    const mention = partsOf(intersection).find((part) => part.kind === "variable" && part.variable === variable)!;
    return {
      rule: "unbound-type-variable",
      message: `no function, class or alias binds \`${variable.name}\` here`,
      labels: [{ span: spanOfOperand(mention), message: "stands for no type at this point" }],
      help:
        site.role === "declared-alias"
          ? `declare it after the alias's name, as in \`type Alias[${variable.name}] = ...\``
          : `make the enclosing function or class generic in \`${variable.name}\`, or name a concrete type`,
    };
  });
}

/** A method whose `self` has no annotation, and so can be given one. */
export function hasPlainReceiver({ module, statement }: Place): boolean {
  const syntax = module.source.syntaxOf(statement);
  const [first] = syntax.kind === "function" && syntax.name.id !== "__init__" ? syntax.parameters : [];
  const above = statement.parent?.body?.[statement.index - 1];
  const isOnClass = above?.kind === "decorator" && /classmethod|staticmethod/.test(module.source.slice(above));
  return first !== undefined && !first.annotation && !isOnClass;
}

const YIELD = searchFor("yield");

/** The statements that mention `yield`, by function. */
const mentionsOfYield = memoized((module: Module) => {
  const found = new Map<Statement, Statement[]>();
  for (const statement of YIELD.statementsIn(module.source)) {
    const { owner } = module.scopeAround(statement);
    addTo(found, owner, statement);
  }
  return found;
});

export function isGenerator({ module, statement }: Place): boolean {
  const yields = (inner: Statement) =>
    valuesOf(module.source.syntaxOf(inner)).some((expr) => someExpr(expr, ({ kind }) => kind === "yield"));
  return mentionsOfYield(module).get(statement)?.some(yields) ?? false;
}
