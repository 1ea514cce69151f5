// For the whole repository, from whose root `cargo xtask lint` runs ESLint.
"use strict";

const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  { ignores: ["target/"] },
  js.configs.recommended,
  {
    languageOptions: { sourceType: "commonjs", globals: globals.node },
    rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error", strict: ["error", "global"] },
  },
  {
    files: ["crates/cli/src/engines/cindyjs/*.js"],
    languageOptions: { sourceType: "script" },
  },
  {
    files: ["crates/doctest/src/report/html/*.js"],
    languageOptions: { sourceType: "script", globals: globals.browser },
  },
];
