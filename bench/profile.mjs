// Where a run's time goes, from V8's sampling profiler.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** A sample counts for the stage of the innermost function on its stack that is listed here. */
const STAGES = {
  "reading, decoding, text searches": ["walk", "readSource", "entries", "occursIn", "ampersandsIn"],
  scanning: ["scan"],
  "parsing with Lezer": ["parseFragment", "parseStatement", "deserialize"],
  "resolving names and checking operands": ["lookAround"],
  "writing the Python": ["lowerModule"],
  "looking for syntax errors": ["findSyntaxFault"],
  "encoding source maps": ["encodeMappings"],
  "encoding and writing files": ["writeFile", "build"],
  "collecting garbage": ["(garbage collector)"],
  "starting up": ["(root)"],
};

const stageOf = new Map(Object.entries(STAGES).flatMap(([stage, names]) => names.map((name) => [name, stage])));

/** The share of each stage, in percent. */
export function profile([node, command], input, output) {
  const file = `${output}.cpuprofile`;
  const flags = [
    "--cpu-prof",
    "--cpu-prof-interval=200",
    `--cpu-prof-dir=${path.dirname(file)}`,
    `--cpu-prof-name=${path.basename(file)}`,
  ];
  spawnSync(node, [...flags, command, input, output], { stdio: "ignore" });
  const { nodes, samples } = JSON.parse(fs.readFileSync(file, "utf8"));
  const byId = new Map(nodes.map((one) => [one.id, one]));
  const stages = new Map();
  const assign = ({ id, callFrame, children = [] }, outer) => {
    stages.set(id, stageOf.get(callFrame.functionName.replace(/\d+$/, "")) ?? outer);
    for (const child of children) assign(byId.get(child), stages.get(id));
  };
  assign(nodes[0]);
  const share = (stage) => (100 * samples.filter((id) => stages.get(id) === stage).length) / samples.length;
  return Object.fromEntries(Object.keys(STAGES).map((stage) => [stage, share(stage)]));
}
