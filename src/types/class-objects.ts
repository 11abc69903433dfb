// `InstanceOf[P]` is the type of the values whose class, as an object, is a `P`. No user writes it: it turns
// `type[X] & P` into `type[X & InstanceOf[P]]`, which is lowered like any other intersection inside `type[...]`.
import type { Member } from "./members.ts";
import { hasNoTypeVariables, NONE } from "./model.ts";
import type { Shape } from "./shape.ts";

/** What a class declares so that the class object has this member. */
export const asClassMember = (member: Member): Member => ({
  ...member,
  name: member.name === "__call__" ? "__init__" : member.name,
  shape: () => classShape(member.name, member.shape()),
});

function classShape(name: string, shape: Shape): Shape {
  if (shape.kind !== "method")
    return { kind: "attribute", qualifiers: hasNoTypeVariables(shape.type) ? ["ClassVar"] : [], type: shape.type };
  const signatures = shape.signatures.map(({ parameters, result }) => ({
    parameters,
    result: name === "__call__" ? NONE : result,
  }));
  const qualifiers = name === "__call__" ? [] : [...shape.qualifiers.filter((one) => one === "async"), "staticmethod"];
  return { ...shape, qualifiers, signatures };
}
