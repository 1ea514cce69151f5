// Runs CindyJS as a refcheck engine. docs/engines.md defines the protocol.
/* global Player, Part */
"use strict";

const fs = require("node:fs");
const path = require("node:path");
const readline = require("node:readline");
const util = require("node:util");
const vm = require("node:vm");

/**
 * @typedef {{ctype: string, value?: any, location?: {row: number}}} Value
 * @typedef {{path?: string, "point-color"?: number[]}} Options
 * @typedef {object} Instance
 * @property {() => Promise<void> | void} startup
 * @property {(code: string) => Value} evalcs
 * @property {(code: string) => Value | null} parse
 * @property {(value: Value) => string | boolean} niceprint
 * @property {() => {evaluator: object, csport: any, csgstorage: any}} [internals]
 */

const DEFAULT_POINT_COLOR = [1, 200 / 255, 0];
const MAX_CHARACTERS = 16 << 20;
const HOW_TO_INSTALL =
  "run `npm install cindyjs@0.0.1` in this folder, add its `node_modules` to NODE_PATH, " +
  "or name a build with `--set path=FILE`";
const CANVAS_CALLS = `arc arcTo beginPath bezierCurveTo clearRect clip closePath drawImage ellipse
  fill fillRect fillText lineTo moveTo quadraticCurveTo rect restore rotate save scale setLineDash
  setTransform stroke strokeRect strokeText transform translate`.split(/\s+/);

/** A request that cannot be met, as opposed to an error of the script. */
class Fault extends Error {}

/** @type {{newInstance(data: object): Instance, instances: Instance[]}} */
let CindyJS;
/** The same build, loaded with a page around it once an applet needs that. */
let CindyJSInPage;
const player = new Player();
/** Whether the next clearing of the canvas starts a frame. */
let isFrameDue = false;
/** @type {Instance} */
let instance;
let recording = newRecording();

/** @returns {{output: string[], trace: string[], characters: number}} */
function newRecording() {
  return { output: [], trace: [], characters: 0 };
}

/**
 * @param {"output" | "trace"} stream
 * @param {string} line
 */
function record(stream, line) {
  recording.characters += line.length + 4;
  if (recording.characters > MAX_CHARACTERS) {
    throw new Fault(`the example printed and drew more than ${MAX_CHARACTERS >> 20} MB`);
  }
  recording[stream].push(line);
}

/**
 * Stands in for `console.log`, through which CindyJS prints and warns.
 * @param {...unknown} parts
 */
function print(...parts) {
  // The behaviour `Velocity` logs its element.
  if (parts[0]?.behavior) return;
  const text = util.format(...parts);
  const tail = / {2}at \S+(\n {2}at \S+)*$/;
  // A script may print the same words, so ask who is calling.
  const isWarning = tail.test(text) && new Error().stack?.includes("printStackTrace");
  record("output", isWarning ? text.replace(tail, "") : text);
}

/** @returns {object} a context that writes the trace */
function newContext() {
  const methods = { measureText: (/** @type {string} */ text) => ({ width: 8 * text.length }) };
  const context = Object.create(methods);
  const recorded = new Map();
  for (const call of CANVAS_CALLS) {
    methods[call] = (/** @type {unknown[]} */ ...args) => {
      if (isFrameDue && call === "clearRect" && recording.trace.at(-1) === "save()") {
        isFrameDue = false;
        Object.assign(recording, { trace: ["save()"], characters: recording.output.join().length });
        Object.keys(context).forEach((name) => delete context[name]);
        recorded.clear();
      }
      for (const name of Object.keys(context).sort()) {
        const value = JSON.stringify(context[name]);
        if (value !== recorded.get(name)) record("trace", `${name} = ${value}`);
        recorded.set(name, value);
      }
      record("trace", `${call}(${args.map((arg) => JSON.stringify(arg)).join(", ")})`);
    };
  }
  methods.forgetRecorded = () => recorded.clear();
  return context;
}

/**
 * Loads a build. One that is not minified also gets a window on the builtin table and on the
 * drawing state that `greset` restores, neither of which CindyJS exports.
 * @param {string | undefined} build
 * @param {boolean} hasPage
 */
function load(build, hasPage) {
  let filename;
  try {
    filename = require.resolve(build === undefined ? "cindyjs" : path.resolve(build));
  } catch {
    throw new Fault(`cannot find ${build ?? "CindyJS"}: ${HOW_TO_INSTALL}`);
  }
  const source = fs
    .readFileSync(filename, "utf8")
    .replace(/\bglobalInstance = \{/, "$& internals: () => ({ evaluator, csport, csgstorage }),");
  const loaded = { exports: {} };
  const globals = { module: loaded, exports: loaded.exports, navigator: {}, ...player.globals(hasPage) };
  // In a page, the build exports nothing.
  const body = hasPage ? `${source}\nmodule.exports = CindyJS;` : source;
  vm.compileFunction(body, Object.keys(globals), { filename })(...Object.values(globals));
  if (!("newInstance" in loaded.exports)) throw new Fault(`${filename} is no build of CindyJS`);
  return loaded.exports;
}

/**
 * Makes the instance that examples run on, and starts it.
 * @param {typeof CindyJS} library
 * @param {object} config
 */
async function start(library, config) {
  // CindyJS keeps every instance alive in this list.
  library.instances.length = 0;
  instance = library.newInstance({ ...config, isNode: true, csconsole: null });
  player.attach(instance, () => (isFrameDue = true));
  await instance.startup();
}

/** What mod.rs sends as the input of an example, after a NUL, which no script starts with. */
const commands = {
  /** @param {{path: string | null, config: object}} applet */
  async applet({ path: build, config }) {
    CindyJSInPage ??= load(build ?? undefined, true);
    for (const plugin of ["katex", "CindyGL"]) CindyJSInPage.registerPlugin(1, plugin, () => {});
    CindyJSInPage.getBaseDir = () => "";
    const [port] = config.ports;
    player.reset([port.width, port.height], newContext());
    player.clock = 0;
    await start(CindyJSInPage, { ...config, ports: [{ ...port, element: new Part("div") }] });
    player.frame();
  },

  /** @param {string} event */
  event(event) {
    recording.trace = [];
    player.apply(event);
  },
};

/** @param {string} json a command's name and its argument */
async function obey(json) {
  const [name, argument] = JSON.parse(json);
  try {
    await commands[name](argument);
    return { value: "", output: recording.output, trace: recording.trace };
  } catch (error) {
    if (error instanceof Fault) throw error;
    return { error: String(error), output: recording.output, trace: [] };
  } finally {
    // A frame stands alone, so what follows it states all its properties anew.
    player.canvas.getContext().forgetRecorded();
  }
}

/**
 * @param {Value} value
 * @returns {string} the value as a `<` line shows it
 */
function show(value) {
  if (value?.ctype === "string") return JSON.stringify(value.value);
  if (value?.ctype === "list") return `[${value.value.map(show).join(", ")}]`;
  if (value?.ctype === "dict") {
    const entries = Object.keys(value.value).sort().map((key) => value.value[key]);
    return `{${entries.map((entry) => `${show(entry.key)}:${show(entry.value)}`).join(", ")}}`;
  }
  return String(instance.niceprint(value));
}

/** @returns {{name: string, arity: number | null}[]} */
function builtins() {
  return Object.keys(instance.internals?.().evaluator ?? {})
    .map((key) => key.split("$"))
    .filter(([name]) => /^[a-z][a-z0-9]*$/.test(name))
    .map(([name, arity]) => ({ name, arity: arity === undefined ? null : Number(arity) }));
}

const operations = {
  /** @param {{options: Options}} request */
  async hello({ options }) {
    CindyJS = load(options.path, false);
    await operations.reset({ options, construction: null });
    return {
      protocol: 1,
      names: ["CindyJS"],
      version: "3.0",
      version_aliases: { 2016: "3.0" },
      builtins: builtins(),
      check: true,
    };
  },

  /** @param {{options: Options, construction: object[] | null}} request */
  async reset({ options, construction }) {
    const color = options["point-color"] ?? DEFAULT_POINT_COLOR;
    if (!Array.isArray(color) || color.length !== 3 || !color.every(Number.isFinite)) {
      throw new Fault("the option `point-color` must be three numbers, such as [0, 1, 0]");
    }
    player.reset([640, 480], newContext());
    await start(CindyJS, { canvas: player.canvas, geometry: construction ?? [] });
    instance.evalcs(`pointcolor([${color.map((part) => part.toFixed(20))}])`);
    if (instance.internals) {
      const { csport, csgstorage } = instance.internals();
      const { pointcolor, pointcolorraw } = csport.drawingstate;
      Object.assign(csgstorage.backup, { pointcolor, pointcolorraw });
    }
    return {};
  },

  /** @param {{input: string}} request */
  evaluate({ input }) {
    if (input.startsWith("\0")) return obey(input.slice(1));
    const { output, trace } = recording;
    try {
      const value = instance.evalcs(input);
      if (value?.ctype === "error") return { error: String(value), output, trace };
      return { value: show(value), output, trace };
    } catch (error) {
      if (error instanceof Fault) throw error;
      return { error: String(error), output, trace };
    }
  },

  /** @param {{input: string}} request */
  check({ input }) {
    const tree = instance.parse(input);
    return tree?.ctype === "error" ? { error: String(tree), line: tree.location?.row } : {};
  },
};

/**
 * Half a surrogate pair is no Unicode text, so it becomes U+FFFD, as it does in a terminal.
 * @param {string} _key
 * @param {unknown} value
 */
function wellFormed(_key, value) {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\uFFFD") : value;
}

async function serve() {
  console.log = print;
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    recording = newRecording();
    let reply;
    try {
      reply = await operations[request.op](request);
    } catch (error) {
      reply = { fault: error instanceof Fault ? error.message : `CindyJS threw ${error}` };
    }
    process.stdout.write(`${JSON.stringify({ id: request.id, ...reply }, wellFormed)}\n`);
  }
  // A script may have left a timer behind.
  process.exit(0);
}

serve();
