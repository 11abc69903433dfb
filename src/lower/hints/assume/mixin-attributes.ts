// mypy takes a mixin's first assignment to `self.name` for the declaration of an attribute of its own. Where the method
// says that its object is also of a class with that attribute, the mixin is given that class's declaration instead.
import { assignedTypeOf, commonType, typeOf } from "../../../analyze/inference/infer.ts";
import { approximated } from "../../../analyze/meaning/problem.ts";
import { searchFor } from "../../../analyze/search/name-search.ts";
import { signatureSites } from "../../../analyze/signatures/binders.ts";
import { classAround } from "../../../analyze/signatures/definitions.ts";
import { conjunctionOf } from "../../../analyze/signatures/operands.ts";
import { hostsOf, receiverOf } from "../../../analyze/signatures/receivers.ts";
import type { TypeSite } from "../../../analyze/signatures/type-sites.ts";
import { assignedNamesIn, assignmentsIn } from "../../../resolve/instance-attributes.ts";
import { resolveName } from "../../../resolve/names.ts";
import type { Statement } from "../../../syntax/statement.ts";
import type { ClassDef } from "../../../types/class.ts";
import { describeHead, describeOperands } from "../../../types/describe.ts";
import { areEqual } from "../../../types/equality.ts";
import { memberNamed, ownMemberNamed, type Member } from "../../../types/members.ts";
import { someType, type Instance, type Type } from "../../../types/model.ts";
import { isWritable } from "../../../types/shape.ts";
import { appendToClass, writeAddedMember } from "../../generate/members.ts";
import type { Lowering } from "../../print/lowering.ts";
import { isNameable } from "../../print/references.ts";
import { TypePrinter } from "../../print/type-printer.ts";
import type { HintPass } from "../pass.ts";

export const mixinAttributes: HintPass = (lowering, sites) => {
  const { module } = lowering;
  for (const site of module.isStub ? [] : sites.filter(isIntersectedSelf)) {
    const [cls, hosts] = [classAround(site), hostsOf(site)];
    if (!cls?.body || hosts.length === 0) continue;
    const lines = [...new Set(assignedNamesIn(cls.body))].flatMap((name) => {
      const assignments = assignmentsIn(cls.body!, name);
      const statement = assignments[0]!;
      if (module.scopeAround(statement).owner !== site.statement) return [];
      const syntax = module.source.syntaxOf(statement);
      const isImplied =
        syntax.kind === "assignment" &&
        !syntax.annotation &&
        ownMemberNamed(cls, name)?.span?.start === statement.start;
      const host = isImplied && hosts.find((type) => memberNamed(type, name));
      if (isImplied && !host) warnOfMixedValues(lowering, assignments, name);
      return host ? declareLikeHost(lowering, cls, host, name, statement) : [];
    });
    appendToClass(lowering, cls, `As in ${describeOperands(hosts)}`, lines, site.expr.start);
  }
};

const isIntersectedSelf = (site: TypeSite): boolean =>
  site.parameter?.name === "self" && Boolean(conjunctionOf(site.type, site.module) ?? receiverOf(site));

/** Where `self` is not just of its class, pyright does not join the types of an attribute's values. */
function warnOfMixedValues(lowering: Lowering, assignments: readonly Statement[], name: string): void {
  const { module } = lowering;
  const typeAssignedBy = (statement: Statement) => {
    const syntax = module.source.syntaxOf(statement);
    return syntax.kind === "assignment" && syntax.value ? typeOf(syntax.value, { module, statement }) : undefined;
  };
  if (assignments.length < 2 || commonType(assignments.map(typeAssignedBy))) return;
  const message = `pyright takes the type of \`self.${name}\` from just one of its assignments, so it may refuse a correct value or let a wrong use through`;
  lowering.warn(assignments[0]!, approximated(message, `annotate it, as in \`self.${name}: ... = ...\``));
}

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
  const canWrite = (part: Type) => !someType(part, ({ kind }) => kind === "unknown") && isNameable(part, printer);
  if (type && [type, shape.settable ?? type].every(canWrite) && !wouldHide(name, cls)) {
    const isPlain = isWritable(shape) && areEqual(shape.settable ?? type, type);
    const settableName = isPlain ? undefined : setterParameterOf(member);
    return writeAddedMember(
      name,
      isPlain ? { kind: "attribute", qualifiers: [], type } : { ...shape, type, settableName },
      cls,
      printer,
    );
  }
  const message = `mypy does not check \`self.${name}\` against \`${describeHead(host)}\` here, so it may let a wrong value through, or refuse a correct use of the attribute`;
  lowering.warn(assignment, approximated(message, `annotate it with the same type, as in \`self.${name}: ... = ...\``));
  return [];
}

/** pyright wants an override to keep its name. */
function setterParameterOf({ owner, name }: Member): string | undefined {
  const accessors = owner?.body?.bindingsOf(name) ?? [];
  const sites = accessors.flatMap((binding) => (binding.kind === "function" ? signatureSites(binding) : []));
  return sites.find(({ parameter }) => parameter && parameter.name !== "self")?.parameter?.name;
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
