// The meaning of an intersection: a union of checked conjunctions, or the reasons why there is none.
import { LimitError } from "../../limits.ts";
import { spanIn, type Module } from "../../resolve/module.ts";
import { keyOf } from "../../types/equality.ts";
import { isForm, type Type } from "../../types/model.ts";
import { conjoin, operandsOf, type Conjunction } from "./conjunction.ts";
import { flatten, type Flattened } from "./flatten.ts";
import { isFatal, type Finding, type Problem } from "./problem.ts";
import { intersectionsIn } from "./value-level.ts";

export interface Normalized {
  /** Empty for `Never`. */
  alternatives: Conjunction[];
  metadata: Type[];
  findings: Finding[];
}

type Checked = Pick<Normalized, "alternatives" | "findings">;

const results = new WeakMap<Type, Normalized & Pick<Flattened, "aliases" | "cycle">>();
const beingValidated = new Set<string>();

export function normalize(intersection: Type, user: Module): Normalized {
  return analyze(intersection, user);
}

export const hasErrors = ({ findings }: Pick<Normalized, "findings">): boolean =>
  findings.some(({ rule }) => rule !== "approximated");

function analyze(intersection: Type, user: Module) {
  let result = results.get(intersection);
  if (!result) {
    try {
      const flat = flatten(intersection);
      const { alternatives, findings } = flat.findings.some(isFatal)
        ? { alternatives: [], findings: flat.findings }
        : explained(flat, user);
      result = { alternatives, findings, metadata: flat.metadata, aliases: flat.aliases, cycle: flat.cycle };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      result = { alternatives: [], metadata: [], findings: [exceeded(error)], aliases: [], cycle: [] };
    }
    results.set(intersection, result);
  }
  return result;
}

export const exceeded = ({ message }: Error): Finding => ({
  rule: "limit-exceeded",
  message,
  help: "split it into smaller named protocols",
});

/** Where `--overlap merge` would accept what is refused, each error says so. */
function explained(flat: Flattened, user: Module): Checked {
  const mayMerge = user.loader.settings.overlap === "merge";
  const checked = check(flat, user, mayMerge);
  if (mayMerge || !hasErrors(checked) || !isFaultless(flat, user, true)) return checked;
  const findings = checked.findings.map((one) =>
    one.rule === "approximated" ? one : { ...one, help: `${one.help}; \`--overlap merge\` would combine these two` },
  );
  return { ...checked, findings };
}

function check(flat: Flattened, user: Module, mayMerge: boolean): Checked {
  const possible = flat.alternatives.filter((operands) => !operands.some((operand) => isForm(operand, "Never")));
  const all = possible.map((operands) => conjoin(operands, user, mayMerge, (type) => isValid(type, user, mayMerge)));
  // In a union, an alternative without values just falls away.
  const inhabited = all.filter(({ findings }) => !findings.some(({ rule }) => rule === "uninhabited"));
  const kept = inhabited.length > 0 ? inhabited : all.slice(0, 1);
  return {
    alternatives: distinct(kept, (one) => operandsOf(one).map(keyOf).sort().join()),
    findings: distinct(flat.findings.concat(...kept.map(({ findings }) => findings)), ({ message }) => message),
  };
}

function distinct<T>(items: T[], keyFor: (item: T) => string): T[] {
  if (items.length < 2) return items;
  const keys = items.map(keyFor);
  return items.filter((_, index) => keys.indexOf(keys[index]!) === index);
}

/** Also looks at the intersections that joining two operands made. */
function isFaultless(flat: Flattened, user: Module, mayMerge: boolean): boolean {
  const checked = hasErrors(flat) ? undefined : check(flat, user, mayMerge);
  if (!checked || hasErrors(checked)) return false;
  const inner = checked.alternatives.flatMap(operandsOf).flatMap(intersectionsIn);
  return inner.every((type) => type.written !== undefined || isValid(type, user, mayMerge));
}

/** Members may have the type that is being merged; that one is taken to be valid. */
function isValid(intersection: Type, user: Module, mayMerge: boolean): boolean {
  const key = keyOf(intersection);
  if (beingValidated.has(key)) return true;
  beingValidated.add(key);
  try {
    return isFaultless(flatten(intersection), user, mayMerge);
  } finally {
    beingValidated.delete(key);
  }
}

/** The findings of a written intersection. A fault of an alias is placed at the alias, not at its uses. */
export function problemsOf(intersection: Type): Problem[] {
  const { module, statement, expr } = intersection.written!;
  const { findings, aliases, cycle } = analyze(intersection, module);
  return findings.map((finding) => {
    const isOwnCycle = finding.rule === "cyclic-alias" && cycle.some(({ binding }) => binding.statement === statement);
    const holders = isOwnCycle ? [] : aliases.filter(({ binding }) => binding.module.origin === "project");
    const isSame = ({ rule, message }: Finding) =>
      rule === finding.rule && (message === finding.message || rule === "cyclic-alias");
    const source = holders
      .flatMap(({ target }) => intersectionsIn(target))
      .findLast((inner) => analyze(inner, module).findings.some(isSame));
    return {
      ...finding,
      span: source?.written ? spanIn(source.written.module, source.written.expr) : spanIn(module, expr),
    };
  });
}
