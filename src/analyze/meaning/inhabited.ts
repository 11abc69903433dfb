// Types that no value can have.
import type { Module } from "../../resolve/module.ts";
import { decoratorsOf } from "../../syntax/statement.ts";
import { ancestorsOf, type ClassDef } from "../../types/class.ts";
import { standardClass } from "../../types/declarations.ts";
import { quoted } from "../../types/describe.ts";
import { membersOf } from "../../types/members.ts";
import {
  ANY,
  instance,
  isClass,
  isClassObject,
  isForm,
  isLiteral,
  type Instance,
  type Type,
} from "../../types/model.ts";
import { findMember, isSubtype, widen, type Verdict } from "../../types/subtype.ts";
import { alignItems, isTuple, itemsOf } from "../../types/tuples.ts";
import { INVARIANT } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { isProtocol, isTypedDict } from "./flatten.ts";
import { narrowShape } from "./merge.ts";
import { approximated, spanOfOperand, type Finding } from "./problem.ts";

const HELP = "remove one of the operands, or write `|` if a value may be either";

/** No class can inherit from it, so it must be each of the other operands already. */
export function isFinal(type: Type): boolean {
  if (type.kind !== "instance") return isLiteral(type) || isForm(type, "None");
  const { cls } = type;
  if (cls.isProtocol || cls.isTypedDict) return false;
  const isMember = (name: string) => !name.startsWith("_") && cls.body!.bindingsOf(name)[0]?.kind === "assignment";
  return (
    cls.decorators.includes("final") ||
    (cls.isEnum && cls.module.origin !== "stdlib" && Boolean(cls.body?.candidates.some(isMember)))
  );
}

/** It has subtypes, but no class statement can name it as a base. */
export const isUninheritable = (type: Type): boolean => isForm(type, "TypeForm") || isClassObject(type);

export const isNewType = (type: Type): boolean =>
  type.kind === "instance" && type.cls.functional?.factory === "NewType";

export const isFunctionType = (type: Type): boolean => isClass(type, "types.FunctionType");

/** Whether some values of a final type, though not all, are `other` too: by a `NewType`, an argument or a member. */
export function canNarrow(final: Type, other: Type): boolean {
  if (other.kind === "instance" && isNewType(other))
    return (
      !isForm(final, "None") && isSubtype(final, other.cls.ancestors.find((type) => !isNewType(type)) ?? other) === true
    );
  if (final.kind !== "instance") return false;
  const variances = varianceOfArguments(final);
  const open = final.args.map((part, index) => (variances[index] === INVARIANT ? part : ANY));
  if (open.includes(ANY) && isSubtype({ ...final, args: open }, other) !== false) return true;
  if (!isProtocol(other)) return false;
  const pairs = [...membersOf(other).values()].map(
    ({ name, shape }) => [findMember(final, name)?.shape(), shape()] as const,
  );
  const narrowed = pairs.map(([own, wanted]) => own && narrowShape(own, wanted));
  return narrowed.every(Boolean) && narrowed.some((shape, index) => shape !== pairs[index]![0]);
}

/** Why `other` is dropped beside an operand that cannot be combined with it, and does not imply it. */
export function checkAbsorbed(kept: Type, other: Type, user: Module): Finding | undefined {
  const isDictionary = isTypedDict(kept);
  const verdict = isDictionary ? dictionaryIs(other, user) : isSubtype(kept, other);
  if (verdict && isDictionary) return undefined;
  if (verdict !== false || !(isDictionary || isFinal(kept)))
    return approximated(
      `no class can combine ${quoted(kept)} with ${quoted(other)}, so ${quoted(other)} is dropped, and a value that is not one could get through`,
      `check for ${quoted(other)} where the value is used`,
    );
  const own = widen(kept, user);
  const lacking =
    own.kind === "instance" && isProtocol(other)
      ? [...membersOf(other).keys()].find((name) => !findMember(own, name))
      : undefined;
  const reason = lacking ? `has no \`${lacking}\`` : `is no ${quoted(other)}`;
  return {
    rule: "uninhabited",
    message: `no value is both ${quoted(kept)} and ${quoted(other)}`,
    labels: [
      {
        span: kept.kind === "instance" ? kept.cls.span : spanOfOperand(kept),
        message: `can have no subclass, and ${reason}`,
      },
    ],
    help: HELP,
  };
}

function dictionaryIs(other: Type, user: Module): Verdict {
  const builtin = (name: string) => instance(standardClass(user, "builtins", name));
  if (isSubtype({ ...builtin("dict"), args: [ANY, ANY] }, other) === false) return false;
  const mapping = instance(standardClass(user, "typing", "Mapping"), [builtin("str"), builtin("object")]);
  return isSubtype(mapping, other) || undefined;
}

/** Two classes cannot both be inherited when each has its own layout in memory. */
export function checkLayouts(classes: readonly Instance[]): Finding | undefined {
  if (classes.length < 2) return undefined;
  const layouts = classes.flatMap((type) => {
    const solid = type.cls.ancestors.find(({ cls }) => hasOwnLayout(cls))?.cls;
    return solid ? [{ type, solid }] : [];
  });
  for (const a of layouts) {
    const b = layouts.find(({ solid }) => !solid.isSubclassOf(a.solid) && !a.solid.isSubclassOf(solid));
    if (!b) continue;
    return {
      rule: "uninhabited",
      message: `no value is both ${quoted(a.type)} and ${quoted(b.type)}: no class can inherit from both`,
      labels: [a, b].map(({ solid }) => ({
        span: solid.span,
        message: `\`${solid.name}\` has its own layout in memory`,
      })),
      help: HELP,
    };
  }
  return undefined;
}

/** Two tuples that allow no common length. */
export function checkLengths(classes: readonly Instance[]): Finding | undefined {
  const tuples = classes.flatMap((type) => {
    const base = ancestorsOf(type).find(isTuple);
    const items = base && itemsOf(base);
    return items ? [{ type, items }] : [];
  });
  for (const a of tuples) {
    const b = a.items.rest ? undefined : tuples.find(({ items }) => !alignItems(items, a.items));
    if (!b) continue;
    const message = `no value is both ${quoted(a.type)} and ${quoted(b.type)}: their lengths differ`;
    return { rule: "uninhabited", message, help: HELP };
  }
  return undefined;
}

function hasOwnLayout({ decorators, body, module, binding }: ClassDef): boolean {
  const [slots] = body?.bindingsOf("__slots__") ?? [];
  const slotNames = slots ? (module.source.slice(slots.statement).match(/(?<=["'])\w+(?=["'])/g) ?? []) : [];
  return (
    decorators.includes("disjoint_base") ||
    slotNames.some((name) => name !== "__dict__" && name !== "__weakref__") ||
    decoratorsOf(binding.statement).some((decorator) => /\bslots\s*=\s*True/.test(module.source.slice(decorator)))
  );
}
