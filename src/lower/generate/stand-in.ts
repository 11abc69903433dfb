// What stands for an intersection with classes when the program runs: a class without bases, which `isinstance`,
// `singledispatch`, run-time type checkers and pydantic take for the intersection.
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { isNewType } from "../../analyze/meaning/inhabited.ts";
import { approximated } from "../../analyze/meaning/problem.ts";
import { isMangled } from "../../syntax/identifiers.ts";
import { childOf } from "../../syntax/statement.ts";
import { describe, describeHead } from "../../types/describe.ts";
import { keyOf } from "../../types/equality.ts";
import { membersOf, type Member } from "../../types/members.ts";
import { variablesIn, type Type } from "../../types/model.ts";
import { isProtocolAtRuntime } from "../print/references.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import type { Defined } from "../state/definitions.ts";
import { outermostPlace } from "../text/placement.ts";
import { servesCheckers } from "./checker-conditions.ts";
import { classNameAt, isModel, modelEntries, modelMetaclass, rivalMemberOf } from "./model-stand-in.ts";
import { metaclass } from "./stand-in-metaclass.ts";

const UNVALIDATED = approximated(
  "pydantic does not validate the type arguments of an intersection with several type variables, so wrong data could get through at run time",
  "declare a generic model with the fields of all operands",
);

const halfValidated = (name: string) =>
  approximated(
    `two of these models declare \`${name}\` differently and pydantic follows only one, so wrong data could get through at run time`,
    "declare a model that inherits from the operands, and says how it is validated",
  );

/** Binds a checker-only name at run time too, if code that runs needs it. All such names of one intersection are one object. */
export function withStandIn(defined: Defined, operands: readonly Type[], user: TypePrinter): Defined {
  const { lowering } = user;
  const { name, point } = defined;
  if (user.options.isForCheckers || !lowering.definitions.runsAt(point)) return defined;
  const statement = childOf(point.block, user.place.statement) ?? point.block.body!.at(-1)!;
  const printer = user.derive({}, { module: lowering.module, statement });
  // Only pydantic reads type arguments.
  const models = operands.filter(isModel);
  const hasModel = models.length > 0;
  if (hasModel && variablesIn(operands).length > 1 && user.options.site?.role === "attribute") user.warn(UNVALIDATED);
  const rival = rivalMemberOf(models);
  if (rival) user.warn(halfValidated(rival));
  const identify = (type: Type) =>
    hasModel ? keyOf(type) : type.kind === "instance" ? type.cls.id : describeHead(type);
  const key = `stand-in ${operands.map(identify).sort().join()}`;
  const place = lowering.once(`${key} ${point.block.start}`, () => ({ first: name, point }));
  const isFirst = place.first === name || place.point.index > point.index;
  // Another module may import the name, and ty then reads an alias that is bound twice as an unknown type.
  const isOffered = lowering.earlierClasses && [...lowering.registered.values()].some((one) => one.name === name);
  const target =
    isOffered && servesCheckers(lowering) && lowering.module.scopeAround(statement).kind === "module"
      ? `${lowering.imports.builtin("globals", printer.place)}()["${name}"]`
      : name;
  const write = () => [
    `if not ${printer.typing("TYPE_CHECKING")}:`,
    `\t${target} = ${isFirst ? standIn(name, operands, printer) : place.first}`,
  ];
  lowering.definitions.define({ key: `${key} ${name}`, stem: "", name, point, origin: user.origin.start, write });
  return defined;
}

function standIn(name: string, operands: readonly Type[], printer: TypePrinter): string {
  const { lowering } = printer;
  // A lambda cannot see the names of a class body around it.
  const isInClass = lowering.module.scopeAround(printer.place.statement).kind === "class";
  const place = isInClass ? outermostPlace(printer.place, operands) : printer.place;
  const namesOf = (types: readonly Type[]) => types.flatMap((type) => classNameAt(type, place, printer) ?? []);
  const protocols = operands.filter(isProtocol);
  const checkable = protocols.filter((type) => isCheckable(type) && namesOf([type]).length > 0);
  // `issubclass` refuses a protocol with attributes.
  const likeClasses = checkable.filter(hasOnlyMethods);
  const others = protocols.filter((type) => !likeClasses.includes(type));
  const classes = namesOf([...operands.filter((type) => !isProtocol(type)).map(classAtRuntime), ...likeClasses]);
  const members = new Set(
    others.flatMap((type) => [...membersOf(type).values()].map((member) => `"${mangledName(member)}"`)),
  );
  const canTestOthers = others.length > 0 && others.every((type) => checkable.includes(type));
  const hasModel = operands.some(isModel);
  const entries = [
    `"_classes": ${classes.length > 0 ? `lambda: [${classes.join(", ")}]` : lowering.imports.builtin("list", printer.place)}`,
    ...(canTestOthers ? [`"_protocols": lambda: [${namesOf(others).join(", ")}]`] : []),
    `"_members": [${[...members].join(", ")}]`,
    ...(hasModel ? modelEntries(operands, printer.derive({}, place)) : []),
    // pickle finds it by this name, as in the `__orig_class__` of a `Box[A & B]()`.
    `"__qualname__": "${name}"`,
  ];
  const title = operands
    .map(hasModel ? describe : describeHead)
    .join(" & ")
    .replace(/[^\p{L}\p{N}_ &.,[\]]/gu, "");
  return `${hasModel ? modelMetaclass(metaclass(printer), printer) : metaclass(printer)}("${title}", (), {${entries.join(", ")}})`;
}

const mangledName = ({ name, owner }: Member): string =>
  owner && isMangled(name) ? `_${owner.name.replace(/^_+/, "")}${name}` : name;

const isCheckable = (type: Type): boolean =>
  type.kind === "instance" && type.cls.decorators.includes("runtime_checkable") && isProtocolAtRuntime(type.cls);

const hasOnlyMethods = (type: Type): boolean =>
  [...membersOf(type).values()].every(
    ({ shape }) => shape().kind === "method" && shape().qualifiers.every((name) => name === "async"),
  );

/** The values of a `NewType` are of the class below it. */
const classAtRuntime = (type: Type): Type =>
  type.kind === "instance" && isNewType(type) && type.cls.bases[0] ? classAtRuntime(type.cls.bases[0]) : type;
