// `x: T & P` where the bound of `T` must stay: the parameter takes a protocol whose `__class__` is `type[T]`,
// and the body is told that `x` is a `T` and a `P`.
import { classAround, signatureUses } from "../../analyze/binders.ts";
import { beyondBound } from "../../analyze/bounds.ts";
import { openRowOf } from "../../analyze/builders.ts";
import type { Conjunction } from "../../analyze/conjunction.ts";
import { conjunctionOf, hasVariable } from "../../analyze/occurrences.ts";
import { approximated } from "../../analyze/problem.ts";
import type { Use } from "../../analyze/uses.ts";
import { dottedName } from "../../syntax/ast.ts";
import { describe, describeOperands } from "../../types/describe.ts";
import { areEqual, keyOf } from "../../types/equality.ts";
import { ELLIPSIS, isClosed, mapType, variablesIn, variableType, type Type } from "../../types/model.ts";
import { COVARIANT, TypeVariable } from "../../types/variable.ts";
import { varianceOfArguments } from "../../types/variance.ts";
import { spellAccepting } from "../accepting.ts";
import { bodyMentions, firstStatementOf, tellCheckers } from "../bodies.ts";
import { handOvers } from "../hand-overs.ts";
import { builtinType, castTo, defineHelper, passingThrough, passThrough, retypeHelper } from "../helpers.ts";
import type { Lowering } from "../lowering.ts";
import { testsFor } from "../narrowing.ts";
import { atTop, Speller } from "../speller.ts";
import type { Strategy } from "../strategy.ts";
import { withDefaults } from "../structural.ts";
import { declareVariables } from "../type-parameters.ts";
import { receiverOf } from "./receivers.ts";

const isAcceptable = ({ variables, classes, isGradual }: Conjunction): boolean =>
  variables.length === 1 && classes.length === 0 && !isGradual;

export const parameters: Strategy = {
  spell: (conjunction, { stance }, speller) =>
    stance === "accept" && isAcceptable(conjunction)
      ? spellAccepting(conjunction.variables, conjunction, speller)
      : undefined,

  rewrite(lowering, uses) {
    for (const use of lowering.module.isStub ? [] : uses) {
      const accepted =
        use.parameter && use.parameter.kind !== "kwargs" && !isClosed(use.type)
          ? acceptedIn(use.type, use, lowering)
          : [];
      const [first] = accepted;
      if (!first || receiverOf(use) || !bodyMentions(use, use.parameter!.name)) continue;
      const { variables, protocols } = first.conjunction;
      if (accepted.length === 1 && protocols.every(isClosed)) retype(lowering, use, first);
      else if (conjunctionOf(use.type, use.module) && use.parameter!.kind !== "args")
        convertMentions(lowering, use, first.conjunction);
      else lowering.warn(use.expr, onlyProtocols(describe(variables[0]!), describeOperands(protocols)));
    }
  },
};

const onlyProtocols = (variable: string, protocols: string) =>
  approximated(
    `callers are checked exactly, but in the body these values are only \`${protocols}\`, not \`${variable}\``,
    `\`cast\` a value to \`${variable}\` where that is needed`,
  );

interface Accepted {
  part: Type;
  conjunction: Conjunction;
}

/** The parts of a parameter's type that `spell` has made a protocol of. */
function acceptedIn(type: Type, use: Use, lowering: Lowering): Accepted[] {
  const conjunction = conjunctionOf(type, use.module);
  if (!conjunction)
    return type.args.flatMap((part, index) =>
      varianceOfArguments(type)[index] === COVARIANT ? acceptedIn(part, use, lowering) : [],
    );
  if (!hasVariable(conjunction) || !isAcceptable(conjunction)) return [];
  const subject = conjunction.variables[0]!;
  const isRow = subject.kind === "variable" && openRowOf(subject.variable, use, lowering.survey.builders);
  return isRow || beyondBound(conjunction.protocols, subject, use).length === 0 ? [] : [{ part: type, conjunction }];
}

function retype(lowering: Lowering, use: Use, { part, conjunction: { variables, protocols } }: Accepted): void {
  const { name, kind } = use.parameter!;
  const speller = new Speller(lowering, firstStatementOf(use), use.expr);
  const [before, after] = passingThrough(speller, testsFor(speller, protocols, variables));
  const one = before + castTo(speller, speller.inString(variables[0]!), "...") + after;
  const declared = kind === "args" ? builtinType(speller, "tuple", use.type, ELLIPSIS) : use.type;
  const like = declared === part ? one : shapedLike(declared, part, one, speller);
  tellCheckers(speller, lowering.layout.startOf(use.statement), [`assert ${retypeHelper(speller)}(${name}, ${like})`]);
  if (declared === part) restoreForSiblings(lowering, use);
}

/** mypy does not take a narrowed variable for the protocol, so it is cast back where another method wants that. */
function restoreForSiblings(lowering: Lowering, use: Use): void {
  const cls = classAround(use);
  for (const { value, call, ...place } of cls ? handOvers(use, use.parameter!.name) : []) {
    const callee =
      call?.callee.kind === "attribute" && dottedName(call.callee.object)?.join() === "self"
        ? call.callee.name
        : undefined;
    const definitions = callee === undefined ? [] : cls!.body!.bindingsOf(callee);
    const wantsIt = (other: Use) =>
      other.parameter && areEqual(other.type, use.type) && acceptedIn(other.type, other, lowering).length > 0;
    const position = call?.args.findIndex((argument) => argument.value === value) ?? 0;
    const isThat = (other: Use) =>
      (call!.args[position]!.keyword ?? parameterAt(other, position + 1)) === other.parameter!.name;
    if (!definitions.flatMap(signatureUses).some((other) => wantsIt(other) && isThat(other))) continue;
    const speller = new Speller(lowering, place, value);
    lowering.edits.wrap(value, `${speller.typing("cast")}(${speller.inString(use.type, atTop("accept"))}, `, ")");
  }
}

function parameterAt({ module, statement }: Use, index: number): string | undefined {
  const syntax = module.source.syntaxOf(statement);
  return syntax.kind === "function" ? syntax.parameters[index]?.name : undefined;
}

/** An expression of the `declared` type, with the type of `value` in the place of `part`. */
function shapedLike(declared: Type, part: Type, value: string, user: Speller): string {
  const item = variableType(new TypeVariable("Item", "TypeVar"));
  const shape = mapType(declared, (inner) => (inner === part ? item : undefined));
  const [, ...others] = variablesIn([item, shape])
    .filter(({ kind }) => kind === "TypeVar")
    .map(variableType);
  const name = defineHelper(user, {
    key: `shape ${keyOf(declared)}`,
    stem: "_holding",
    mentions: [shape],
    write(name, speller, spot) {
      const own = speller.derive({ variables: declareVariables(speller, variablesIn([item, shape])).names });
      const parameters = [item, ...others].map((type, index) => `_${index + 1}: ${own.spell(type)}`);
      return user.lowering.definitions.forCheckers(spot, [
        `def ${name}(${parameters.join(", ")}) -> ${own.forward(shape)}: ...`,
      ]);
    },
  });
  return `${name}(${[value, ...others.map((type) => castTo(user, user.inString(type), "..."))].join(", ")})`;
}

/** mypy has no type for a `T` that is a generic protocol too, so the parameter becomes a `T` where it is handed on. */
function convertMentions(lowering: Lowering, use: Use, { variables, protocols }: Conjunction): void {
  const unapplied = protocols.map((type) => (isClosed(type) ? type : withDefaults({ ...type, args: [] })));
  for (const { value, isPassed, ...place } of handOvers(use, use.parameter!.name)) {
    const speller = new Speller(lowering, place, value);
    lowering.edits.wrap(value, `${speller.typing("cast")}(${speller.inString(variables[0]!)}, `, ")");
    // A function may want it as the protocol.
    if (isPassed) passThrough(speller, value, testsFor(speller, unapplied, variables));
  }
}
