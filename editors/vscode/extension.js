// Starts `refcheck lsp`, which does all the work.
"use strict";

const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["markdown", "mdx", "restructuredtext", "plaintext", "html", "cindyscript"];

let client;
/** Starts and stops take turns. */
let turn = Promise.resolve();

/** What the server is told. A workspace that the user does not trust runs nothing. */
function settings() {
  const isAllowed = workspace.getConfiguration("refcheck").get("runUnconfined") === true;
  return { runUnconfined: isAllowed && workspace.isTrusted };
}

async function start(context) {
  const command = workspace.getConfiguration("refcheck").get("path") || "refcheck";
  // Started in the workspace, a relative path, and on Windows any name, would find a program there.
  const server = { command, args: ["lsp"], options: { cwd: context.extensionPath } };
  client = new LanguageClient("refcheck", "refcheck", server, {
    documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language })),
    initializationOptions: settings,
    middleware: {
      workspace: {
        configuration: ({ items }) => items.map(({ section }) => (section === "refcheck" ? settings() : null)),
      },
    },
  });
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`Cannot start \`${command} lsp\`. Install refcheck, or set refcheck.path.`);
  }
}

async function stop() {
  // The client ends a server that does not answer, and then throws.
  if (client?.isRunning()) await client.stop().catch(() => {});
}

async function sendSettings() {
  if (!client.isRunning()) return;
  await client.sendNotification("workspace/didChangeConfiguration", { settings: { refcheck: settings() } });
}

function inTurn(step) {
  turn = turn.then(step, step);
  return turn;
}

function activate(context) {
  context.subscriptions.push(
    workspace.onDidGrantWorkspaceTrust(() => inTurn(sendSettings)),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("refcheck.path")) return inTurn(() => stop().then(() => start(context)));
      return change.affectsConfiguration("refcheck") && inTurn(sendSettings);
    }),
  );
  return inTurn(() => start(context));
}

module.exports = { activate, deactivate: () => inTurn(stop) };
