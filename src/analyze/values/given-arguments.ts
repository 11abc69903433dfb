// The arguments of a call, each with the parameter that it is given to.
import type { Place } from "../../resolve/module.ts";
import type { Call, Expr } from "../../syntax/ast.ts";
import { mentions, type Type } from "../../types/model.ts";
import { INVARIANT, type TypeVariable } from "../../types/variable.ts";
import { varianceIn } from "../../types/variance.ts";
import { bindCall, Solver, UNSOLVED } from "../inference/arguments.ts";
import { callableAt } from "../inference/call-targets.ts";
import { possibleSignatures } from "../inference/call-types.ts";
import { typeOf } from "../inference/infer.ts";
import { signatureSites } from "../signatures/binders.ts";
import { holdsConjunction } from "../signatures/contents.ts";
import { hasVariable } from "../signatures/operands.ts";

export interface GivenArgument extends Place {
  value: Expr;
  callee: Place;
  /** The type of its parameter, as the function declares it. */
  declared: Type;
  /** What the parameters without an intersection make of a variable; undefined if none of them gives it. */
  solvedByOthers: (variable: TypeVariable) => Type | undefined;
}

/** Empty unless it is evident which function, and which of its overloads, is called. */
export function argumentsOfCall(call: Call, place: Place): GivenArgument[] {
  const { module, statement } = place;
  const callable = callableAt(call.callee, place);
  const [signature, ...others] = callable ? possibleSignatures(callable.signatures, call.args, place) : [];
  const callee = callable?.definition;
  if (!callee || !signature || others.length > 0) return [];
  const bound = [
    ...(bindCall(
      signature,
      call.args.filter(({ unpacked }) => !unpacked),
    ) ?? []),
  ];

  const solvedByOthers = (variable: TypeVariable) => {
    const solver = new Solver([variable], module);
    const plain = bound.filter(
      ([{ type }]) => mentions(type, variable) && !holdsConjunction(type, module, hasVariable),
    );
    const fixing = plain.filter(([{ type }]) => varianceIn(variable, type) === INVARIANT);
    for (const [{ type }, value] of fixing.length > 0 ? fixing : plain) solver.match(type, typeOf(value, place));
    return plain.length > 0 ? solver.solution(UNSOLVED).get(variable) : undefined;
  };
  return bound.flatMap(([{ name }, value]) => {
    const declared = signatureSites(callee).find(({ parameter }) => parameter?.name === name)?.type;
    return declared ? { module, statement, value, callee, declared, solvedByOthers } : [];
  });
}
