// A builder's row: one checker-only class with a type parameter for each member that a step can add.
// A member that is absent has the type of a descriptor that nothing can read.
import type { Builder } from "../analyze/builders.ts";
import { memoized } from "../cache.ts";
import { describe } from "../types/describe.ts";
import { areEqual } from "../types/equality.ts";
import { membersOf } from "../types/members.ts";
import { instance, type Type } from "../types/model.ts";
import { isWritable, typesOfShape } from "../types/shape.ts";
import { asArgument } from "../types/substitute.ts";
import { COVARIANT, TypeVariable } from "../types/variable.ts";
import { defineHelper } from "./helpers.ts";
import { importStatement } from "./imports.ts";
import { indented } from "./layout.ts";
import { Names, privateName } from "./names.ts";
import { outermostPlace, spotBefore } from "./placement.ts";
import { MISSING, missing, OPEN_SLOT } from "./respell.ts";
import { subscripted, type Speller } from "./speller.ts";
import { suppression } from "./suppressions.ts";
import { declareVariables } from "./type-parameters.ts";

export interface RowNames {
  row: string;
  /** By protocol. */
  absent: Map<Type, string>;
}

/** They follow from the builder's module alone, so every module can work them out. */
const namesOf = memoized((builder: Builder): RowNames => {
  const [{ cls, parameter }] = builder.roots;
  const names = new Names(cls.module);
  const stem = `${privateName(cls.name)}${cls.parameters.indexOf(parameter) || ""}`;
  const absent = [...new Set(builder.slots.values())].map((type): [Type, string] => [
    type,
    names.fresh(`${stem}Lacks${describe(type).replace(/\W/g, "")}`),
  ]);
  return { row: names.fresh(`${stem}Row`), absent: new Map(absent) };
});

/** The names by which this module knows the row; it defines them, or imports them. */
export function rowIn(builder: Builder, user: Speller): { row: string; absentOf: (protocol: Type) => string } {
  const { lowering } = user;
  const names = namesOf(builder);
  const { binding, module, id } = builder.roots[0].cls;
  if (module === lowering.module) {
    const own = builder.roots.filter(({ cls }) => cls.module === module).map(({ cls }) => cls.binding);
    const places = [...own, outermostPlace(user.place)].sort((a, b) => a.statement.start - b.statement.start);
    const speller = user.derive({}, places[0]);
    const spot = spotBefore(speller.place);
    const write = () =>
      lowering.definitions.forCheckers(spot, writeRow(builder, names, speller), () => rowStandIn(names.row));
    lowering.definitions.define({
      key: names.row,
      stem: "",
      name: names.row,
      spot,
      origin: user.origin.start,
      write: () => [`# What a ${binding.name} has built so far`, ...write()],
    });
    return { row: names.row, absentOf: (protocol) => names.absent.get(protocol)! };
  }
  const path = lowering.imports.pathTo(module) ?? module.name;
  const row = defineHelper(user, {
    key: `row ${id} ${names.row}`,
    stem: names.row,
    write: (name, _speller, spot) =>
      lowering.definitions.forCheckers(spot, [importStatement(path, names.row, name)], () => rowStandIn(name)),
  });
  return { row, absentOf: (protocol) => lowering.imports.member(path, names.absent.get(protocol)!, true) };
}

export const rowStandIn = (name: string): string[] => [
  `class ${name}:`,
  "\tdef __class_getitem__(cls, members):",
  "\t\treturn cls",
];

function writeRow(builder: Builder, { row, absent }: RowNames, speller: Speller): string[] {
  const { names, imports } = speller.lowering;
  const members = [...builder.slots.keys()];
  const variables = declareVariables(
    speller,
    members.map((member) => new TypeVariable(member, "TypeVar")),
    () => COVARIANT,
  );
  const parameters = [...variables.names.values()];
  names.display(row, (args) => describeRow(builder, args));
  const [never, object] = [speller.typing("NoReturn"), imports.builtin("object", speller.place)];
  const descriptors = [...absent].flatMap(([protocol, name]) => {
    names.display(name, () => missing(describe(protocol)));
    // pyright's message quotes the parameter's name, and mypy's the class's.
    const get = `def __get__(self, ${name}: ${never}, owner: ${object}) -> "${name}": ...`;
    return [
      `class ${name}:`,
      ...indented([get, `def __set__(self, ${name}: ${never}, value: ${never}) -> None: ...`]),
      "",
    ];
  });
  const fields = members.map((member, index) => {
    const qualifier = qualifierOf(member, builder);
    const type = qualifier ? `${speller.typing(qualifier)}[${parameters[index]}]` : parameters[index];
    return `${member}: ${type}${suppression((qualifier !== undefined || member.endsWith("__")) && "attribute")}`;
  });
  return [
    ...descriptors,
    members.length > 0 ? `class ${row}(${subscripted(speller.typing("Generic"), parameters)}):` : `class ${row}: ...`,
    ...indented(fields),
  ];
}

/** The protocols whose slots are all filled, after the variable that stands for the rest of an open row. */
function describeRow({ protocols, slots }: Builder, args: readonly string[]): string {
  const filled = new Map([...slots.keys()].map((member, index) => [member, args[index] ?? missing("")]));
  const open = new Set(args.flatMap((argument) => OPEN_SLOT.exec(argument)?.[1] ?? []));
  const isPresent = (member: string) => !MISSING.test(filled.get(member)!) && !OPEN_SLOT.test(filled.get(member)!);
  const present = protocols.filter(({ cls }) => [...membersOf(instance(cls)).keys()].every(isPresent));
  const described = present.map(({ cls }) => {
    const members = [...membersOf(cls.ownType).values()];
    const argumentFor = (variable: TypeVariable) => {
      const member = members.find(
        ({ shape }) => shape().kind !== "method" && areEqual(typesOfShape(shape())[0]!, asArgument(variable)),
      );
      return member ? filled.get(member.name)! : "...";
    };
    return subscripted(cls.name, cls.parameters.map(argumentFor));
  });
  return [...open, ...described].join(" & ") || "object";
}

/** What keeps a slot from being assigned to, if its declarations forbid that. */
function qualifierOf(member: string, { protocols }: Builder): "ClassVar" | "Final" | undefined {
  const shapes = protocols.flatMap((type) => membersOf(type).get(member)?.shape() ?? []);
  if (shapes.every(({ qualifiers }) => qualifiers.includes("ClassVar"))) return "ClassVar";
  return shapes.every((shape) => shape.kind !== "method" && !isWritable(shape)) ? "Final" : undefined;
}
