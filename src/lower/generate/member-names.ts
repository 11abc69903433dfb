// mypy lets one protocol into another only if it names all of that one's members, and a class among its bases does
// not count. So a last base names those members of the classes that some protocol may ask for. It hides none of them.
import { concreteOperands, type Conjunction } from "../../analyze/meaning/conjunction.ts";
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { subclassesBeside } from "../../analyze/project/hierarchy.ts";
import { isHiddenFromCheckers } from "../../resolve/conditions.ts";
import type { Binding } from "../../resolve/scope.ts";
import { ancestorsOf, viewAs } from "../../types/class.ts";
import { memberNamed, membersOf, type Member } from "../../types/members.ts";
import { form, type Instance, type Type } from "../../types/model.ts";
import { satisfies } from "../../types/subtype.ts";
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
    deepcopy delitem divmod enter exit float floor fspath ge getitem gt index int iter le len lt mul next pow radd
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
    // No operand need declare these two, so their types count.
    const declare = (member: string): string[] => {
      if (member === "__hash__")
        return [`def __hash__(self) -> ${lowering.imports.builtin("int", printer.place)}: ...${suppression("method")}`];
      if (member !== "__class__") return [`${member}: ${object}`];
      const lines = writeMember(...classMember(form("Self"), printer), printer, NO_VARIABLES);
      return lines.map((line) => line + suppression("property"));
    };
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

function namesToList(conjunction: Conjunction, lowering: Lowering): string[] {
  const { project } = lowering;
  const operands = concreteOperands(conjunction);
  const has = (name: string) => operands.some((type) => isAlwaysThere(memberNamed(type, name)));
  const ancestors = operands.flatMap((type): Type[] => (type.kind === "instance" ? ancestorsOf(type) : [type]));
  const isNamed = (name: string) => ancestors.some((type) => isProtocol(type) && memberNamed(type, name));
  const standard = STANDARD_MEMBERS.filter((name) => has(name) && !operands.some((type) => hidesArguments(type, name)));
  const asked = project.ask.protocolMembers().filter((names) => names.every(has));
  const subclasses = fittingSubclasses(conjunction, lowering);
  const kept = [...standard, ...asked.flat()].filter(
    (name) => name !== "__hash__" && !subclasses.some((pair) => departs(pair, name)),
  );
  const isHashable = ![...operands, ...subclasses.map(([own]) => own)].some(removesHash);
  const inheritedMarks = ancestors.flatMap((type) =>
    type.kind === "instance" && project.isMarked(type) && !operands.includes(type) ? markOf(type)[0] : [],
  );
  const names = [...kept, ...(isHashable ? ["__hash__"] : [])].filter((name) => !isNamed(name));
  return [...new Set([...names, ...inheritedMarks])].sort();
}

/** False for a member that a stub declares for some versions or platforms only, since mypy may check for another. */
function isAlwaysThere(member: Member | undefined): boolean {
  const body = member?.owner?.body;
  if (!body?.module.isStub) return member !== undefined;
  const bindings = body.bindingsOf(member!.name);
  const isConditional = ({ statement }: Binding) => statement.parent !== body.owner;
  return bindings.length === 0 || !bindings.every(isConditional) || bindings.some(isHiddenFromCheckers);
}

/** mypy infers no type arguments for a new `OrderedDict()` from a protocol that has a method such as `dict.get`. */
function hidesArguments(type: Type, name: string): boolean {
  const shape = type.args.length > 0 ? memberNamed(type, name)?.shape() : undefined;
  return shape?.kind === "method" && shape.signatures.length > 1 && shape.variables.length > 0;
}

type Subclass = [own: Instance, asOperand: Instance];

/** Those in the project, or beside the class in its library, that name all members of the protocols. */
function fittingSubclasses({ classes, protocols }: Conjunction, { project }: Lowering): Subclass[] {
  const needed = protocols.flatMap((type) => [...membersOf(type).keys()]);
  return classes.flatMap((type) => {
    if (type.kind !== "instance") return [];
    return [...project.subclassesOf(type.cls), ...subclassesBeside(type.cls)]
      .filter(({ ownType }) => needed.every((name) => memberNamed(ownType, name)))
      .map(({ ownType }): Subclass => [ownType, viewAs(ownType, type.cls)!]);
  });
}

/** A name that is listed is asked of values, which would shut out `datetime` for its narrower `date.__lt__`. */
function departs([own, asOperand]: Subclass, name: string): boolean {
  const [mine, inherited] = [memberNamed(own, name), memberNamed(asOperand, name)];
  return Boolean(
    mine && inherited && mine.owner !== inherited.owner && satisfies(mine.shape(), inherited.shape()) === false,
  );
}

/** mypy knows only of a `__hash__ = None` that is written out. */
const removesHash = (type: Type): boolean =>
  type.kind === "instance" &&
  type.cls.inherits(
    ({ body }) => body?.bindingsOf("__hash__").some(({ statement }) => statement.kind !== "def") ?? false,
  );
