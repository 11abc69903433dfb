import type { Checker } from "./checker.ts";
import { pyright, PYRIGHT_OPTIONS, readPyrightConfig } from "./pyright.ts";
import { optionPattern } from "./reading.ts";

const LENIENT =
  /^[^#\n]*(?:failOnWarnings"?\s*[=:]\s*false|typeCheckingMode"?\s*[=:]\s*["'](?:off|basic|standard|strict))/m;

/** basedpyright's rules of style. All are on by default, and a warning fails the run. */
const STYLE_RULES = `
  reportAny reportCallInDefaultInitializer reportDeprecated reportExplicitAny reportImplicitAbstractClass
  reportImplicitOverride reportInvalidCast reportMissingSuperCall reportPrivateLocalImportUsage
  reportUnannotatedClassAttribute reportUninitializedInstanceVariable reportUnreachable
  reportUnsafeMultipleInheritance reportUnusedClass reportUnusedParameter
`;

export const basedpyright: Checker = {
  ...pyright,
  name: "basedpyright",
  forkOf: "pyright",
  options: optionPattern(`${PYRIGHT_OPTIONS} --writebaseline --baselinefile --baselinemode --gitlabcodequality`),
  baseline: { option: "--baselinefile", updateOption: "--writebaseline", defaultFile: ".basedpyright/baseline.json" },
  checksNotebooks: true,
  styleRules: STYLE_RULES.trim().split(/\s+/),
  failsOnWarnings: (settings) =>
    pyright.failsOnWarnings(settings) || /failOnWarnings"?\s*[=:]\s*true/.test(settings) || !LENIENT.test(settings),
  isOwnConfig: (file, text) => pyright.isOwnConfig(file, text) || text.includes("tool.basedpyright"),
  readConfig: (file, text) => readPyrightConfig(file, text, "basedpyright") ?? pyright.readConfig(file, text),
};
