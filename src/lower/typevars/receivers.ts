// `self: Self & Base`. No checker allows `Self` beside an annotation of `self`, so in such a method it becomes a
// variable, which a protocol with the other operands takes from the `__class__` of `self`.
import { operandsOf } from "../../analyze/meaning/conjunction.ts";
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import { searchFor } from "../../analyze/search/name-search.ts";
import { classAround, definitionsAround, signatureSites } from "../../analyze/signatures/binders.ts";
import { conjunctionOf } from "../../analyze/signatures/occurrences.ts";
import { typeSitesIn, type TypeSite } from "../../analyze/signatures/type-sites.ts";
import type { Place } from "../../resolve/module.ts";
import { blockEnd } from "../../syntax/statement.ts";
import { keyOf } from "../../types/equality.ts";
import { form, hasNoTypeVariables, instance, intersectionOf, isForm, type Type } from "../../types/model.ts";
import { plainMembers, printParameterProtocol } from "../generate/parameter-protocol.ts";
import { withDefaults } from "../generate/structural.ts";
import { defineHelper } from "../print/helpers.ts";
import type { Strategy } from "../print/strategy.ts";
import { atTop, type TypePrinter } from "../print/type-printer.ts";

interface Receiver {
  site: TypeSite;
  /** The intersection, with the class in the place of `Self`. */
  whole: Type;
}

export const receivers: Strategy = {
  moreSites: ({ module }, sites) =>
    declaredIn(sites).flatMap(({ site: { statement } }) => {
      const mentioning = searchFor("Self").statementsIn(module.source, {
        start: statement.start,
        end: blockEnd(statement),
      });
      return mentioning.flatMap((inner) => typeSitesIn({ module, statement: inner }));
    }),

  rewriteOtherType(type, _position, printer) {
    const receiver = isForm(type, "Self") ? receiverAround(printer.place) : undefined;
    return receiver && (() => variableFor(receiver, printer));
  },

  print(conjunction, { isTop }, printer) {
    const { site } = printer.options;
    if (!isTop || !site || !receiverOf(site)) return undefined;
    // mypy ignores the variable's bound here, so it is asked for the members of the classes instead.
    return printParameterProtocol(
      conjunction.variables,
      conjunction,
      printer,
      conjunction.classes.flatMap(plainMembers),
    );
  },
};

export const declaredIn = (sites: readonly TypeSite[]): Receiver[] => sites.flatMap((site) => receiverOf(site) ?? []);

export function receiverOf(site: TypeSite): Receiver | undefined {
  const conjunction = site.parameter?.name === "self" ? conjunctionOf(site.type, site.module) : undefined;
  const [subject, ...rest] = conjunction ? operandsOf(conjunction) : [];
  const cls =
    isForm(subject, "Self") && rest.length > 0 && rest.every(hasNoTypeVariables) ? classAround(site) : undefined;
  // A function with PEP 695 parameters can have no old-style one.
  const isModern = cls && site.module.scopeAround(site.statement).typeParametersOf(site.statement).length > 0;
  return cls && !isModern ? { site, whole: form("Intersection", [withDefaults(instance(cls)), ...rest]) } : undefined;
}

function receiverAround({ module, statement }: Place): Receiver | undefined {
  const method = definitionsAround(statement).findLast(
    (definition, index, all) => definition.kind === "def" && all[index - 1]?.kind === "class",
  );
  const first = method && signatureSites({ module, statement: method })[0];
  return first && receiverOf(first);
}

function variableFor({ whole }: Receiver, user: TypePrinter): string {
  return defineHelper(user, {
    key: `self ${keyOf(whole)}`,
    stem: "_Self",
    mentions: [whole],
    write(name, printer) {
      user.lowering.names.display(name, () => "Self");
      const [own, ...classes] = whole.args.filter((type, index) => index === 0 || !isProtocol(type));
      const bound = printer.inString(classes.length > 0 ? intersectionOf(classes) : own!, atTop("parameter"));
      return [`${name} = ${printer.typing("TypeVar")}("${name}", bound=${bound})`];
    },
  });
}
