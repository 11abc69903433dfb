// Usage: npm run bench -- [ROW...] [--runs N]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { findPython } from "../scripts/find-python.mjs";
import { functionEditor, installBetty, MODULE_EDITS, moduleEditor } from "./betty.mjs";
import { checkOverhead } from "./check.mjs";
import { djangoWithAddingGet } from "./django.mjs";
import { FEATURES, projectWith } from "./growth.mjs";
import { editorLatencies } from "./lsp.mjs";
import { sideBySide } from "./measure.mjs";
import { profile } from "./profile.mjs";
import { generatedProject, pythonFiles, SMALL_FILE, withIntersections, writeTree } from "./trees.mjs";
import { editLatency } from "./watch.mjs";

// With this set, every Node.js process first loads certificates, which would pad the floor and flatter the ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { runs: { type: "string" } } });
const runs = Number(values.runs ?? 5);
const root = path.resolve(import.meta.dirname, "..");
const protomerge = [process.execPath, path.join(root, "dist/protomerge.cjs")];
const python = findPython("3.13");
const work = fs.mkdtempSync(path.join(os.tmpdir(), "protomerge-bench-"));
const at = (name) => path.join(work, name);
const tool = (name) => path.join(root, ".checkers/bin", name);

// Without an environment, protomerge may ask the Python on PATH for its packages, which has a row of its own.
process.env.VIRTUAL_ENV = path.join(root, ".checkers");

const tree = (name, files) => (fs.existsSync(at(name)) ? at(name) : writeTree(at(name), files()));
const library = () =>
  pythonFiles(
    execFileSync(python, ["-c", "import os; print(os.path.dirname(os.__file__), end='')"], { encoding: "utf8" }),
  );
const injectedLibrary = () => tree("injected", () => withIntersections(library()));
const librarySamples = () => tree("with-samples", () => ({ ...library(), ...pythonFiles(path.join(root, "samples")) }));
const smallFile = () => tree("small", () => ({ "small.py": SMALL_FILE }));
const generated = () => tree("generated", () => generatedProject(100, 100));

const job = (command, input, output) => ({ command: [...command, input, output], cwd: work, fresh: [output] });
const floor = (input) => job([process.execPath, path.join(root, "bench/floor.cjs")], input, `${input}-copy`);
/** A first run: it finds no output and no cache, and writes both. */
const lowering = (input, flags = []) => ({
  ...job([...protomerge, ...flags], input, `${input}-out`),
  fresh: [`${input}-out`, at(".protomerge_cache")],
});
const betty = () => installBetty(at("betty"), python);

const shown = ({ ms, mb }) => `${ms.toFixed(0)} ms, ${mb.toFixed(0)} MB`;
const times = (ratio) => `${ratio.toFixed(2)}×`;

function printRow(name, measured, baseline, result, target = "", isMet) {
  const verdict = isMet === undefined ? "" : isMet ? "met" : "MISSED";
  console.log(`| ${[name, measured, baseline, result, target, verdict].join(" | ")} |`);
}

function againstFloor(name, input, { most, mostMb = Infinity, repeat = runs, statuses }) {
  const [own, plain] = sideBySide(python, repeat, [{ ...lowering(input), statuses }, floor(input)]);
  const ratio = own.ms / plain.ms;
  const target = mostMb === Infinity ? `${most}×` : `${most}×, ${mostMb} MB`;
  const counts = /Lowered (\d+ of \d+ files?)/.exec(own.printed)[1];
  const isMet = ratio <= most && own.mb <= mostMb;
  printRow(
    `${name} (${counts} lowered)`,
    shown(own),
    `floor: ${shown(plain)}`,
    times(ratio),
    ...(most ? [target, isMet] : []),
  );
}

function lowerBetty() {
  const { environment, source } = betty();
  const input = at("betty/edited");
  fs.cpSync(source, input, { recursive: true });
  const first = lowering(input, ["--python", environment]);
  const again = { ...first, fresh: [] };
  const [folder, count] = [path.join(input, "betty"), runs * 3];
  const rows = [
    ["a first run", 7.8, first],
    ["again, nothing changed", 2, again],
    ["again, after an edit inside one function", 2, { ...again, prepare: functionEditor(folder, python, count) }],
    ...Object.keys(MODULE_EDITS).map((edit) => [
      `again, after ${edit}`,
      3,
      { ...again, prepare: moduleEditor(folder, edit, count) },
    ]),
  ];
  const results = sideBySide(python, count, [...rows.map(([, , job]) => job), floor(input)]);
  const plain = results.pop();
  rows.forEach(([name, most], index) => {
    const [own, ratio] = [results[index], results[index].ms / plain.ms];
    const result = `${times(ratio)}, at worst ${times(Math.max(...own.times) / plain.ms)}`;
    printRow(`betty: ${name}`, shown(own), `floor: ${shown(plain)}`, result, `${most}×`, ratio <= most);
  });
}

/** What `run` adds to Python, beside an `IN OUT` that finds nothing changed. */
function runOverhead(name, input, environment, modules) {
  const env = { ...process.env, PYTHONDONTWRITEBYTECODE: undefined };
  const again = { ...lowering(input, ["--python", environment, "--target=run"]), fresh: [] };
  const args = ["-c", `import ${modules.join(", ")}`];
  const jobs = [
    again,
    { command: [path.join(environment, "bin/python"), ...args], cwd: `${input}-out`, env },
    { command: [...protomerge, "run", "--python", environment, ...args], cwd: input, env },
  ];
  sideBySide(python, 1, jobs);
  const [lowered, alone, own] = sideBySide(python, runs * 3, jobs);
  const added = own.ms - alone.ms;
  const [result, target] = [`${added.toFixed(0)} ms added`, `\`IN OUT\` again: ${lowered.ms.toFixed(0)} ms`];
  printRow(
    `\`run\`, warm: ${name}`,
    shown(own),
    `Python on the output: ${shown(alone)}`,
    result,
    target,
    added <= lowered.ms,
  );
}

function runSource() {
  const { environment, source } = betty();
  const input = at("betty/run");
  fs.cpSync(source, input, { recursive: true });
  runOverhead("importing betty's command", input, environment, ["betty.cli", "betty.project.generate"]);
  runOverhead(
    "one small file",
    tree("small-run", () => ({ "small.py": SMALL_FILE })),
    environment,
    ["small"],
  );
}

function checkBetty() {
  const { environment, source } = betty();
  const [lowered, twin, checked] = ["lowered", "twin", "checked"].map((name) => at(`betty/${name}`));
  execFileSync(protomerge[0], [...protomerge.slice(1), source, lowered, "--python", environment], { cwd: work });
  execFileSync(python, [path.join(root, "scripts/write-twin.py"), `${source}/betty`, `${twin}/betty`]);
  fs.cpSync(source, checked, { recursive: true });
  const env = { ...process.env, PATH: [tool(""), process.env.PATH].join(path.delimiter) };
  const interpreter = path.join(environment, "bin/python");
  const mypy = (cwd) => ({
    command: ["mypy", "--python-executable", interpreter, "betty"],
    cwd,
    env,
    statuses: [0, 1],
  });
  const compare = (name, other, most, [own, beside]) => {
    const ratio = own.ms / beside.ms;
    printRow(`betty: ${name}`, shown(own), `${other}: ${shown(beside)}`, times(ratio), `${most}×`, ratio <= most);
  };
  const cold = [lowered, twin].map((cwd) => ({ ...mypy(cwd), fresh: path.join(cwd, ".mypy_cache") }));
  compare("cold mypy on the output", "on the twin", 1.15, sideBySide(python, Math.min(runs, 3), cold));
  const check = {
    ...mypy(checked),
    command: [...protomerge, "check", "betty", "--checker=mypy", "--python", environment],
  };
  sideBySide(python, 1, [check]);
  compare("warm `check` with mypy", "mypy alone", 2, sideBySide(python, runs, [check, mypy(lowered)]));
}

/** A few names in the library lead to no file, and so to a search among the installed packages. */
function withoutEnvironment() {
  const inEnvironment = lowering(tree("library", library));
  const env = { ...process.env, VIRTUAL_ENV: undefined, CONDA_PREFIX: undefined };
  const [own, beside] = sideBySide(python, runs, [{ ...inEnvironment, env }, inEnvironment]);
  const added = `${(own.ms - beside.ms).toFixed(0)} ms added`;
  printRow("CPython's library, asking the Python on PATH", shown(own), `in an environment: ${shown(beside)}`, added);
}

function tenfold(name, smallFiles, largeFiles) {
  const inputs = [smallFiles, largeFiles].map((files, index) => tree(`${name}-${index}`.replace(/\W+/g, "-"), files));
  const [small, large] = sideBySide(
    python,
    runs,
    inputs.map((input) => lowering(input)),
  );
  const [time, memory] = [large.ms / small.ms, large.mb / small.mb];
  const result = `${times(time)} time, ${times(memory)} memory`;
  printRow(name, shown(large), `a tenth: ${shown(small)}`, result, "12×", time <= 12 && memory <= 12);
}

function mypyWithPlugin() {
  const environment = at("plugin-environment");
  execFileSync(python, ["-m", "venv", environment]);
  const install = [
    "install",
    "--quiet",
    "--disable-pip-version-check",
    "-r",
    path.join(root, "bench/requirements.txt"),
  ];
  execFileSync(path.join(environment, "bin/pip"), install);
  return path.join(environment, "bin/mypy");
}

function againstCheckers() {
  const input = generated();
  const forPlugin = tree("for-plugin", () => ({
    ...generatedProject(100, 100, true),
    "mypy.ini": "[mypy]\nplugins = typing_protocol_intersection.mypy_plugin\n",
  }));
  const cold = (mypy, cwd) => ({ command: [mypy, "--cache-dir", at("cache"), "app"], cwd, fresh: at("cache") });
  const checkers = [
    cold(tool("mypy"), `${input}-out`),
    { command: [tool("ty"), "check", "app"], cwd: `${input}-out` },
    cold(mypyWithPlugin(), forPlugin),
  ];
  const [own, ...others] = sideBySide(python, Math.min(runs, 3), [lowering(input), ...checkers]);
  others.forEach((other, index) => {
    const version = execFileSync(checkers[index].command[0], ["--version"], { encoding: "utf8" }).split(/\s+/, 2);
    const baseline = `${version.join(" ")}${index === 2 ? " with the plugin" : ""}, cold: ${shown(other)}`;
    const share = (100 * own.ms) / other.ms;
    const target = index === 0 ? ["10%", share <= 10] : [];
    printRow("10,000 intersections in 100 files", shown(own), baseline, `${share.toFixed(1)}%`, ...target);
  });
}

async function watchedEdit(name, input) {
  const debounce = Number(
    /DEBOUNCE_MS = (\d+)/.exec(fs.readFileSync(path.join(root, "src/project/watch.ts"), "utf8"))[1],
  );
  const ms = await editLatency(protomerge, input, `${input}-watched`, "argparse.py", runs);
  const net = ms - debounce;
  printRow(name, `${ms.toFixed(0)} ms`, `debounce: ${debounce} ms`, `${net.toFixed(0)} ms`, "100 ms", net <= 100);
}

function checkOnSamples() {
  for (const { checker, alone, wrapped } of checkOverhead({ root, work: at("check"), protomerge, python, runs })) {
    const added = wrapped.ms - alone.ms;
    const [name, baseline] = [`\`check\` on samples/ with ${checker}, warm`, `${checker} alone: ${shown(alone)}`];
    printRow(name, shown(wrapped), baseline, `${added.toFixed(0)} ms added`, "300 ms", added <= 300);
  }
}

async function languageServers() {
  const latencies = editorLatencies({ root, work: at("lsp"), protomerge, betty: betty(), runs: runs * 3 });
  for await (const { server, action, alone, proxied } of latencies) {
    const [own, plain, added] = [proxied, alone, proxied - alone].map((ms) => `${ms.toFixed(0)} ms`);
    printRow(
      `\`lsp\` on betty: ${action}`,
      own,
      `${server} alone: ${plain}`,
      `${added} added`,
      "50 ms",
      proxied - alone <= 50,
    );
  }
}

/** The profiler slows a run and misses Node's own start, so its shares are applied to a plain run, less that start. */
function printProfiles() {
  const inputs = {
    betty: [betty().source, ["--python", betty().environment]],
    library: [tree("library", library)],
    "with intersections": [injectedLibrary()],
    "small file": [smallFile()],
    "10,000 intersections": [generated()],
  };
  fs.writeFileSync(at("empty.cjs"), "");
  const bare = { command: [process.execPath, at("empty.cjs")] };
  const columns = Object.values(inputs).map(([input, flags]) => {
    const [own, plain, start] = sideBySide(python, runs, [
      { ...lowering(input, flags), statuses: [0, 1] },
      floor(input),
      bare,
    ]);
    const shares = Object.entries(profile(lowering(input, flags), Math.min(runs, 3)));
    const stages = Object.fromEntries(shares.map(([stage, share]) => [stage, share * (own.ms - start.ms)]));
    return {
      "starting Node.js": start.ms,
      ...stages,
      "**all**": own.ms,
      "processor time, all threads": own.cpu,
      "the floor": plain.ms,
    };
  });
  const row = (cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log();
  row(["milliseconds", ...Object.keys(inputs)]);
  row(Array(columns.length + 1).fill("---"));
  for (const stage of Object.keys(columns[0])) row([stage, ...columns.map((one) => one[stage].toFixed(0))]);
}

const ROWS = {
  betty: lowerBetty,
  "betty-check": checkBetty,
  plain: () => againstFloor("CPython's library", tree("library", library), { most: 2 }),
  // A few of CPython's test files are invalid on purpose, and are reported once they hold an intersection.
  injected: () =>
    againstFloor("the same, an intersection in every file", injectedLibrary(), {
      most: 5,
      mostMb: 400,
      statuses: [0, 1],
    }),
  samples: () => againstFloor("the library, with samples/ in it", librarySamples(), {}),
  small: () => againstFloor("one small file", smallFile(), { most: 3, repeat: runs * 3 }),
  interpreter: withoutEnvironment,
  checkers: againstCheckers,
  scaling() {
    tenfold(
      "3,000 files against 300",
      () => generatedProject(300, 10),
      () => generatedProject(3000, 10),
    );
    tenfold(
      "10,000 intersections in one file against 1,000",
      () => generatedProject(1, 1000),
      () => generatedProject(1, 10_000),
    );
  },
  growth() {
    for (const feature of Object.keys(FEATURES))
      tenfold(
        `400 modules against 40, with ${feature}`,
        () => projectWith(feature, 40),
        () => projectWith(feature, 400),
      );
  },
  django: () =>
    againstFloor("Django 5.2 with an adding `get`", djangoWithAddingGet(at("django"), python), { most: 10 }),
  async watch() {
    await watchedEdit("one edit in watch mode, in the library with intersections", injectedLibrary());
    await watchedEdit("the same, in the library with samples/", librarySamples());
  },
  check: checkOnSamples,
  run: runSource,
  lsp: languageServers,
  profile: printProfiles,
};

try {
  if (!(runs >= 1) || positionals.some((name) => !Object.hasOwn(ROWS, name)))
    throw new Error(`usage: npm run bench -- [${Object.keys(ROWS).join("|")}]... [--runs N]`);
  const machine = `${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${(os.totalmem() / 2 ** 30).toFixed(0)} GiB`;
  console.log(`${machine}, ${os.type()}, Node.js ${process.versions.node}. Medians of time and of peak memory.\n`);
  console.log("| work | protomerge | beside | result | at most | |\n| --- | --- | --- | --- | --- | --- |");
  for (const name of positionals.length > 0 ? positionals : Object.keys(ROWS)) await ROWS[name]();
} finally {
  fs.rmSync(work, { recursive: true, force: true });
}
