// `self: Self & Base`. No checker allows `Self` beside an annotation of `self`, so in such a method it becomes a
// variable, which a protocol with the other operands takes from the `__class__` of `self`.
import { classAround, definitionsAround, signatureUses } from "../../analyze/binders.ts";
import { operandsOf } from "../../analyze/conjunction.ts";
import { isProtocol } from "../../analyze/flatten.ts";
import { conjunctionOf } from "../../analyze/occurrences.ts";
import { usesIn, type Use } from "../../analyze/uses.ts";
import { wordsOf } from "../../analyze/words.ts";
import type { Place } from "../../resolve/module.ts";
import { blockEnd } from "../../syntax/statement.ts";
import { keyOf } from "../../types/equality.ts";
import { form, instance, intersectionOf, isClosed, isForm, type Type } from "../../types/model.ts";
import { plainMembers, spellAccepting } from "../accepting.ts";
import { bodyMentions, firstStatementOf, tellCheckers } from "../bodies.ts";
import { castTo, defineHelper, guardFor, passingThrough, retypeHelper } from "../helpers.ts";
import { atTop, Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { withDefaults } from "../structural.ts";

interface Receiver {
  use: Use;
  /** The intersection, with the class in the place of `Self`. */
  whole: Type;
}

export const receivers: Strategy = {
  moreUses: ({ module }, uses) =>
    declaredIn(uses).flatMap(({ use: { statement } }) => {
      const mentioning = wordsOf("Self").statementsIn(module.source, {
        start: statement.start,
        end: blockEnd(statement),
      });
      return mentioning.flatMap((inner) => usesIn({ module, statement: inner }));
    }),

  claim(type, _position, speller) {
    const receiver = isForm(type, "Self") ? receiverAround(speller.place) : undefined;
    return receiver && (() => variableFor(receiver, speller));
  },

  spell(conjunction, { isTop }, speller) {
    const { use } = speller.options;
    if (!isTop || !use || !receiverOf(use)) return undefined;
    // mypy ignores the variable's bound here, so it is asked for the members of the classes instead.
    return spellAccepting(conjunction.variables, conjunction, speller, conjunction.classes.flatMap(plainMembers));
  },

  rewrite(lowering, uses) {
    for (const { use, whole } of lowering.module.isStub ? [] : declaredIn(uses)) {
      if (!bodyMentions(use, "self")) continue;
      const speller = new Speller(lowering, firstStatementOf(use), use.expr);
      const [before, after] = passingThrough(speller, [guardFor(speller, whole)]);
      const like = before + castTo(speller, speller.inString(form("Self")), "...") + after;
      tellCheckers(speller, lowering.layout.startOf(use.statement), [`assert ${retypeHelper(speller)}(self, ${like})`]);
    }
  },
};

const declaredIn = (uses: readonly Use[]): Receiver[] => uses.flatMap((use) => receiverOf(use) ?? []);

export function receiverOf(use: Use): Receiver | undefined {
  const conjunction = use.parameter?.name === "self" ? conjunctionOf(use.type, use.module) : undefined;
  const [subject, ...rest] = conjunction ? operandsOf(conjunction) : [];
  const cls = isForm(subject, "Self") && rest.length > 0 && rest.every(isClosed) ? classAround(use) : undefined;
  // A function with PEP 695 parameters can have no old-style one.
  const isModern = cls && use.module.scopeAround(use.statement).typeParametersOf(use.statement).length > 0;
  return cls && !isModern ? { use, whole: form("Intersection", [withDefaults(instance(cls)), ...rest]) } : undefined;
}

function receiverAround({ module, statement }: Place): Receiver | undefined {
  const method = definitionsAround(statement).findLast(
    (definition, index, all) => definition.kind === "def" && all[index - 1]?.kind === "class",
  );
  const first = method && signatureUses({ module, statement: method })[0];
  return first && receiverOf(first);
}

function variableFor({ whole }: Receiver, user: Speller): string {
  return defineHelper(user, {
    key: `self ${keyOf(whole)}`,
    stem: "_Self",
    mentions: [whole],
    write(name, speller) {
      user.lowering.names.display(name, () => "Self");
      const [own, ...classes] = whole.args.filter((type, index) => index === 0 || !isProtocol(type));
      const bound = speller.inString(classes.length > 0 ? intersectionOf(classes) : own!, atTop("accept"));
      return [`${name} = ${speller.typing("TypeVar")}("${name}", bound=${bound})`];
    },
  });
}
