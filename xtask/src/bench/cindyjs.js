// Runs a script on CindyJS, or prints how many milliseconds parsing it takes:
// node cindyjs.js BUILD run|parse SCRIPT
"use strict";

const fs = require("node:fs");

const [build, mode, script] = process.argv.slice(2);
const CALLS = `arc beginPath clearRect clip closePath fill fillText lineTo moveTo quadraticCurveTo rect
  restore rotate save scale setLineDash setTransform stroke strokeText transform translate`;

// Calls are dropped, as `cindy run` drops them when no picture is asked for.
const context = Object.fromEntries(CALLS.split(/\s+/).map((name) => [name, () => {}]));
context.measureText = (/** @type {string} */ text) => ({ width: 8 * text.length });
const canvas = { clientWidth: 640, clientHeight: 480, getContext: () => context, addEventListener() {} };

Object.defineProperty(globalThis, "navigator", { value: {} });
const instance = require(build).newInstance({ isNode: true, csconsole: null, canvas, geometry: [] });
instance.startup();
const source = fs.readFileSync(script, "utf8");
if (mode === "parse") {
  const start = performance.now();
  instance.parse(source);
  console.log(performance.now() - start);
} else {
  instance.evalcs(source);
}
