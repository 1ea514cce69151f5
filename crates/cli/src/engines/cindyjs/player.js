// Plays events on CindyJS, on a simulated clock. It precedes adapter.js in one script.
/* exported Player, Part */
"use strict";

const FRAME_TIME = 50;
const KEY_CODES = new Map(Object.entries({
  Backspace: 8, Enter: 13, Escape: 27, Space: 32, ArrowLeft: 37, ArrowUp: 38, ArrowRight: 39, ArrowDown: 40, Delete: 46,
}));

/** An element of a page, which does nothing but take events. */
class Part {
  style = { removeProperty() {} };
  classList = { add() {} };
  listeners = [];
  clientLeft = 0;
  clientTop = 0;

  /** @param {string} tagName */
  constructor(tagName) {
    this.tagName = tagName;
    for (const name of ["setAttribute", "removeEventListener", "focus", "setPointerCapture", "releasePointerCapture"]) {
      this[name] = () => {};
    }
  }

  appendChild(child) { child.parentNode = this; }
  getBoundingClientRect() { return { left: 0, top: 0 }; }
  addEventListener(type, listener) { this.listeners.push([type, listener]); }

  send(type, fields = {}) {
    const event = { pointerType: "mouse", preventDefault() {}, ...fields };
    this.listeners.filter(([own]) => own === type).forEach(([, listener]) => listener(event));
  }
}

class Player {
  /** The milliseconds since the start. Until the first event of a plain page, time is real. */
  clock = undefined;
  timers = [];
  pointer = {};
  document = Object.assign(new Part("document"), {
    createElement: (name) => (name === "canvas" && !this.canvas.parentNode ? this.canvas : new Part(name)),
    createTextNode: () => new Part("text"),
    head: new Part("head"),
  });

  /** @param {[number, number]} size */
  reset([clientWidth, clientHeight], context) {
    Object.assign(this, { clock: undefined, timers: [] });
    this.document.listeners = [];
    this.canvas = Object.assign(new Part("canvas"), { clientWidth, clientHeight, getContext: () => context });
  }

  /** What CindyJS gets in place of JavaScript's globals. Only an applet has a page. */
  globals(hasPage) {
    const clock = () => this.clock ?? Date.now();
    const window = Object.assign(new Part("window"), {
      alert() {},
      setTimeout: (callback, delay) => this.timers.push({ callback, due: this.clock + delay }),
    });
    return {
      // CindyJS asks for a frame after each change. That would reset the drawing state between examples.
      process: { nextTick: (callback) => void (this.drawFrame = callback) },
      Date: class extends Date {
        constructor() { super(clock()); }
        static now() { return clock(); }
      },
      window: hasPage ? window : undefined,
      document: hasPage ? this.document : undefined,
    };
  }

  /**
   * @param {object} instance
   * @param {() => void} begin is called before each frame
   */
  attach(instance, begin) {
    Object.assign(this, { instance, begin });
  }

  frame() {
    const due = this.timers.filter((timer) => timer.due <= this.clock).sort((a, b) => a.due - b.due);
    this.timers = this.timers.filter((timer) => timer.due > this.clock);
    due.forEach(({ callback }) => callback());
    this.instance.evokeCS("");
    this.begin();
    this.drawFrame();
  }

  /** @param {string} event one that `cindy` has accepted */
  apply(event) {
    const [, verb, rest] = /^(\S+)\s*(.*)$/s.exec(event.trim());
    this.clock ??= 0;
    const pointer = (type, place = this.pointer) => {
      this.canvas.send(type, (this.pointer = place));
      this.frame();
    };
    const places = () => (verb === "drag" ? /^(.+?)\sto\s(.+)$/s.exec(rest).slice(1) : [rest]).map((place) => this.locate(place));
    const strokes = {
      down: ["pointerdown"], move: ["pointermove"], click: ["pointerdown", "pointerup", "click"],
      drag: ["pointerdown", "pointermove", "pointerup"],
    }[verb];
    if (strokes) {
      const stops = places();
      strokes.forEach((type, index) => pointer(type, stops[index]));
    } else if (verb === "up") {
      pointer("pointerup");
    } else if (verb === "tick") {
      for (let frame = 0; frame < Number(rest || 1); frame++) {
        this.clock += FRAME_TIME;
        this.frame();
      }
    } else {
      if (verb === "key") this.type(rest);
      else if (verb === "press") this.press(rest);
      else if (verb === "eval") this.value(rest);
      else this.instance[verb]();
      this.frame();
    }
  }

  value(code) {
    const result = this.instance.evalcs(code);
    if (result?.ctype === "error") throw result;
    return result?.value;
  }

  locate(place) {
    const reals = (list) => list?.map?.((item) => item.value.real) ?? [];
    const [x, y] = reals(this.value(`(${place}).xy`));
    if (!Number.isFinite(x + y)) throw `\`${place}\` is not a point`;
    const [[left, top], , [right, bottom]] = this.value("screenbounds()").map((corner) => reals(corner.value));
    return {
      clientX: ((x - left) / (right - left)) * this.canvas.clientWidth - 0.5,
      clientY: ((y - top) / (bottom - top)) * this.canvas.clientHeight - 0.5,
    };
  }

  type(text) {
    const key = text === "Space" ? " " : text;
    const code = KEY_CODES.get(text) ?? text.toUpperCase().charCodeAt(0);
    const typed = key === "Enter" ? code : key.length === 1 && key.charCodeAt(0);
    for (const [type, keyCode] of [["keydown", code], ["keypress", typed], ["keyup", code]]) {
      if (keyCode) [this.canvas, this.document].forEach((target) => target.send(type, { key, keyCode }));
    }
  }

  press(name) {
    const { checkbox, html, type } = this.value(`element(${JSON.stringify(name)})`) ?? {};
    if (!type?.endsWith("Button")) throw `\`${name}\` is not a button`;
    if (checkbox) checkbox.checked = !checkbox.checked;
    (checkbox ?? html).send(checkbox ? "change" : "click");
  }
}
