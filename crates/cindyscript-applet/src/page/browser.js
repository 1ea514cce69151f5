// As much of a browser as a page needs to reach its call of CindyJS, which is only noted.
// browser.rs makes this the body of a function, and then talks to the global `$browser`.
/* global tags, texts, seed:writable */
"use strict";

const ignore = () => {};
const { stringify } = JSON;
const nodes = [];
const applets = [];
const plugins = {};
let timers = [];
let now = 0;
let isLoaded = false;

class Target {
  listeners = [];
  addEventListener(type, listener) { this.listeners.push({ type, listener }); }
  removeEventListener(type, gone) {
    this.listeners = this.listeners.filter((entry) => entry.type !== type || entry.listener !== gone);
  }
  dispatchEvent() {}
}

class Node extends Target {
  children = [];
  classList = { add: ignore, remove: ignore, toggle: ignore, contains: () => false };
  dataset = {};
  style = { setProperty(name, value) { this[name] = value; }, removeProperty(name) { delete this[name]; } };

  constructor(name, attributes = {}, text = "", content = { start: 0, end: 0 }) {
    super();
    Object.assign(this, { tagName: name.toUpperCase(), given: {}, text, original: text, content, value: text });
    for (const [key, value] of Object.entries(attributes)) this.setAttribute(key, value);
    this.index = nodes.push(this) - 1;
  }

  getAttribute(name) { return this.given[name] ?? null; }
  hasAttribute(name) { return name in this.given; }
  setAttribute(name, value) {
    this.given[name] = String(value);
    if (name === "value") this.value = String(value);
    if (name === "checked") this.checked = true;
    if (name !== "style") return;
    for (const [key, text] of String(value).split(";").map((rule) => rule.split(":"))) {
      if (text !== undefined) this.style[key.trim().toLowerCase()] = text.trim();
    }
  }
  appendChild(child) { return this.insertBefore(child, null); }
  insertBefore(child, next) {
    if (child.tagName === "#TEXT") this.text = next ? child.text + this.text : this.text + child.text;
    else this.children.push(child);
    return child;
  }
  append(...children) { children.forEach((child) => child instanceof Node && this.appendChild(child)); }
  removeChild(child) { return child; }
  get firstChild() { return this.children[0] ?? (this.text ? { nodeValue: this.text } : null); }
  get parentNode() { return document.body; }
  get parentElement() { return document.body; }
  get clientWidth() { return pixels(this.style.width) ?? 640; }
  get clientHeight() { return pixels(this.style.height) ?? 480; }
  get offsetWidth() { return this.clientWidth; }
  get offsetHeight() { return this.clientHeight; }
  getBoundingClientRect() { return { left: 0, top: 0, width: this.clientWidth, height: this.clientHeight }; }
  getContext() { return new Proxy({}, { get: (known, name) => known[name] ?? ignore }); }
  getElementsByTagName(name) { return select(name); }
  getElementsByClassName(name) { return select(`.${name}`); }
  querySelectorAll(selector) { return select(selector); }
  querySelector(selector) { return select(selector)[0] ?? null; }
  focus() {}
  remove() {}
  toJSON() { return { $tag: this.index }; }
}

const alias = (name, get, set) => Object.defineProperty(Node.prototype, name, { get, set });
for (const name of ["textContent", "innerHTML", "innerText"]) {
  alias(name, function () { return this.text; }, function (text) { this.text = String(text); });
}
for (const name of ["id", "type", "src", "width", "height"]) {
  const read = (text = "") => (name === "width" || name === "height" ? Number(text) : text);
  alias(name, function () { return read(this.given[name]); }, function (text) { this.setAttribute(name, text); });
}

function pixels(length) {
  return /^[\d.]+px$/.test(length) ? Math.round(parseFloat(length)) : undefined;
}

// Of a selector, only the last step counts: a tag, an id, a class, or those together.
function select(selector) {
  const [, tag, id, group] = /([\w*]*)(?:#([\w-]+))?(?:\.([\w-]+))?$/.exec(String(selector).trim());
  return nodes.filter((node) => (tag || id || group)
    && (!tag || tag === "*" || node.tagName === tag.toUpperCase())
    && (!id || node.id === id)
    && (!group || (node.given.class ?? "").split(/\s+/).includes(group)));
}

function describe(node) {
  const { width = "", height = "" } = node.style;
  return {
    name: node.tagName.toLowerCase(),
    attributes: { ...node.given, style: `width:${width};height:${height}` },
    content: node.content,
    replacement: node.text === node.original ? null : String(node.text),
  };
}

// A plugin is only asked for the names of its functions.
function functionsOf(plugin) {
  const names = [];
  const api = { defineFunction: (name) => names.push(String(name)), config: {}, instance: {} };
  try {
    plugin(new Proxy(api, { get: (known, name) => known[name] ?? ignore }));
  } catch {
    // The names so far are all that it will tell.
  }
  return names;
}

function newInstance(config) {
  const applet = { commands: [], call: null, autostarts: false };
  const command = (make) => (argument) => {
    applet.commands.push(make(argument));
    return { ctype: "undefined" };
  };
  const run = command((code) => ({ run: String(code) }));
  const instance = { config, evokeCS: run, evalcs: run, shutdown: ignore, niceprint: () => "___" };
  for (const name of ["play", "pause", "stop"]) instance[name] = command(() => name);
  applet.start = instance.startup = () => {
    if (applet.call) return;
    const own = Object.entries({ ...plugins, ...config.plugins });
    applet.call = { config: JSON.parse(json(config)), tags: nodes.map(describe), seed };
    applet.call.plugins = own.map(([name, plugin]) => [name, functionsOf(plugin)]);
    try {
      config.oninit?.(instance);
    } finally {
      applet.call.early = applet.commands.splice(0);
    }
  };
  applets.push(applet);
  CindyJS.instances.push(instance);
  return instance;
}

function CindyJS(config) {
  const instance = newInstance(config);
  if (isLoaded) instance.startup();
  else applets.at(-1).autostarts = config.autostart !== false;
  return instance;
}
Object.assign(CindyJS, {
  newInstance,
  instances: [],
  registerPlugin: (_version, name, plugin) => { plugins[name] = plugin; },
  waitFor: () => ignore,
  getBaseDir: () => "",
  loadScript: ignore,
});

// JSON has no place for some numbers, so they become the strings that they are read from again.
// It does have one for -0, which exports are full of, and whose sign can decide an angle.
function json(value) {
  const part = (_key, item) => {
    if (Object.is(item, -0)) return "\0-0";
    if (typeof item === "number" && !Number.isFinite(item)) return String(item);
    return typeof item === "string" ? item.toWellFormed() : item;
  };
  return stringify(value, part).replaceAll('"\\u0000-0"', "-0.0");
}

function setTimer(callback, delay, repeats) {
  const wait = Number(delay) || 0;
  const timer = { callback, due: now + wait, period: repeats && Math.max(wait, 1) };
  timers.push(timer);
  return timer;
}

tags.forEach((tag, index) => new Node(tag.name, tag.attributes, texts[index], tag.content));
const only = (name) => select(name)[0] ?? new Node(name);
const document = Object.assign(new Node("#document"), {
  head: only("head"),
  body: only("body"),
  documentElement: only("html"),
  readyState: "loading",
  createElement: (name) => new Node(name),
  createTextNode: (text) => new Node("#text", {}, String(text)),
  getElementById: (id) => nodes.find((node) => node.id === String(id)) ?? null,
  write: ignore,
});
const events = new Target();
const clear = (gone) => { timers = timers.filter((timer) => timer !== gone); };
const RealDate = Date;

Math.random = () => (seed = (seed * 48271 + 12345) % 2147483647) / 2147483647;
Object.assign(globalThis, {
  window: globalThis, self: globalThis, parent: globalThis, top: globalThis,
  document, CindyJS, createCindy: CindyJS,
  innerWidth: 640, innerHeight: 480, devicePixelRatio: 1,
  navigator: { userAgent: "", appName: "Netscape", platform: "", language: "en" },
  location: { href: "", search: "", hash: "" },
  console: new Proxy({}, { get: () => ignore }),
  alert: ignore,
  performance: { now: () => now },
  Date: class extends RealDate {
    constructor(...parts) { super(...(parts.length > 0 ? parts : [now])); }
    static now() { return now; }
  },
  Image: class extends Node { constructor() { super("img"); } },
  XMLHttpRequest: class extends Target { open() {} send() {} },
  addEventListener: events.addEventListener.bind(events),
  removeEventListener: events.removeEventListener.bind(events),
  setTimeout: (callback, delay) => setTimer(callback, delay, false),
  setInterval: (callback, delay) => setTimer(callback, delay, true),
  requestAnimationFrame: (callback) => setTimer(() => callback(now), 0, false),
  clearTimeout: clear, clearInterval: clear, cancelAnimationFrame: clear,
});

// Each of these steps may throw, and the next one still follows.
function* loading() {
  isLoaded = true;
  document.readyState = "complete";
  yield* applets.filter((applet) => applet.autostarts).map((applet) => applet.start);
  for (const [target, type] of [[document, "DOMContentLoaded"], [events, "DOMContentLoaded"], [events, "load"]]) {
    const waiting = target.listeners.filter((entry) => entry.type === type);
    yield* waiting.map(({ listener }) => () => listener({ type }));
  }
  yield () => (globalThis.onload ?? new Function(document.body.given.onload ?? ""))({ type: "load" });
}
const steps = loading();

Object.defineProperty(globalThis, "$browser", {
  value: {
    json,
    isLoading: true,
    load() {
      const { done, value: step } = steps.next();
      this.isLoading = !done;
      step?.();
    },
    calls: () => applets.map((applet) => {
      // One that nothing has started is an applet all the same.
      applet.start();
      return { ...applet.call, late: applet.commands.splice(0) };
    }),
    commands: (index) => applets[index].commands.splice(0),
    hasTimers: () => timers.length > 0,
    advance(time) {
      now = time;
      for (const timer of timers.filter(({ due }) => due <= now).sort((a, b) => a.due - b.due)) {
        if (!timers.includes(timer)) continue;
        if (timer.period) timer.due = now + timer.period;
        else clear(timer);
        if (typeof timer.callback === "function") timer.callback();
      }
    },
  },
});
