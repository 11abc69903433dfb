// Where a run's time goes, from V8's sampling profiler.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** A sample counts for the stage of the innermost function on its stack that is listed here. */
const STAGES = {
  "loading the bundle": ["(root)"],
  "listing and reading files": ["walk", "hold", "entries"],
  "writing files": ["writeFile", "build"],
  "searching and decoding": ["occursIn", "findAmpersands", "mayHold", "decode"],
  scanning: ["scan"],
  "looking for syntax errors": ["findSyntaxFault"],
  "encoding source maps": ["encodeMappings"],
  "parsing statements": ["parseFragment", "parseStatement"],
  "resolving names, checking operands": ["ProjectIndex"],
  "generating Python": ["lowerModule"],
  "reading and writing the cache": ["CachedEngine", "save"],
  "collecting garbage": ["(garbage collector)"],
};

const stageOf = new Map(Object.entries(STAGES).flatMap(([stage, names]) => names.map((name) => [name, stage])));

function refuseStaleNames(command) {
  const bundle = fs.readFileSync(path.join(path.dirname(command), "command.js"), "latin1");
  const isDefined = (name) =>
    name.startsWith("(") || new RegExp(`\\b${name}\\d*(\\([^)]*\\)\\{|=class\\b)`).test(bundle);
  const stale = [...stageOf.keys()].filter((name) => !isDefined(name));
  if (stale.length > 0) throw new Error(`the profile names functions that are gone: ${stale.join(", ")}`);
}

/** The stage of each sample of one run. */
function sample({ command: [node, ...words], cwd, fresh }) {
  const file = path.join(cwd, "run.cpuprofile");
  const flags = ["--cpu-prof", `--cpu-prof-dir=${path.dirname(file)}`, `--cpu-prof-name=${path.basename(file)}`];
  for (const folder of fresh) fs.rmSync(folder, { recursive: true, force: true });
  spawnSync(node, [...flags, ...words], { cwd, stdio: "ignore" });
  const { nodes, samples } = JSON.parse(fs.readFileSync(file, "utf8"));
  const byId = new Map(nodes.map((one) => [one.id, one]));
  const stages = new Map();
  const assign = ({ id, callFrame, children = [] }, outer) => {
    stages.set(id, stageOf.get(callFrame.functionName.replace(/\d+$/, "")) ?? outer);
    for (const child of children) assign(byId.get(child), stages.get(id));
  };
  assign(nodes[0]);
  return samples.map((id) => stages.get(id));
}

/** The share of each stage in a job, from 0 to 1. */
export function profile(job, runs) {
  refuseStaleNames(job.command[1]);
  const samples = Array.from({ length: runs }, () => sample(job)).flat();
  const share = (stage) => samples.filter((one) => one === stage).length / samples.length;
  return Object.fromEntries(Object.keys(STAGES).map((stage) => [stage, share(stage)]));
}
