// `x: T & P` where the bound of `T` must stay: the parameter takes a protocol whose `__class__` is `type[T]`.
// For `T & Class`, the protocol also asks for a member that only `Class` has.
import { canBeProtocol, isProtocolAt } from "../../analyze/signatures/encoding.ts";
import { conjunctionOf } from "../../analyze/signatures/operands.ts";
import { receiverTypeOf } from "../../analyze/signatures/receivers.ts";
import { isClassObject, NEVER } from "../../types/model.ts";
import { appendToClass, writeMember } from "../generate/members.ts";
import { markOf, printParameterProtocol } from "../generate/parameter-protocol.ts";
import { builtinType } from "../print/helpers.ts";
import type { Strategy } from "../print/strategy.ts";
import { NO_VARIABLES } from "../print/type-parameters.ts";
import { TypePrinter } from "../print/type-printer.ts";

export const parameters: Strategy = {
  // mypy refuses an abstract class for a plain `type[Protocol]`, though not for `type[T]`.
  rewriteOtherType(type, position, printer) {
    const isWhole =
      position.context === "parameter" && printer.options.site?.type === type && !receiverTypeOf(printer.options.site);
    const conjunction = isWhole && isClassObject(type) ? conjunctionOf(type.args[0]!, printer.place.module) : undefined;
    if (!conjunction || !isProtocolAt(conjunction, printer.place)) return undefined;
    return () =>
      printer.union([printer.printUnchanged(type, position), printer.print(builtinType(printer, "type", NEVER))]);
  },

  print: (conjunction, { context }, printer) =>
    context === "parameter" && canBeProtocol(conjunction)
      ? printParameterProtocol(conjunction.variables, conjunction, printer, conjunction.classes)
      : undefined,

  declare(lowering) {
    for (const cls of lowering.project.markedClassesIn(lowering.module)) {
      const { statement } = cls.binding;
      const printer = new TypePrinter(lowering, { module: cls.module, statement: statement.body!.at(-1)! }, statement);
      const lines = writeMember(...markOf(cls.ownType), printer, NO_VARIABLES);
      appendToClass(lowering, cls, `Lets a protocol ask for a ${cls.name}`, lines, statement.start);
    }
  },
};
