// `x: T & P` where the bound of `T` must stay: the parameter takes a protocol whose `__class__` is `type[T]`.
// For `T & Class`, the protocol also asks for a member that only `Class` has.
import { canBeProtocol } from "../../analyze/signatures/parameter-protocols.ts";
import { writeMember } from "../generate/members.ts";
import { markOf, printParameterProtocol } from "../generate/parameter-protocol.ts";
import type { Strategy } from "../print/strategy.ts";
import { NO_VARIABLES } from "../print/type-parameters.ts";
import { TypePrinter } from "../print/type-printer.ts";

export const parameters: Strategy = {
  print: (conjunction, { context }, printer) =>
    context === "parameter" && canBeProtocol(conjunction)
      ? printParameterProtocol(conjunction.variables, conjunction, printer, conjunction.classes)
      : undefined,

  declare(lowering) {
    for (const cls of lowering.project.marked) {
      if (cls.module !== lowering.module) continue;
      const { statement } = cls.binding;
      const point = { block: statement, index: statement.body!.length };
      const printer = new TypePrinter(lowering, { module: cls.module, statement: statement.body!.at(-1)! }, statement);
      const lines = lowering.definitions.forCheckers(point, writeMember(...markOf(cls.ownType), printer, NO_VARIABLES));
      lowering.layout.add(point, {
        lines: [`# Lets a protocol ask for a ${cls.name}`, ...lines],
        origin: statement.start,
      });
    }
  },
};
