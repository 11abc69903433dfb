// A builder's state: one checker-only class with a type parameter for each member that a step can add.
// A member that is absent has the type of a descriptor that nothing can read.
import type { Builder } from "../../analyze/signatures/builders.ts";
import { memoized } from "../../memo.ts";
import { describe } from "../../types/describe.ts";
import { areEqual } from "../../types/equality.ts";
import { memberNamed, membersOf } from "../../types/members.ts";
import { type Type } from "../../types/model.ts";
import { isWritable, typesOfShape } from "../../types/shape.ts";
import { asArgument } from "../../types/substitute.ts";
import { COVARIANT, TypeVariable } from "../../types/variable.ts";
import { defineHelper } from "../print/helpers.ts";
import { subscriptedBy } from "../print/type-pairs.ts";
import { declareVariables } from "../print/type-parameters.ts";
import { subscripted, type TypePrinter } from "../print/type-printer.ts";
import { importStatement } from "../state/imports.ts";
import { Names, privateName } from "../state/names.ts";
import { missing, type StateDisplay } from "../state/displays.ts";
import { indented } from "../text/layout.ts";
import { outermostPlace, pointBefore } from "../text/placement.ts";
import { suppression } from "../text/suppressions.ts";

export interface StateNames {
  state: string;
  /** By protocol. */
  absent: Map<Type, string>;
}

/** They follow from the builder's module alone, so every module can work them out. */
const namesOf = memoized((builder: Builder): StateNames => {
  const [{ cls, parameter }] = builder.roots;
  const names = new Names(cls.module);
  const stem = `${privateName(cls.name)}${cls.parameters.indexOf(parameter) || ""}`;
  const absent = [...new Set(builder.slots.values())].map((type): [Type, string] => [
    type,
    names.fresh(`${stem}Lacks${describe(type).replace(/\W/g, "")}`),
  ]);
  return { state: names.fresh(`${stem}Row`), absent: new Map(absent) };
});

/** The names by which this module knows the state; it defines them, or imports them. */
export function stateClassIn(
  builder: Builder,
  user: TypePrinter,
): { state: string; absentOf: (protocol: Type) => string } {
  const { lowering } = user;
  const names = namesOf(builder);
  const { binding, module, id } = builder.roots[0].cls;
  if (module === lowering.module) {
    const own = builder.roots.filter(({ cls }) => cls.module === module).map(({ cls }) => cls.binding);
    const places = [...own, outermostPlace(user.place)].sort((a, b) => a.statement.start - b.statement.start);
    const printer = user.derive({}, places[0]);
    const point = pointBefore(printer.place);
    const write = () =>
      lowering.definitions.forCheckers(point, writeStateClass(builder, names, printer), () =>
        stateStandIn(names.state, [], printer),
      );
    lowering.definitions.define({
      key: names.state,
      stem: "",
      name: names.state,
      point,
      origin: user.origin.start,
      write: () => [`# What a ${binding.name} has built so far`, ...write()],
    });
    return { state: names.state, absentOf: (protocol) => names.absent.get(protocol)! };
  }
  const path = lowering.imports.pathTo(module) ?? module.name;
  const state = defineHelper(user, {
    key: `row ${id} ${names.state}`,
    stem: names.state,
    write: (name, printer, point) =>
      lowering.definitions.forCheckers(point, [importStatement(path, names.state, name)], () =>
        stateStandIn(name, [], printer),
      ),
  });
  return { state, absentOf: (protocol) => lowering.imports.member(path, names.absent.get(protocol)!, true) };
}

/** A run-time type checker must not ask for an instance of it. */
export const stateStandIn = (name: string, _bases: unknown, { lowering, place }: TypePrinter): string[] =>
  subscriptedBy(name, lowering.imports.builtin("object", place));

function writeStateClass(builder: Builder, { state, absent }: StateNames, printer: TypePrinter): string[] {
  const { names, imports } = printer.lowering;
  const members = [...builder.slots.keys()];
  const variables = declareVariables(
    printer,
    members.map((member) => new TypeVariable(member, "TypeVar")),
    () => COVARIANT,
  );
  const parameters = [...variables.names.values()];
  names.display(state, () => stateDisplay(builder));
  const [never, object] = [printer.typing("NoReturn"), imports.builtin("object", printer.place)];
  const descriptors = [...absent].flatMap(([protocol, name]) => {
    names.display(name, () => missing(describe(protocol)));
    // pyright's message quotes the parameter's name, and mypy's the class's.
    const get = `def __get__(self, ${name}: ${never}, owner: ${object}) -> ${printer.quoting(() => name)}: ...`;
    return [
      `class ${name}:`,
      ...indented([get, `def __set__(self, ${name}: ${never}, value: ${never}) -> None: ...`]),
      "",
    ];
  });
  const fields = members.map((member, index) => {
    const qualifier = qualifierOf(member, builder);
    const type = qualifier ? `${printer.typing(qualifier)}[${parameters[index]}]` : parameters[index];
    return `${member}: ${type}${suppression((qualifier !== undefined || member.endsWith("__")) && "attribute")}`;
  });
  return [
    ...descriptors,
    members.length > 0
      ? `class ${state}(${subscripted(printer.typing("Generic"), parameters)}):`
      : `class ${state}: ...`,
    ...indented(fields),
  ];
}

/** Tells which arguments of the state belong to each protocol. */
function stateDisplay({ protocols, slots }: Builder): StateDisplay {
  const positions = new Map([...slots.keys()].map((member, index) => [member, index]));
  const described = protocols.map(({ cls }) => {
    const members = [...membersOf(cls.ownType).values()];
    const slotShowing = (variable: TypeVariable) => {
      const member = members.find(
        ({ shape }) => shape().kind !== "method" && areEqual(typesOfShape(shape())[0]!, asArgument(variable)),
      );
      return member ? positions.get(member.name)! : -1;
    };
    return {
      name: cls.name,
      members: members.map(({ name }) => positions.get(name)!),
      parameters: cls.parameters.map(slotShowing),
    };
  });
  return { protocols: described };
}

/** What keeps a slot from being assigned to, if its declarations forbid that. */
function qualifierOf(member: string, { protocols }: Builder): "ClassVar" | "Final" | undefined {
  const shapes = protocols.flatMap((type) => memberNamed(type, member)?.shape() ?? []);
  if (shapes.every(({ qualifiers }) => qualifiers.includes("ClassVar"))) return "ClassVar";
  return shapes.every((shape) => shape.kind !== "method" && !isWritable(shape)) ? "Final" : undefined;
}
