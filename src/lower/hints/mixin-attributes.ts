// mypy takes a mixin's first assignment to `self.name` for the declaration of an attribute of its own. Where the method
// says that its object is also of a class with that attribute, the mixin is given that class's declaration instead.
import { assignedTypeOf } from "../../analyze/inference/infer.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { searchFor } from "../../analyze/search/name-search.ts";
import { classAround } from "../../analyze/signatures/binders.ts";
import { conjunctionOf } from "../../analyze/signatures/occurrences.ts";
import { hostsOf, receiverOf } from "../../analyze/signatures/receivers.ts";
import type { TypeSite } from "../../analyze/signatures/type-sites.ts";
import { assignedNamesIn, firstAssignmentIn } from "../../resolve/instance-attributes.ts";
import { resolveName } from "../../resolve/names.ts";
import type { Statement } from "../../syntax/statement.ts";
import type { ClassDef } from "../../types/class.ts";
import { describeHead, describeOperands } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import { memberNamed, ownMemberNamed } from "../../types/members.ts";
import { someType, type Instance, type Type } from "../../types/model.ts";
import { isWritable } from "../../types/shape.ts";
import { appendToClass, writeAddedMember } from "../generate/members.ts";
import type { Lowering } from "../print/lowering.ts";
import { isNameable } from "../print/references.ts";
import { TypePrinter } from "../print/type-printer.ts";
import type { HintPass } from "./pass.ts";

export const mixinAttributes: HintPass = (lowering, sites) => {
  const { module } = lowering;
  for (const site of module.isStub ? [] : sites.filter(isIntersectedSelf)) {
    const [cls, hosts] = [classAround(site), hostsOf(site)];
    if (!cls?.body || hosts.length === 0) continue;
    const lines = [...new Set(assignedNamesIn(cls.body))].flatMap((name) => {
      const statement = firstAssignmentIn(cls.body!, name)!;
      if (module.scopeAround(statement).owner !== site.statement) return [];
      const syntax = module.source.syntaxOf(statement);
      const isImplied =
        syntax.kind === "assignment" &&
        !syntax.annotation &&
        ownMemberNamed(cls, name)?.span?.start === statement.start;
      const host = isImplied && hosts.find((type) => memberNamed(type, name));
      return host ? declareLikeHost(lowering, cls, host, name, statement) : [];
    });
    appendToClass(lowering, cls, `As in ${describeOperands(hosts)}`, lines, site.expr.start);
  }
};

const isIntersectedSelf = (site: TypeSite): boolean =>
  site.parameter?.name === "self" && Boolean(conjunctionOf(site.type, site.module) ?? receiverOf(site));

function declareLikeHost(
  lowering: Lowering,
  cls: ClassDef,
  host: Instance,
  name: string,
  assignment: Statement,
): string[] {
  const { module, statement } = cls.binding;
  const member = memberNamed(host, name)!;
  const shape = member.shape();
  if (shape.kind === "method") return [];
  const place = { module, statement: statement.body!.at(-1)! };
  const printer = new TypePrinter(lowering, place, assignment, { isForCheckers: true }).insideClass([
    name,
    ...cls.body!.candidates,
  ]);
  const type = shape.type.kind === "unknown" ? plainClassOf(assignedTypeOf(member, host, module)) : shape.type;
  const isExact = type && !someType(type, ({ kind }) => kind === "unknown") && areEqual(shape.settable ?? type, type);
  if (isExact && isNameable(type, printer) && !wouldHide(name, cls))
    return writeAddedMember(
      name,
      isWritable(shape) ? { kind: "attribute", qualifiers: [], type } : { ...shape, type },
      cls,
      printer,
    );
  const message = `mypy does not check \`self.${name}\` against \`${describeHead(host)}\` here, so a wrong value could get through`;
  lowering.warn(assignment, approximated(message, `annotate it with the same type, as in \`self.${name}: ... = ...\``));
  return [];
}

/** An attribute such as `date` would hide a type of that name from the class's annotations. */
const wouldHide = (name: string, { module, binding }: ClassDef): boolean =>
  resolveName(name, binding).kind !== "missing" &&
  searchFor(name)
    .statementsIn(module.source)
    .some((statement) => module.scopeAround(statement).owner === binding.statement);

/** Of any other type, checkers may infer another than protomerge does. */
const plainClassOf = (type: Type | undefined): Type | undefined =>
  type?.kind === "instance" && type.cls.parameters.length === 0 ? type : undefined;
