// A class that a decorator adds becomes a base of the decorated class, for checkers only. It comes in through a name
// that at run time is the last base that the user wrote, or `object`, so the real bases stay as they are.
import { isTypedDict } from "../../analyze/meaning/flatten.ts";
import { isFinal, isNewType } from "../../analyze/meaning/inhabited.ts";
import { hasErrors, normalize } from "../../analyze/meaning/normalize.ts";
import { typeSitesIn } from "../../analyze/signatures/type-sites.ts";
import type { ClassSyntax } from "../../syntax/ast.ts";
import type { Span } from "../../syntax/statement.ts";
import { ancestorsOf, type ClassDef } from "../../types/class.ts";
import { describe, describeOperands } from "../../types/describe.ts";
import { linearize } from "../../types/linearize.ts";
import {
  hasNoTypeVariables,
  intersectionOf,
  isIntersection,
  someType,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { servesCheckers } from "../generate/checker-conditions.ts";
import type { Lowering } from "../print/lowering.ts";
import { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { pointBefore } from "../text/placement.ts";
import { suppression } from "../text/suppressions.ts";

export function canBeBase(type: Type, cls: ClassDef): type is Instance {
  if (type.kind !== "instance" || !hasNoTypeVariables(type) || [isFinal, isNewType, isTypedDict].some((is) => is(type)))
    return false;
  const isLater = type.cls.module === cls.module && type.cls.binding.statement.start >= cls.binding.statement.start;
  const bases = [...cls.bases, type];
  const fitsBases = !hasErrors(normalize(intersectionOf(bases), cls.module)) && linearize(bases.map(ancestorsOf));
  const { args, typeParameters } = syntaxOf(cls);
  // `object` cannot come before `Generic`.
  const hasPlace = lastPlainBase(cls) ?? (typeParameters.length === 0 && args.every(({ keyword }) => keyword));
  return !isLater && Boolean(fitsBases && hasPlace);
}

const syntaxOf = ({ module, binding }: ClassDef) => module.source.syntaxOf(binding.statement) as ClassSyntax;

/** The last base that another name can stand for. */
const lastPlainBase = (cls: ClassDef) =>
  typeSitesIn(cls.binding).findLast(
    ({ role, type }) =>
      role === "base" && type.kind === "instance" && hasNoTypeVariables(type) && !someType(type, isIntersection),
  );

export function addBases(lowering: Lowering, cls: ClassDef, added: readonly Type[], origin: Span): void {
  if (!servesCheckers(lowering)) return;
  const { module, definitions, edits, names } = lowering;
  const printer = new TypePrinter(lowering, cls.binding, origin, { isForCheckers: true });
  const base = lastPlainBase(cls);
  const written = base ? module.source.slice(base.expr) : lowering.imports.builtin("object", cls.binding);
  const point = pointBefore(cls.binding);
  const write = (name: string) => {
    names.display(name, () => describeOperands([...(base ? [base.type] : []), ...added]));
    const bases = [...(base && cls.bases.length > 0 ? [written] : []), ...added.map((type) => printer.print(type))];
    const header = `class ${name}(${bases.join(", ")}): ...${suppression("bases")}`;
    return [
      `# Makes ${cls.name} a subclass of ${added.map(describe).join(" and ")}, as its decorator says`,
      ...definitions.forCheckers(point, [header], () => [`${name} = ${written}`]),
    ];
  };
  const stem = `${privateName(cls.name)}Base`;
  const { name } = definitions.define({ key: `base ${cls.id}`, stem, point, origin: origin.start, write });
  const { argumentList, args, name: className } = syntaxOf(cls);
  if (base) edits.replace(base.expr, name);
  else if (argumentList) edits.insert(argumentList.start + 1, args.length > 0 ? `${name}, ` : name, origin.start);
  else edits.insert(className.end, `(${name})`, origin.start);
}
