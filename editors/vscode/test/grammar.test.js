// Tokenises with the engine that VS Code uses.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const { Registry } = require("vscode-textmate");
const { grammars } = require("../package.json").contributes;

const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  getInjections: (scope) => grammars.filter((one) => one.injectTo?.includes(scope)).map((one) => one.scopeName),
  // An empty grammar stands in for Markdown's.
  loadGrammar: async (scopeName) => {
    const ours = grammars.find((one) => one.scopeName === scopeName);
    return ours ? require(path.join("..", ours.path)) : { scopeName, patterns: [] };
  },
});

/** The tokens that have a scope of CindyScript, as `kind:text`. */
async function tokens(scope, text) {
  const grammar = await registry.loadGrammar(scope);
  let state = null;
  return text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.flatMap(({ startIndex, endIndex, scopes }) => {
      const [, kind] = /^(?!source|meta)(\w+\.\w+).*\.cindyscript$/.exec(scopes.at(-1)) ?? [];
      return kind ? [`${kind}:${line.slice(startIndex, endIndex)}`] : [];
    });
  });
}

test("a script", async () => {
  assert.deepEqual(await tokens("source.cindyscript", "forall(1..2.5, f'(#, size->pi2)) // so"), [
    "keyword.control:forall", "constant.numeric:1", "keyword.operator:..", "constant.numeric:2.5",
    "entity.name:f'", "variable.language:#", "variable.parameter:size", "keyword.operator:-",
    "keyword.operator:>", "variable.other:pi2", "comment.line:// so",
  ]);
});

test("comments nest, and a backslash escapes nothing", async () => {
  const found = await tokens("source.cindyscript", '/* /* */ a */ "\\" b');
  assert.deepEqual(found.filter((token) => !/^(comment|string)/.test(token)), ["variable.other:b"]);
});

test("a fence ends its script, even inside a string", async () => {
  const page = '1\n```cindyscript{1}\n2 "\n```\n3\n~~~cindy\n4\n~~~\n```cindyjs\n5\n```';
  const numbers = (await tokens("text.html.markdown", page)).filter((token) => /\d/.test(token));
  assert.deepEqual(numbers, ["constant.numeric:2", "constant.numeric:4"]);
});
