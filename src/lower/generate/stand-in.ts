// What stands for an intersection with classes when the program runs: a class without bases, which `isinstance`,
// `singledispatch`, run-time type checkers and pydantic take for the intersection.
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { isNewType } from "../../analyze/meaning/inhabited.ts";
import { childOf } from "../../syntax/statement.ts";
import { describeHead } from "../../types/describe.ts";
import { membersOf } from "../../types/members.ts";
import type { Type } from "../../types/model.ts";
import { defineHelper } from "../print/helpers.ts";
import { referenceTo } from "../print/references.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import type { Defined } from "../state/definitions.ts";
import { indented } from "../text/layout.ts";
import { outermostPlace } from "../text/placement.ts";

const isModel = (type: Type): boolean =>
  type.kind === "instance" && type.cls.inherits(({ qualifiedName }) => qualifiedName === "pydantic.main.BaseModel");

/** Binds a checker-only name at run time too, if code that runs needs it. All such names of one intersection are one object. */
export function withStandIn(defined: Defined, operands: readonly Type[], user: TypePrinter): Defined {
  const { lowering } = user;
  const { name, point } = defined;
  if (user.options.isForCheckers || !lowering.definitions.runsAt(point)) return defined;
  const statement = childOf(point.block, user.place.statement) ?? point.block.body!.at(-1)!;
  const printer = user.derive({}, { module: lowering.module, statement });
  const key = `stand-in ${operands
    .map((type) => (type.kind === "instance" ? type.cls.id : describeHead(type)))
    .sort()
    .join()}`;
  const place = lowering.once(`${key} ${point.block.start}`, () => ({ first: name, point }));
  const isFirst = place.first === name || place.point.index > point.index;
  const write = () => [
    `if not ${printer.typing("TYPE_CHECKING")}:`,
    `\t${name} = ${isFirst ? standIn(operands, printer) : place.first}`,
  ];
  lowering.definitions.define({ key: `${key} ${name}`, stem: "", name, point, origin: user.origin.start, write });
  return defined;
}

function standIn(operands: readonly Type[], printer: TypePrinter): string {
  const { lowering } = printer;
  // A lambda cannot see the names of a class body around it.
  const isInClass = lowering.module.scopeAround(printer.place.statement).kind === "class";
  const place = isInClass ? outermostPlace(printer.place, operands) : printer.place;
  const lazily = (types: readonly Type[]) => {
    const references = types.flatMap((type) =>
      type.kind === "instance" ? (referenceTo(type, place, lowering, true) ?? []) : [],
    );
    return `lambda: [${references.flatMap(({ text, existsAtRuntime }) => (existsAtRuntime ? text : [])).join(", ")}]`;
  };
  const protocols = operands.filter(isProtocol);
  const classes = operands.filter((type) => !isProtocol(type)).map(classAtRuntime);
  const members = new Set(protocols.flatMap((type) => [...membersOf(type).keys()].map((member) => `"${member}"`)));
  const hasModel = operands.some(isModel);
  const entries = [
    `"classes": ${lazily(classes)}`,
    `"members": [${[...members].join(", ")}]`,
    ...(hasModel ? [`"protocols": ${lazily(protocols)}`] : []),
  ];
  const title = operands
    .map(describeHead)
    .join(" & ")
    .replace(/[^\p{L}\p{N}_ &.]/gu, "");
  return `${hasModel ? modelMetaclass(printer) : metaclass(printer)}("${title}", (), {${entries.join(", ")}})`;
}

/** The values of a `NewType` are of the class below it. */
const classAtRuntime = (type: Type): Type =>
  type.kind === "instance" && isNewType(type) && type.cls.bases[0] ? classAtRuntime(type.cls.bases[0]) : type;

function metaclass(user: TypePrinter): string {
  return defineHelper(user, {
    key: "metaclass",
    stem: "_Intersection",
    write(name, printer) {
      const { imports } = printer.lowering;
      const builtin = (builtinName: string) => imports.builtin(builtinName, printer.place);
      const check = (method: string, test: string) => [
        `def ${method}(cls, other):`,
        `\tinherits = ${builtin("all")}(${builtin(test)}(other, base) for base in cls.classes())`,
        `\treturn inherits and ${builtin("all")}(${builtin("hasattr")}(other, name) for name in cls.members)`,
        "",
      ];
      const subscript = [
        "def __getitem__(cls, arguments):",
        `\treturn ${imports.whole("types", printer.place)}.GenericAlias(cls, arguments)`,
      ];
      const body = [
        ...check("__instancecheck__", "isinstance"),
        ...check("__subclasscheck__", "issubclass"),
        ...subscript,
      ];
      return [
        `if not ${printer.typing("TYPE_CHECKING")}:`,
        ...indented([`class ${name}(${builtin("type")}):`, ...indented(body)]),
      ];
    },
  });
}

/** pydantic takes a value that fits as it is, and parses any other data as a model with the fields of all operands. */
function modelMetaclass(user: TypePrinter): string {
  return defineHelper(user, {
    key: "model metaclass",
    stem: "_ModelIntersection",
    write(name, printer) {
      const builtin = (builtinName: string) => printer.lowering.imports.builtin(builtinName, printer.place);
      const body = [
        "# FastAPI reads a parameter from the request's body if its class has this.",
        `__dataclass_fields__ = ${printer.lowering.imports.whole("types", printer.place)}.MappingProxyType({})`,
        "",
        "def __get_pydantic_core_schema__(cls, source, handler):",
        "\tfrom pydantic import BaseModel, create_model",
        "\tfrom pydantic_core import core_schema",
        "",
        "\tdef validate(value, parse):",
        `\t\tvalue = value if ${builtin("isinstance")}(value, cls) else parse(value)`,
        `\t\tif ${builtin("isinstance")}(value, cls):`,
        "\t\t\treturn value",
        `\t\traise ${builtin("ValueError")}(f"the value is no {cls.__name__}")`,
        "",
        `\tif not ${builtin("hasattr")}(cls, "model"):`,
        `\t\tmodels = ${builtin("tuple")}(base for base in cls.classes() if ${builtin("issubclass")}(base, BaseModel))`,
        `\t\thints = [hint for protocol in cls.protocols() for hint in ${printer.typing("get_type_hints")}(protocol).items()]`,
        `\t\tknown = {name for model in models for name in [*model.model_fields, *${builtin("dir")}(model)]}`,
        '\t\tfields = {name: (hint, ...) for name, hint in hints if name not in known and name[0] != "_"}',
        '\t\tcls.model = create_model(cls.__name__.replace(" & ", "And"), __base__=models, **fields)',
        "\treturn core_schema.no_info_wrap_validator_function(validate, handler.generate_schema(cls.model))",
      ];
      return [
        `if not ${printer.typing("TYPE_CHECKING")}:`,
        ...indented([`class ${name}(${metaclass(printer)}):`, ...indented(body)]),
      ];
    },
  });
}
