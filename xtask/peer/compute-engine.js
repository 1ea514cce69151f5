// The Compute Engine as a refcheck engine. It writes values as `mathjson` does, and changes none.
"use strict";

const { createRequire } = require("node:module");
const path = require("node:path");
const readline = require("node:readline");
const { pathToFileURL } = require("node:url");

const TOKEN = /"(?:[^"\\\n]|\\.)*"|\/\/.*|[[\]{},:]|[^\s"[\]{},:/]+|\S/g;

let ComputeEngine;
let engine;
let output = [];

/**
 * The JSON values of an input, without its comments.
 * @param {string} input
 */
function read(input) {
  const values = [];
  let [text, depth] = ["", 0];
  for (const token of input.match(TOKEN) ?? []) {
    if (token.startsWith("//")) continue;
    // JSON.parse would round a long integer.
    text += /^-?\d{16,}$/.test(token) ? `{"num": "${token}"}` : `${token} `;
    depth += Number("[{".includes(token)) - Number("]}".includes(token));
    if (depth === 0) {
      values.push(JSON.parse(text));
      text = "";
    }
  }
  return depth === 0 ? values : JSON.parse(text);
}

/** The JSON of a value, with the items of each lazy collection. */
function settle(value) {
  if (value.isLazyCollection && value.isFiniteCollection) {
    const head = String(value.type).startsWith("set") ? "Set" : "List";
    return [head, ...[...value.each()].map((item) => settle(item.evaluate()))];
  }
  return ["List", "Tuple"].includes(value.operator) ? [value.operator, ...value.ops.map(settle)] : value.json;
}

/** An integer in full, and any other number as a double. */
function showNumber(text) {
  const [, digits, zeros] = /^(-?\d+)(?:e\+?(\d+))?$/.exec(text) ?? [];
  return digits ? digits + "0".repeat(zeros ?? 0) : String(Number(text));
}

function showData(json) {
  if (Array.isArray(json)) return `[${json.map(showData).join(", ")}]`;
  return typeof json === "object" ? show(json) : JSON.stringify(json);
}

function show(json) {
  if (json === "EmptySet") return show(["Set"]);
  if (typeof json !== "object") return JSON.stringify(json);
  if (Array.isArray(json)) {
    // We have no type for a single character.
    return json[0] === "CharacterFrom" ? show(json[1]) : `[${json.map(show).join(", ")}]`;
  }
  if (json.dict) {
    const entries = Object.entries(json.dict).map(([key, value]) => `${JSON.stringify(key)}: ${showData(value)}`);
    return `{"dict": {${entries.join(", ")}}}`;
  }
  return json.num ? showNumber(json.num) : show(json.fn ?? json.sym ?? `'${json.str}'`);
}

const operations = {
  async hello() {
    const folder = process.env.COMPUTE_ENGINE_FOLDER;
    if (!folder) return { fault: "run this engine through `cargo xtask peer`" };
    const entry = createRequire(path.join(folder, "any.js")).resolve("@cortex-js/compute-engine");
    const exported = await import(pathToFileURL(entry));
    ({ ComputeEngine } = exported.ComputeEngine ? exported : exported.default);
    return { protocol: 1, names: ["compute-engine"], version: "1.0" };
  },

  reset() {
    engine = new ComputeEngine();
    return {};
  },

  evaluate({ input }) {
    output = [];
    try {
      const values = read(input).map((json) => engine.expr(json).evaluate());
      return { value: show(settle(values.at(-1))), output };
    } catch (error) {
      return { error: error.message, output };
    }
  },
};

async function serve() {
  console.log = (...parts) => output.push(parts.join(" "));
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    const reply = (await operations[request.op]?.(request)) ?? { fault: "unknown request" };
    process.stdout.write(`${JSON.stringify({ id: request.id, ...reply })}\n`);
  }
}

serve();
