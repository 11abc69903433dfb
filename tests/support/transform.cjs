const path = require("node:path");
const { transformSync } = require("esbuild");

// The source finds its data files beside the bundle, so tests point it at the built copy.
const define = { "import.meta.dirname": JSON.stringify(path.resolve(__dirname, "../../dist")) };

module.exports = {
  process(source, sourcefile) {
    const loader = sourcefile.endsWith(".ts") ? "ts" : "js";
    const supported = { "dynamic-import": false };
    return transformSync(source, { loader, sourcefile, define, supported, format: "cjs", sourcemap: "inline" });
  },
};
