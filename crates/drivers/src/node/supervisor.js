// Node cannot move a descriptor. So this starts a second one, whose standard streams are those of
// the examples, and which has the protocol's as 3 and 4.
"use strict";

const { spawnSync } = require("node:child_process");

// It runs in the child, and gives each of our modules a `require` that finds the others.
function boot() {
  const sources = JSON.parse(process.env.REFCHECK_DRIVER);
  delete process.env.REFCHECK_DRIVER;
  const builtIn = require;
  const load = (name) => {
    if (!(name in sources)) return builtIn(name);
    const module = {};
    new Function("module", "require", sources[name])(module, load);
    return module.exports;
  };
  load("./driver.js");
}

module.exports = (sources) => {
  const flags = process.execArgv.slice(0, process.execArgv.indexOf("-e"));
  const { status, signal } = spawnSync(process.execPath, [...flags, "-e", `(${boot})()`], {
    stdio: ["ignore", 2, 2, 0, 1],
    env: { ...process.env, REFCHECK_DRIVER: JSON.stringify(sources) },
  });
  if (signal) process.kill(process.pid, signal);
  process.exit(status ?? 1);
};
