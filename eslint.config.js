import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "out", ".checkers", ".ecosystem"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["tests/**"], languageOptions: { globals: globals.jest } },
  {
    files: ["src/**/*.ts", "cli/**/*.ts", "editors/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
);
