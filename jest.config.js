export default {
  roots: ["<rootDir>/tests"],
  testMatch: ["**/*.test.js"],
  transform: { "\\.(ts|m?js)$": "<rootDir>/tests/support/transform.cjs" },
  // These packages ship as ES modules only.
  transformIgnorePatterns: ["/node_modules/(?!magic-string|get-east-asian-width|chokidar|readdirp)", "<rootDir>/dist/"],
  testTimeout: 300_000,
  // By default jest keeps a core for itself, though it only waits.
  maxWorkers: "100%",
};
