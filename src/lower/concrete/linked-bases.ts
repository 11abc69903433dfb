// A class that fits a stored `A & B`, and that its union cannot name, gets a base that is a member of the union.
// At run time that base is the one that the user wrote. Only checkers need it, so output that is to be run lacks it.
import type { Link, LinkedClass } from "../../analyze/project/subclass-links.ts";
import { classDefinedBy } from "../../analyze/signatures/binders.ts";
import { expand } from "../../types/alias.ts";
import type { ClassDef } from "../../types/class.ts";
import { describe, describeOperands } from "../../types/describe.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import { hasNoTypeVariables, someType } from "../../types/model.ts";
import type { Shape } from "../../types/shape.ts";
import { writeMember } from "../generate/members.ts";
import { printSubclass } from "../generate/nominal.ts";
import type { Strategy } from "../print/strategy.ts";
import { NO_VARIABLES } from "../print/type-parameters.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { privateName } from "../state/names.ts";
import { indented } from "../text/layout.ts";
import { pointBefore } from "../text/placement.ts";
import { suppression } from "../text/suppressions.ts";

export const linkedBases: Strategy = {
  rewriteOtherType(type, position, printer) {
    const {
      lowering,
      options: { site },
    } = printer;
    const cls = site?.role === "base" && lowering.settings.target === "check" ? classDefinedBy(site) : undefined;
    const linked = cls && lowering.project.links.classes.get(cls);
    const base = linked && expand(type);
    // An operand of an intersection in the list is a base too, but a type argument is none.
    if (
      base?.kind !== "instance" ||
      base.cls !== linked!.base.cls ||
      (type !== site!.type && expand(site!.type).kind === "instance")
    )
      return undefined;
    return () =>
      defineBase(cls!, linked!, printer.printUnchanged(type, position), printer.derive({ isForCheckers: true }));
  },
};

function defineBase(
  cls: ClassDef,
  { links, base, keepsBase }: LinkedClass,
  written: string,
  printer: TypePrinter,
): string {
  const { definitions, names } = printer.lowering;
  const point = pointBefore(cls.binding);
  const write = (name: string) => {
    names.display(name, () => describe(base));
    const bases = [
      ...(keepsBase ? [written] : []),
      ...links.map(({ conjunction, order }) => printSubclass(conjunction, printer, order)),
    ];
    const body = redeclaredMembers(cls, links).flatMap(([member, shape]) =>
      writeMember(member, shape, printer, NO_VARIABLES).map((line) => line + suppression(shape.kind)),
    );
    const header = `class ${name}(${bases.join(", ")}):${body.length > 0 ? "" : " ..."}${suppression("bases")}`;
    const titles = links.map(({ order }) => describeOperands(order)).join(" and ");
    return [
      `# Lets a ${cls.name} be stored as ${titles}`,
      ...definitions.forCheckers(point, [header, ...indented(body)], () => [`${name} = ${written}`]),
    ];
  };
  return definitions.define({
    key: `base ${cls.id}`,
    stem: `${privateName(cls.name)}Base`,
    point,
    origin: printer.origin.start,
    write,
  }).name;
}

/** An attribute may meet a protocol's property, but pyright does not let it override one. */
function redeclaredMembers(cls: ClassDef, links: readonly Link[]): [string, Shape][] {
  const protocols = links.flatMap(({ order }) => order).filter((type) => !cls.isSubclassOf(type.cls));
  const members = protocols
    .flatMap((type) => [...membersOf(type).values()])
    .flatMap(({ name, shape }): [string, Shape][] => {
      const [own, wanted] = [memberNamed(cls.ownType, name)?.shape(), shape()];
      if (!own || own.kind === "method" || wanted.kind === "method" || own.kind === wanted.kind) return [];
      const isPlain = hasNoTypeVariables(own.type) && !someType(own.type, ({ kind }) => kind === "unknown");
      return [[name, { ...own, type: isPlain ? own.type : wanted.type }]];
    });
  return [...new Map(members)];
}
