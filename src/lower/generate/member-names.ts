// mypy lets one protocol into another only if it names all of that one's members, and a class among its bases does
// not count. So a last base names those members of the classes that some protocol may ask for. It hides none of them.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { ancestorsOf } from "../../types/class.ts";
import { memberNamed } from "../../types/members.ts";
import { form, type Type } from "../../types/model.ts";
import { defineHelper, type Helper } from "../print/helpers.ts";
import type { Lowering } from "../print/lowering.ts";
import { NO_VARIABLES } from "../print/type-parameters.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { indented } from "../text/layout.ts";
import { suppression } from "../text/suppressions.ts";
import { checkerConditions, DEAD_FOR_PYRIGHT, servesCheckers } from "./checker-conditions.ts";
import { classStem } from "./class-names.ts";
import { writeMember } from "./members.ts";
import { classMember, markOf } from "./parameter-protocol.ts";

const special = (names: string): string[] => names.split(/\s+/).map((name) => `__${name}__`);

/** The members of the standard library's protocols. */
const STANDARD_MEMBERS = [
  ..."aclose close fileno flush get items keys read readinto readline seek tell write".split(" "),
  ...special(`abs add aenter aexit aiter anext await bool buffer bytes call ceil complex contains copy dataclass_fields
    deepcopy delitem divmod enter exit float floor fspath ge getitem gt hash index int iter le len lt mul next pow radd
    rdivmod replace reversed rmul round rsub setitem sub trunc`),
];

/** Empty if there is nothing to name. */
export function memberNamesBase(conjunction: Conjunction, declaresClass: boolean, user: TypePrinter): string[] {
  const { lowering } = user;
  const names = servesCheckers(lowering)
    ? [...namesToList(conjunction, lowering), ...(declaresClass ? [] : ["__class__"])]
    : [];
  if (names.length === 0) return [];
  const write: Helper["write"] = (name, printer, point) => {
    const { isMypy, isPyright } = checkerConditions(printer);
    const object = lowering.imports.builtin("object", printer.place);
    const declare = (member: string): string[] =>
      member === "__class__"
        ? writeMember(...classMember(form("Self"), printer), printer, NO_VARIABLES).map(
            (line) => line + suppression("property"),
          )
        : [`${member}: ${object}${suppression(member === "__hash__" && "attribute")}`];
    const members = names.flatMap(declare);
    const body = [`if not ${isPyright}:`, `\tif ${isMypy}:${DEAD_FOR_PYRIGHT}`, ...indented(indented(members))];
    return [
      "# Lets mypy match these members with other protocols",
      ...lowering.definitions.forCheckers(point, [`class ${name}(${printer.typing("Protocol")}):`, ...indented(body)]),
    ];
  };
  const stem = classStem("_Members_", "_Members_", conjunction.classes, user);
  return [defineHelper(user, { key: `members ${stem} ${names.join()}`, stem, write })];
}

function namesToList(conjunction: Conjunction, { project, module }: Lowering): string[] {
  const operands = concreteOperands(conjunction);
  const has = (name: string) => operands.some((type) => memberNamed(type, name));
  const ancestors = operands.flatMap((type): Type[] => (type.kind === "instance" ? ancestorsOf(type) : [type]));
  const isNamed = (name: string) => ancestors.some((type) => isProtocol(type) && memberNamed(type, name));
  const asked = project.protocolMembers(module).filter((names) => names.every(has));
  const inheritedMarks = ancestors.flatMap((type) =>
    type.kind === "instance" && project.isMarked(type) && !operands.includes(type) ? markOf(type)[0] : [],
  );
  const names = [...STANDARD_MEMBERS, ...asked.flat()].filter((name) => has(name) && !isNamed(name));
  return [...new Set([...names, ...inheritedMarks])].sort();
}
