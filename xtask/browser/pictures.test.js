// Draws each scene on Chromium's canvas, and holds our SVG and our PNG against that.
/* global Image, document */
"use strict";

const assert = require("node:assert/strict");
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { openPage } = require("./chromium.js");
const scenes = require("./scenes.js");

const [replay, folder] = process.argv.slice(2);
const SIZE = [200, 120];

/** The family `Bundled`, so that the browser sets text in our fonts. */
const FONTS = ["Regular", "Bold", "Italic", "BoldItalic"].map((face) => {
  const file = path.join(__dirname, `../../crates/canvas/fonts/LiberationSans-${face}.ttf`);
  return `@font-face { font-family: Bundled; src: url(data:font/ttf;base64,${fs.readFileSync(file, "base64")});
    font-weight: ${/Bold/.test(face) ? "bold" : "normal"}; font-style: ${/Italic/.test(face) ? "italic" : "normal"} }`;
}).join("");

/** Our pictures of a trace, as data URLs. The files stay, to be looked at. */
function ours(name, lines, jpeg) {
  const out = path.join(folder, name.replace(/[^\w.-]+/g, "_"));
  if (jpeg) fs.writeFileSync(`${out}.jpg`, jpeg);
  const args = [out, ...SIZE, ...(jpeg ? [`${out}.jpg`] : [])];
  const { status, stderr } = spawnSync(replay, args, { input: lines.join("\n"), encoding: "utf8" });
  assert.deepEqual([status, stderr], [0, ""]);
  const svg = fs.readFileSync(`${out}.svg`, "utf8").replace("<text", `<style>${FONTS}</style><text`);
  const url = (type, bytes) => `data:image/${type};base64,${bytes.toString("base64")}`;
  return { svg: url("svg+xml", Buffer.from(svg)), png: url("png", fs.readFileSync(`${out}.png`)) };
}

/** In the browser: for each picture, how many pixels differ from the canvas's by more than smoothing explains. */
async function countDifferences({ size: [width, height], lines, photo, pictures }) {
  const load = async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    return image;
  };
  const fresh = () => Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  const onWhite = (image) => {
    const context = fresh();
    context.fillStyle = "white";
    context.fillRect(0, 0, width, height);
    context.drawImage(image, 0, 0);
    return context.getImageData(0, 0, width, height).data;
  };
  const context = fresh();
  if (photo) context.drawImage(await load(photo), 0, 0);
  for (const line of lines) {
    const [, name, value, args] = /^(\w+)(?: = (.*)|\((.*)\))$/.exec(line);
    if (value) context[name] = JSON.parse(value);
    else context[name](...JSON.parse(`[${args}]`));
  }
  // A channel strays if it lies outside the range that the other picture has within one pixel.
  const strays = (one, other, at) => {
    const near = [-width, 0, width].flatMap((row) => [-1, 0, 1].map((step) => other[at + 4 * (row + step)] ?? other[at]));
    const [low, high] = [Math.min(...near), Math.max(...near)];
    const slack = 4 + (high - low) / 4;
    return one[at] < low - slack || one[at] > high + slack;
  };
  const theirs = onWhite(context.canvas);
  const counts = {};
  for (const [format, url] of Object.entries(pictures)) {
    const mine = onWhite(await load(url));
    const differs = (at) => Math.abs(mine[at] - theirs[at]) > 4 && (strays(mine, theirs, at) || strays(theirs, mine, at));
    counts[format] = 0;
    for (let at = 0; at < mine.length; at += 4) counts[format] += [at, at + 1, at + 2].some(differs);
  }
  return counts;
}

/** In the browser: a JPEG that no turn or reflection leaves the same. */
function photograph() {
  const context = Object.assign(document.createElement("canvas"), { width: 96, height: 64 }).getContext("2d");
  ["#000", "#555", "#aaa", "#ddd"].forEach((grey, index) => {
    context.fillStyle = grey;
    context.fillRect(48 * (index % 2), 32 * (index >> 1), 48, 32);
  });
  return context.canvas.toDataURL("image/jpeg", 1).split(",")[1];
}

function withOrientation(jpeg, orientation) {
  const exif = `ffe10022457869660000 4d4d002a00000008 0001 0112000300000001000${orientation}0000 00000000`;
  return Buffer.concat([jpeg.subarray(0, 2), Buffer.from(exif.replaceAll(" ", ""), "hex"), jpeg.subarray(2)]);
}

test("pictures", async (t) => {
  const page = await openPage(t);
  await page.addStyleTag({ content: FONTS });
  await page.evaluate(() => Promise.all([...document.fonts].map((font) => font.load())).then(() => {}));
  /** The formats in which our picture of `drawn` is not Chromium's of `lines`. */
  const wrong = async (name, lines, { drawn = lines, jpeg } = {}) => {
    const photo = jpeg && `data:image/jpeg;base64,${jpeg.toString("base64")}`;
    const counts = await page.evaluate(countDifferences, { size: SIZE, lines, photo, pictures: ours(name, drawn, jpeg) });
    return Object.entries(counts).filter(([, count]) => count > 20);
  };

  await t.test("a shift of two pixels and a slightly wrong colour are noticed", async () => {
    const square = (x, grey) => [`fillStyle = "rgb(${grey},${grey},${grey})"`, `fillRect(${x}, 10, 20, 20)`];
    for (const drawn of [square(12, 100), square(10, 108)]) {
      assert.equal((await wrong("planted", square(10, 100), { drawn })).length, 2);
    }
  });

  for (const [name, lines] of scenes) {
    await t.test(name, async () => assert.deepEqual(await wrong(name, lines), []));
  }

  const upright = Buffer.from(await page.evaluate(photograph), "base64");
  for (let orientation = 1; orientation <= 8; orientation++) {
    const [name, jpeg] = [`the EXIF orientation ${orientation}`, withOrientation(upright, orientation)];
    await t.test(name, async () => assert.deepEqual(await wrong(name, [], { jpeg }), []));
  }
});
