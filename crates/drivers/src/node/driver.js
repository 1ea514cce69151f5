// Runs the examples of one page in the global scope, and speaks refcheck's engine protocol on the
// descriptors 3 and 4.
"use strict";

const fs = require("node:fs");
const { inspect, types } = require("node:util");
const { runInThisContext } = require("node:vm");
const equal = require("./equal.js");
const modules = require("./modules.js");
const { declarators, mask, split } = require("./statements.js");

// An example may give these names other meanings.
const { Buffer, Error, JSON, Object, Promise, String, console, process } = globalThis;
const { setImmediate, setTimeout } = require("node:timers");

const DECLARATION = /^(?:const|let|var)\b\s*/;
const FUNCTION = /^(?:async\s+)?function\b/;
/** In milliseconds. */
const PATIENCE = 1000;
const WHOLE = { depth: 50, maxArrayLength: null, maxStringLength: null };

let marks, loader, latest;
/** The arguments of each `console.log` of the present statement. */
let logged = [];
/** What was thrown where no example could catch it. */
let stray = [];

function send(descriptor, text) {
  for (let rest = Buffer.from(text); rest.length > 0; ) {
    try {
      rest = rest.subarray(fs.writeSync(descriptor, rest));
    } catch (error) {
      if (error.code !== "EAGAIN") throw error;
    }
  }
}

function nextLine() {
  const chunks = [];
  while (chunks.at(-1)?.at(-1) !== 10) {
    const buffer = Buffer.allocUnsafe(1 << 16);
    const count = fs.readSync(3, buffer);
    if (count === 0) return undefined;
    chunks.push(buffer.subarray(0, count));
  }
  return Buffer.concat(chunks).toString();
}

/** Makes `name` a plain variable, also where Node has a getter of that name. */
function declare(name, value) {
  const plain = { value, writable: true, configurable: true, enumerable: true };
  if (!Reflect.defineProperty(globalThis, name, plain)) globalThis[name] = value;
}

async function runImport({ clause, from, attributes }) {
  const parsed = attributes ? runInThisContext(`(${attributes})`) : undefined;
  const module = await loader.import(from, parsed && { with: parsed, assert: parsed });
  const [outside, inside = ""] = clause.split(/[{}]/);
  const items = (text) => text.split(",").filter((item) => item.trim());
  const plain = (item) => (item.includes("*") ? item : `default as ${item}`);
  for (const item of [...items(outside).map(plain), ...items(inside)]) {
    const [name, alias = name] = item.trim().split(/\s*\bas\s+/);
    // Node does not find every export of a CommonJS module.
    const owner = [module, Object(module.default)].find((object) => name in object);
    if (name !== "*" && !owner) throw new SyntaxError(`'${from}' has no export named '${name}'`);
    declare(alias, name === "*" ? module : owner[name]);
  }
}

/** Gives the value in a box, so that a promise stays one. Every name may be declared again. */
async function run(statement, showsDeclared) {
  if (statement.error) throw statement.error;
  if (statement.from !== undefined) return [await runImport(statement)];
  const { code, masked, isExpression } = statement;
  const keyword = isExpression ? undefined : DECLARATION.exec(masked)?.[0];
  if (keyword) {
    let box = [];
    for (const declarator of declarators(statement, keyword.length)) box = await assign(declarator);
    return showsDeclared ? box : [];
  }
  const className = /^class\s+([\w$]+)/.exec(masked)?.[1];
  if (className) return [declare(className, execute(`(${code})`))];
  if (!/\bawait\b/.test(masked) || FUNCTION.test(masked)) {
    return isExpression ? execute(`[(${code}\n)]`) : [execute(code)];
  }
  return (await execute(`(async () => {${isExpression ? `return [(${code}\n)]` : code}\n})()`)) ?? [];
}

function execute(script) {
  return runInThisContext(script, { filename: "example.js" });
}

/** As an assignment, a declarator has a value, can wait, and makes globals. */
async function assign(declarator) {
  const [target, value] = declarator.masked.split("=");
  if (value === undefined) return [declare(target.trim(), undefined)];
  for (const name of target.match(/[\w$]+/g) ?? []) {
    if (Object.getOwnPropertyDescriptor(globalThis, name)?.get) declare(name, globalThis[name]);
  }
  return run({ ...declarator, isExpression: true });
}

/** Lets the callbacks of settled promises run, and throws what they threw. */
async function settle() {
  await new Promise((resolve) => setImmediate(resolve));
  if (stray.length > 0) throw stray.splice(0)[0];
}

const pending = () => process.getActiveResourcesInfo?.().length ?? 0;

/** Gives the timers and the reads beyond `count` a moment to end, since they may yet print. */
async function drain(count) {
  for (let waited = 0; pending() > count && waited < PATIENCE; waited += 5) {
    await new Promise((resolve) => setTimeout(resolve, 5));
    await settle();
  }
}

function show(value, mode) {
  const text = inspect(value, mode === "prompt" ? { showProxy: true } : WHOLE);
  if (types.isNativeError(value)) return text.replace(/\n +at .*/g, "");
  const isOfNoInterest = mode !== "prompt" && typeof value === "object";
  return isOfNoInterest ? text.replaceAll("[Object: null prototype] ", "") : text;
}

/** Whether `text` means the `values`, if it is an expression that changes nothing. */
function means(text, values, tolerance) {
  const masked = mask(text).replace(/[\s;]*$/, "");
  if (!masked || /[^=!<>]=[^=>]|\+\+|--|,$/.test(masked)) return undefined;
  try {
    const expected = runInThisContext(`[${text.slice(0, masked.length)}\n]`);
    return expected.length === values.length ? equal(expected, values, tolerance) : undefined;
  } catch {
    return undefined;
  }
}

async function evaluate({ input, mode, expected, tolerance }) {
  const statements = split(input);
  const isFunction = ({ masked = "", error }) => !error && FUNCTION.test(masked);
  const last = statements.pop();
  // A page that expects an error expects it of the last statement.
  let blame = mode === "statement" ? "fault" : "error";
  stray = [];
  try {
    const hoisted = [...statements, last ?? {}].filter(isFunction);
    for (const statement of [...hoisted, ...statements]) await run(statement);
    if (mode === "statement") {
      await settle();
      send(2, marks.lead_up);
    }
    if (!last?.error) blame = "error";
    logged = [];
    const busy = pending();
    let values = [(last ? await run(last, mode !== "prompt") : [])[0]];
    const isLog = mode === "statement" && /^console\.log\s*\(/.test(last?.masked);
    if (isLog && logged.length > 0) values = logged.at(-1);
    await settle();
    if (mode === "prompt") [latest] = values;
    const [value] = values.length === 1 ? values : [];
    const reply = {
      value: values.length === 1 ? show(value, mode) : "",
      string: typeof value === "string" ? value : undefined,
      same: expected ? means(expected, values, tolerance) : undefined,
    };
    if (expected && !reply.same) await drain(busy);
    return reply;
  } catch (error) {
    const text = error instanceof Error ? String(error) : show(error, mode);
    return { [blame]: mode === "prompt" ? `Uncaught ${text}` : text };
  }
}

function check({ input }) {
  const last = split(input).at(-1);
  return last?.error ? { error: last.error.message, line: last.line } : {};
}

function hello(request) {
  marks = request;
  loader = modules(request.folders);
  declare("require", loader.require);
  declare("$impor", loader.import);
  declare("__dirname", request.folders[0]);
  return { protocol: 1, names: ["node"], version: process.versions.node };
}

async function serve() {
  for (const stream of [process.stdout, process.stderr]) stream._handle?.setBlocking?.(true);
  for (const event of ["uncaughtException", "unhandledRejection"]) {
    process.on(event, (error) => stray.push(error));
  }
  process.removeAllListeners("warning");
  const log = console.log;
  console.log = (...values) => (logged.push(values), log(...values));
  // As in the REPL, `_` is the last value until an example assigns it.
  const last = { get: () => latest, set: (value) => declare("_", value) };
  Object.defineProperty(globalThis, "_", { ...last, configurable: true });

  // An example that waits for what never comes must time out, and not end the process.
  setInterval(() => {}, 1 << 30);

  send(4, "refcheck is ready\n");
  for (let line; (line = nextLine()); ) {
    const request = JSON.parse(line);
    const reply = await { hello, evaluate, check }[request.op](request);
    send(2, marks.end);
    const wellFormed = (_, value) => (typeof value === "string" ? String(Buffer.from(value)) : value);
    send(4, `${JSON.stringify({ ...reply, id: request.id }, wellFormed)}\n`);
  }
  process.exit(0);
}

serve();
