// What a name means at a place: Python's scoping, then imports, followed to a definition.
import { Cache, memoized } from "../memo.ts";
import { dottedName, isConstant, type Expr } from "../syntax/ast.ts";
import { childOf, clausesOf, type Statement } from "../syntax/statement.ts";
import { isHiddenFromCheckers } from "./conditions.ts";
import { isExported } from "./exports.ts";
import type { Package } from "./loader.ts";
import { isMarkerPackage, markerNamed, type Marker } from "./markers.ts";
import type { Module, Place } from "./module.ts";
import type { Binding, Scope } from "./scope.ts";

export type Meaning =
  | Marker
  | { kind: "module"; package: Package }
  /** A construct of `typing` that its stub cannot define, such as `Union`. */
  | { kind: "special"; name: string }
  | { kind: "definition"; binding: Binding }
  /** `module` is set when an import found nothing; attributes of it may still be markers. */
  | { kind: "missing"; reason: () => string; module?: string }
  | { kind: "value" };

const TYPING_MODULES = new Set(["typing", "typing_extensions"]);
const SPECIAL_NAMES = new Set(
  `Annotated Any Callable ClassVar Concatenate Final Generic Literal LiteralString NamedTuple Never NewType NoReturn
   NotRequired Optional ParamSpec Protocol ReadOnly Required Self TYPE_CHECKING TypeAlias TypeAliasType TypedDict
   TypeForm TypeGuard TypeIs TypeVar TypeVarTuple Union Unpack assert_type cast overload runtime_checkable
   List Dict Set FrozenSet Tuple Type DefaultDict OrderedDict Counter Deque ChainMap`.split(/\s+/),
);
const VALUE: Meaning = { kind: "value" };
const PLAIN_RENAME = /[\w\u0080-\uffff]+[ \t]*=[ \t]*[A-Za-z_\u0080-\uffff][\w.\u0080-\uffff]*$/;

const meanings = new WeakMap<Binding, Meaning>();
const inProgress = new Set<Binding>();
const starsInProgress = new Set<Statement>();
const starBindings = new Cache<Scope, string, Binding>();

export function resolve(expr: Expr, place: Place): Meaning {
  if (expr.kind === "name") return resolveName(expr.id, place);
  return expr.kind === "attribute" ? attributeOf(resolve(expr.object, place), expr.name, place.module) : VALUE;
}

export function resolvePath([root, ...attributes]: readonly string[], place: Place): Meaning {
  return attributes.reduce((holder, name) => attributeOf(holder, name, place.module), resolveName(root!, place));
}

export function resolveName(name: string, place: Place): Meaning {
  const { module } = place;
  const bindings = visibleBindings(name, place);
  if (bindings.length > 0) return firstMeaning(bindings);
  const marker = markerNamed("", name, module.loader.settings);
  return marker ?? builtin(name, module) ?? { kind: "missing", reason: () => unboundReason(name, module) };
}

export const specialName = (meaning: Meaning): string | undefined =>
  meaning.kind === "special" ? meaning.name : undefined;

/** Such as `builtins.isinstance`. */
export const qualifiedName = (meaning: Meaning): string | undefined =>
  meaning.kind === "definition" ? `${meaning.binding.module.name}.${meaning.binding.name}` : undefined;

/** The bindings that a name may refer to at a place, likeliest first; none for a builtin. */
export function visibleBindings(name: string, { module, statement }: Place): Binding[] {
  const innermost = module.scopeAround(statement);
  let from: Statement | undefined = statement;
  let holder = statement;
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    for (const parameter of scope.typeParametersOf(holder)) if (parameter.name === name) return [parameter];
    const declaration = scope.kind === "function" ? scope.declarationOf(name) : undefined;
    if (declaration === "global") return lookUp(name, module.scope);
    const bindings = declaration || (scope.kind === "class" && scope !== innermost) ? [] : lookUp(name, scope, from);
    if (bindings.length > 0) return bindings;
    holder = scope.owner;
    // A function's body runs later, when the scopes around it are complete.
    from = scope.kind === "function" ? undefined : from && holder;
  }
  return [];
}

/** A name's bindings in one scope, likeliest first, as seen from a statement there or else from the scope's end. */
export function lookUp(name: string, scope: Scope, from?: Statement): Binding[] {
  const bindings = scope.bindingsOf(name);
  const isPlain = bindings.length < 2 && scope.kind !== "class" && scope.starImports.length === 0;
  return isPlain ? bindings : chooseAmong(bindings, name, scope, from);
}

function chooseAmong(own: Binding[], name: string, scope: Scope, from: Statement | undefined): Binding[] {
  const isEarlier = (binding: Binding) => !from || binding.statement.start < from.start;
  let bindings = own;
  // A star import matters unless a plain statement binds the name after it.
  const lastStar = scope.starImports.at(-1);
  const hides = (binding: Binding) =>
    binding.statement.parent === scope.owner && binding.statement.start > lastStar!.start && isEarlier(binding);
  if (lastStar && !bindings.some(hides)) bindings = [...bindings, ...starImportsOf(name, scope)];
  if (scope.kind === "class")
    bindings = bindings.filter((binding) => isEarlier(binding) || binding.kind === "class" || binding.kind === "alias");
  if (bindings.length < 2) return bindings;
  if (bindings === own && areUnconditional(own)) {
    const earlier = own.findLastIndex(isEarlier) + 1;
    return own.slice(0, earlier).reverse().concat(own.slice(earlier));
  }
  const doubt = (binding: Binding): number =>
    Number(from !== undefined && isInOtherBranch(binding.statement, from)) * 8 +
    Number(isHiddenFromCheckers(binding) && !(from && childOf(binding.statement.parent!, from))) * 4 +
    Number(binding.statement.parent?.kind === "except") * 2 +
    Number(!isEarlier(binding));
  const distance = (binding: Binding) => (isEarlier(binding) ? -binding.statement.start : binding.statement.start);
  const ranked = bindings.map((binding) => ({ binding, doubt: doubt(binding), distance: distance(binding) }));
  return ranked.sort((a, b) => a.doubt - b.doubt || a.distance - b.distance).map(({ binding }) => binding);
}

/** Then only their order counts. Unrolled code may bind one name thousands of times. */
const areUnconditional = memoized((bindings: Binding[]): boolean => {
  const isUnderCondition = ({ parent }: Statement): boolean =>
    parent !== undefined && (["if", "elif", "else", "except"].includes(parent.kind) || isUnderCondition(parent));
  const isPlain = ({ statement }: Binding, index: number) =>
    !isUnderCondition(statement) && statement !== bindings[index - 1]?.statement;
  return bindings.every(isPlain);
});

function isInOtherBranch(statement: Statement, from: Statement): boolean {
  for (let clause = statement.parent; clause; clause = clause.parent) {
    const clauses = ["if", "elif", "else"].includes(clause.kind) ? clausesOf(clause) : [];
    if (clauses[0]?.kind === "if" && clauses.some((other) => other !== clause && childOf(other, from))) return true;
  }
  return false;
}

function starImportsOf(name: string, scope: Scope): Binding[] {
  const { module } = scope;
  const known = starBindings.of(scope);
  return scope.starImports.flatMap((statement) => {
    const key = `${statement.start} ${name}`;
    const syntax = module.source.syntaxOf(statement);
    if (known.has(key) || syntax.kind !== "import" || starsInProgress.has(statement)) return known.get(key) ?? [];
    starsInProgress.add(statement);
    let meaning: Meaning | undefined;
    try {
      meaning = starredMeaning(name, syntax.from!, module);
    } finally {
      starsInProgress.delete(statement);
    }
    if (!meaning || meaning.kind === "missing") return [];
    const imported = { ...syntax.names[0]!, name };
    const binding: Binding = { kind: "import", name, statement, module, scope, from: syntax.from, imported };
    known.set(key, binding);
    return [binding];
  });
}

function starredMeaning(name: string, from: string, importer: Module): Meaning | undefined {
  const holder = importModule(from, importer);
  const module = holder.kind === "module" ? holder.package.module : undefined;
  return !module || isExported(module, name) ? attributeOf(holder, name, importer) : undefined;
}

function firstMeaning(bindings: Binding[]): Meaning {
  for (const binding of bindings) {
    const meaning = meaningOf(binding);
    if (meaning.kind !== "missing") return meaning;
    // The fallback of a failed import, such as `None`, says nothing of the type.
    if (bindings.every((other) => other === binding || other.kind === "assignment")) return meaning;
  }
  return meaningOf(bindings[0]!);
}

export function meaningOf(binding: Binding): Meaning {
  const known = meanings.get(binding);
  if (known) return known;
  if (inProgress.has(binding)) return { kind: "missing", reason: () => `\`${binding.name}\` is imported in a circle` };
  inProgress.add(binding);
  try {
    const meaning = follow(binding);
    if (meaning.kind !== "missing") meanings.set(binding, meaning);
    return meaning;
  } finally {
    inProgress.delete(binding);
  }
}

function follow(binding: Binding): Meaning {
  const { module, name, statement } = binding;
  const isGlobal = binding.scope.kind === "module";
  if (isGlobal && TYPING_MODULES.has(module.name) && SPECIAL_NAMES.has(name)) return { kind: "special", name };
  // A marker is one by its name, whatever the project binds that to, as in `from typing import Union as And`.
  const own = (isGlobal || binding.kind === "import") && markerNamed(module.name, name, module.loader.settings);
  if (own) return own;
  if (binding.kind === "import") {
    const { from, imported } = binding;
    if (from === undefined) return importModule(imported.alias ? imported.name : name, module);
    const marker = markerNamed(from, imported.name, module.loader.settings);
    return marker ?? attributeOf(importModule(from, module), imported.name, module);
  }
  if (binding.kind === "assignment" && PLAIN_RENAME.exec(module.source.slice(statement))?.index === 0) {
    const syntax = module.source.syntaxOf(statement);
    const renamed = syntax.kind === "assignment" && !isConstant(syntax.value, "None") && syntax.value;
    const meaning = renamed && dottedName(renamed) ? resolve(renamed, binding) : VALUE;
    const isType = meaning.kind === "definition" && ["class", "function"].includes(meaning.binding.kind);
    if (isType || meaning.kind === "marker" || meaning.kind === "special" || meaning.kind === "module") return meaning;
  }
  return { kind: "definition", binding };
}

function importModule(name: string, importer: Module): Meaning {
  const { loader } = importer;
  const found = isMarkerPackage(name) ? undefined : loader.import(name, importer);
  if (found) return { kind: "module", package: found };
  const where = () => (name.startsWith(".") ? "beside this file" : `in ${loader.describeSearch(importer)}`);
  return { kind: "missing", module: name, reason: () => `no module \`${name}\` was found ${where()}` };
}

export function attributeOf(holder: Meaning, name: string, user: Module): Meaning {
  const { loader } = user;
  if (holder.kind === "missing") {
    if (holder.module === undefined) return holder;
    return markerNamed(holder.module, name, loader.settings) ?? { ...holder, module: `${holder.module}.${name}` };
  }
  if (holder.kind === "definition" && holder.binding.kind === "class") {
    const { module, statement } = holder.binding;
    const bindings = lookUp(name, module.scopeIn(statement));
    return bindings.length > 0 ? firstMeaning(bindings) : VALUE;
  }
  if (holder.kind !== "module") return VALUE;
  const { module, name: moduleName } = holder.package;
  if (TYPING_MODULES.has(moduleName) && SPECIAL_NAMES.has(name)) return { kind: "special", name };
  const marker = markerNamed(moduleName, name, loader.settings);
  if (marker) return marker;
  const bindings = module ? lookUp(name, module.scope) : [];
  const meaning = bindings.length > 0 ? firstMeaning(bindings) : undefined;
  if (meaning && meaning.kind !== "missing") return meaning;
  const submodule = loader.submodule(holder.package, name, user);
  if (submodule) return { kind: "module", package: submodule };
  const broken = module?.source.scanError ? ", which has a syntax error," : "";
  return meaning ?? { kind: "missing", reason: () => `module \`${moduleName}\`${broken} defines no \`${name}\`` };
}

function builtin(name: string, user: Module): Meaning | undefined {
  const bindings = name.startsWith("_") ? [] : lookUp(name, user.loader.standard("builtins").scope);
  return bindings.length > 0 && bindings[0]!.kind !== "import" ? firstMeaning(bindings) : undefined;
}

function unboundReason(name: string, module: Module): string {
  const stars = module.scope.starImports.length > 0 ? ", not even by a star import" : "";
  return `\`${name}\` is neither defined nor imported here${stars}`;
}
