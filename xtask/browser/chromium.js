// Starts the Chromium of this machine.
"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { chromium } = require("playwright-core");

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
  const folders = process.env.PATH.split(path.delimiter);
  const candidates = folders.flatMap((folder) => names.map((name) => path.join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  return found ?? assert.fail("install Chromium, or name its program in CHROMIUM");
}

/** A page that lives as long as the test `t`. */
async function openPage(t) {
  const browser = await chromium.launch({ executablePath: findChromium() });
  t.after(() => browser.close());
  return browser.newPage();
}

module.exports = { openPage };
