// What the extension starts and tells the server, with stand-ins for VS Code and its client library.
"use strict";

const assert = require("node:assert/strict");
const Module = require("node:module");
const { test } = require("node:test");
const { properties } = require("../package.json").contributes.configuration;

test("a workspace can set nothing", () => {
  assert.deepEqual(Object.values(properties).map(({ scope }) => scope), ["machine", "machine"]);
  assert.equal(properties["refcheck.runUnconfined"].default, false);
});

test("the server runs unconfined only with the setting and with trust", async (t) => {
  const [user, on, log] = [{ path: "refcheck", runUnconfined: true }, {}, []];
  const workspace = {
    isTrusted: false,
    getConfiguration: () => ({ get: (key) => user[key] }),
    onDidGrantWorkspaceTrust: (listener) => (on.trust = listener),
    onDidChangeConfiguration: (listener) => (on.change = listener),
  };
  function LanguageClient(_id, _name, { command, args, options }, { initializationOptions }) {
    this.isRunning = () => true;
    this.start = async () => log.push([command, ...args, options.cwd, initializationOptions()]);
    this.stop = async () => log.push("stop");
    this.sendNotification = async (_method, { settings }) => log.push(settings);
  }
  const load = Module._load;
  const standIns = { "vscode": { workspace }, "vscode-languageclient/node": { LanguageClient } };
  t.mock.method(Module, "_load", (name, ...rest) => standIns[name] ?? load(name, ...rest));
  const change = (key, value) => {
    user[key] = value;
    return on.change({ affectsConfiguration: (section) => `refcheck.${key}`.startsWith(section) });
  };

  await require("../extension.js").activate({ extensionPath: "/extension", subscriptions: [] });
  workspace.isTrusted = true;
  await on.trust();
  await change("runUnconfined", false);
  await change("path", "/opt/refcheck");
  assert.deepEqual(log, [
    ["refcheck", "lsp", "/extension", { runUnconfined: false }],
    { refcheck: { runUnconfined: true } },
    { refcheck: { runUnconfined: false } },
    "stop",
    ["/opt/refcheck", "lsp", "/extension", { runUnconfined: false }],
  ]);
});
