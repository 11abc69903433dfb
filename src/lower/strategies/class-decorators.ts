// mypy ignores what a class decorator returns, so the members of `type[T & P]` are declared in the decorated class,
// for checkers only. Its bases and fields stay as they are.
import { classDefinedBy } from "../../analyze/binders.ts";
import { decoratedAmong, type Decoration } from "../../analyze/decorations.ts";
import { isProtocol } from "../../analyze/flatten.ts";
import { approximated } from "../../analyze/problem.ts";
import type { ClassDef } from "../../types/class.ts";
import { describeOperands } from "../../types/describe.ts";
import { membersOf, type Member } from "../../types/members.ts";
import { instance, intersectionOf, variablesIn, type Type } from "../../types/model.ts";
import { isWritable, typesOfShape } from "../../types/shape.ts";
import { substitute } from "../../types/substitute.ts";
import { castTo } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { writeMember } from "../members.ts";
import { Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { NO_VARIABLES } from "../type-parameters.ts";
import { witnessFor } from "../witness.ts";

export const classDecorators: Strategy = {
  rewrite(lowering, _uses, statements) {
    for (const target of decoratedAmong(statements, "class", lowering.module, lowering.survey)) {
      const cls = classDefinedBy(target)!;
      const present = new Set(membersOf(instance(cls)).keys());
      for (const { decoration } of target.decorators)
        if (decoration && decoration.callee.additions[0]!.target !== "method")
          addMembers(lowering, cls, decoration, present);
    }
  },
};

function addMembers(lowering: Lowering, cls: ClassDef, decoration: Decoration, present: Set<string>): void {
  const { callee, args, expr } = decoration;
  const { added, subject } = callee.additions[0]!;
  const speller = new Speller(lowering, decoration, expr);
  const own = cls.ownType;
  const operands = added.map((type) =>
    substitute(type, new Map(subject.kind === "variable" ? [[subject.variable, own]] : [])),
  );
  const isOpen = (types: readonly Type[]) =>
    variablesIn(types).some((variable) => variablesIn(added).includes(variable) && !cls.parameters.includes(variable));
  const witness = isOpen(operands) ? witnessFor(speller, callee, args, () => intersectionOf(added)) : "";
  const hasFixedMembers = cls.isProtocol || cls.isTypedDict || cls.isNamedTuple;
  if (!callee.isCertain || callee.isAmbiguous || !added.every(isProtocol) || witness === undefined || hasFixedMembers) {
    const lost = `\`${describeOperands(added)}\``;
    const message = `${lost} cannot be added to \`${cls.name}\` for checkers, so the class lacks it; no wrong program gets through`;
    return lowering.warn(expr, approximated(message, `inherit from ${lost}, or declare its members in the class`));
  }
  const members = operands
    .flatMap((type) => [...membersOf(type).values()])
    .filter(({ name }) => !present.has(name) && present.add(name));
  const inside = speller.insideClass([...present, ...cls.body!.candidates]);
  const lines = members.flatMap((member) =>
    isOpen(typesOfShape(member.shape())) ? borrowed(member, witness, speller) : declared(member, cls, inside),
  );
  const { statement } = cls.binding;
  const spot = { block: statement, index: statement.body!.length };
  const comment = `# Added by @${lowering.module.source.slice(expr.kind === "call" ? expr.callee : expr).replace(/\s+/g, " ")}`;
  if (lines.length > 0)
    lowering.layout.add(spot, {
      lines: [comment, ...lowering.definitions.forCheckers(spot, lines)],
      origin: expr.start,
    });
}

function declared({ name, shape: shapeOf }: Member, cls: ClassDef, speller: Speller): string[] {
  const shape = shapeOf();
  const isField = shape.kind === "attribute" && !shape.qualifiers.includes("ClassVar");
  if (!isField) return writeMember(name, shape, speller, NO_VARIABLES);
  // With an annotation, a dataclass or a model would take it for a field; without one, an enum for a member.
  if (cls.isEnum || !isWritable(shape))
    return writeMember(
      name,
      { kind: "property", qualifiers: isWritable(shape) ? ["setter"] : [], type: shape.type },
      speller,
      NO_VARIABLES,
    );
  return [`${name} = ${castTo(speller, speller.inString(shape.type), "...")}`];
}

/** A member whose type depends on the decorator's arguments takes it from the witness. */
function borrowed({ name, shape }: Member, witness: string, { lowering, place }: Speller): string[] {
  const value = `${witness}.${name}`;
  return [
    `${name} = ${shape().kind === "method" ? `${lowering.imports.builtin("staticmethod", place)}(${value})` : value}`,
  ];
}
