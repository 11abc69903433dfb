// `self: Self & Base`. No checker allows `Self` beside an annotation of `self`, nor a bound that the class does not
// meet. So the method gets a variable of its own, which a protocol takes from the `__class__` of `self`.
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { normalize } from "../../analyze/meaning/normalize.ts";
import { searchFor } from "../../analyze/search/name-search.ts";
import { conjunctionOf } from "../../analyze/signatures/operands.ts";
import { receiverAround, receiverOf, receiversAmong, type Receiver } from "../../analyze/signatures/receivers.ts";
import { typeSitesIn } from "../../analyze/signatures/type-sites.ts";
import { blockEnd } from "../../syntax/statement.ts";
import { describe } from "../../types/describe.ts";
import { areEqual, keyOf } from "../../types/equality.ts";
import { form, isForm, variableType } from "../../types/model.ts";
import { TypeVariable } from "../../types/variable.ts";
import { printParameterProtocol } from "../generate/parameter-protocol.ts";
import type { Strategy } from "../print/strategy.ts";
import { declareBoundedVariable } from "../print/type-parameters.ts";
import type { TypePrinter } from "../print/type-printer.ts";

export const receivers: Strategy = {
  moreSites({ module }, sites) {
    return receiversAmong(sites).flatMap(({ site: { statement }, subject }) => {
      const mentioning = searchFor(describe(subject)).statementsIn(module.source, {
        start: statement.start,
        end: blockEnd(statement),
      });
      return mentioning.flatMap((inner) => typeSitesIn({ module, statement: inner }));
    });
  },

  rewriteOtherType(type, _position, printer) {
    const mayBeSubject = isForm(type, "Self") || (type.kind === "variable" && type.variable.limits.bound);
    const receiver = mayBeSubject ? receiverAround(printer.place) : undefined;
    if (!receiver || !areEqual(receiver.subject, type)) return undefined;
    if (type === receiver.annotated) return () => printReceiver(receiver, printer);
    return type.kind === "variable" && type.variable.binding!.kind === "typeParameter"
      ? undefined
      : () => variableFor(receiver, printer);
  },

  print(conjunction, _position, printer) {
    const { site } = printer.options;
    const receiver = site && (site.parameter ? receiverOf(site) : site.role === "bound" && receiverAround(site));
    if (!receiver) return undefined;
    const { subject } = receiver;
    if (site.parameter) return conjunction.variables.length > 0 ? printReceiver(receiver, printer) : undefined;
    return subject.kind === "variable" && subject.variable.limits.bound?.written?.expr === site.type.written?.expr
      ? printBound(receiver, printer.derive())
      : undefined;
  },
};

function printReceiver({ subject, others, site }: Receiver, printer: TypePrinter): string {
  const conjunction = normalize(form("Intersection", others), site.module).alternatives[0]!;
  // The protocol's own parameter must not take over the variable's bound.
  const unbounded = new TypeVariable("Self", "TypeVar");
  const name = printer.print({ ...subject, written: undefined });
  const own = printer.derive({ ...printer.options, variables: new Map([[unbounded, name]]) });
  const text = printParameterProtocol([variableType(unbounded)], conjunction, own, conjunction.classes);
  printer.isLate ||= own.isLate;
  return text;
}

/** mypy ignores the bound of a variable in the protocol, and pyright that of one outside it, so both say it all. */
function printBound({ whole, boundClasses: classes }: Receiver, printer: TypePrinter): string {
  const conjunction = conjunctionOf(form("Intersection", classes), printer.place.module);
  if (classes.length > 1 && conjunction) return printParameterProtocol(classes, conjunction, printer);
  return printer.print(classes[0] ?? whole.args.find((type) => !isProtocol(type))!);
}

function variableFor(receiver: Receiver, printer: TypePrinter): string {
  const { whole, subject, site } = receiver;
  const helper = { key: `self ${keyOf(whole)}`, stem: "_Self", mentions: [whole] };
  const name = declareBoundedVariable(printer, site.statement, helper, (own) => printBound(receiver, own));
  printer.lowering.names.display(name, () => describe(subject));
  return name;
}
