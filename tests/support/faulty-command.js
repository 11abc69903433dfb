// The command, with one more hint pass. That pass makes the mistake that a called function is named after.
import { HINT_PASSES } from "../../src/lower/hint-passes.ts";
import { childrenOf, valuesOf } from "../../src/syntax/ast.ts";

const wrapping = (before, after) => (lowering, place, call) =>
  lowering.hints.wrap(place, call.args[0].value, before, after);

const MISTAKES = {
  no_mistake: wrapping("(lambda value: value)(", ")"),
  unclosed: wrapping("(lambda value: value)(", ""),
  takes_an_operand: wrapping("abs(0 * ", ")"),
  is_no_atom: wrapping("0 + ", ""),
  opens_a_string: wrapping('str("', '")'),
  opens_a_comment: wrapping("abs(  # ", ")"),
  invalid_type: ({ edits }, _, call) => edits.replace(call.args[0].value, "list[int"),
  invalid_definition: ({ layout, module }, _, call) =>
    layout.add({ block: module.source.root, index: 1 }, { lines: ["class _Anon(:"], origin: call.start }),
  exception(lowering, _, call) {
    lowering.current = call;
    throw new TypeError("thrown on purpose");
  },
};

HINT_PASSES.push((lowering) => {
  const { module } = lowering;
  for (const statement of module.source.root.body) {
    const expressions = [...valuesOf(module.source.syntaxOf(statement))];
    for (const expr of expressions) expressions.push(...childrenOf(expr));
    for (const call of expressions.filter(({ kind }) => kind === "call"))
      MISTAKES[module.source.slice(call).split("(")[0]]?.(lowering, { module, statement }, call);
  }
});

import("../../cli/main.ts");
