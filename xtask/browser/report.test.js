// Works the HTML report of the pages beside this file. Screenshots are left beside the report.
"use strict";

const assert = require("node:assert/strict");
const path = require("node:path");
const { test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { openPage } = require("./chromium.js");

const report = process.argv[2];

test("the HTML report", async (t) => {
  const page = await openPage(t);
  const requests = [];
  const errors = [];
  page.on("request", (request) => requests.push(request.url()));
  page.on("pageerror", (error) => errors.push(error));
  const url = pathToFileURL(report).href;
  await page.goto(url);
  const shown = () => page.locator("section summary:visible > code").allTextContents();

  await t.test("filters by verdict and by text, from the keyboard", async () => {
    assert.equal((await shown()).length, 6);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Space");
    assert.deepEqual(await shown(), ["values.md:3", "values.md:15", "values.md:19"]);
    assert.equal(await page.locator("section:visible").count(), 1);

    for (let step = 0; step < 3; step++) await page.keyboard.press("Tab");
    await page.keyboard.type("PRODUCTS");
    await page.keyboard.press("Enter");
    assert.deepEqual(await shown(), ["values.md:15", "values.md:19"]);
    assert.equal(await page.locator("output").textContent(), "2 shown");

    await page.getByRole("searchbox").clear();
    await page.getByLabel("failed").check();
    assert.equal((await shown()).length, 6);
  });

  await t.test("draws a failed trace", async () => {
    const captions = await page.locator("figcaption").allTextContents();
    assert.deepEqual(captions, ["expected", "actual", "difference"]);
    const widths = await page.locator("img").evaluateAll((all) => all.map((i) => i.naturalWidth));
    assert.deepEqual(widths, [640, 640, 640, 640]);
  });

  await t.test("fits a phone and a desk, in light and dark", async () => {
    const grounds = new Set();
    for (const [colorScheme, width] of [["light", 1100], ["dark", 360]]) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 800 });
      assert.equal(await page.evaluate("document.documentElement.scrollWidth"), width);
      grounds.add(await page.evaluate("getComputedStyle(document.body).backgroundColor"));
      const screenshot = path.join(path.dirname(report), `${colorScheme}.png`);
      await page.screenshot({ path: screenshot, fullPage: true });
    }
    assert.equal(grounds.size, 2);
  });

  await t.test("runs no page's text, and asks for nothing", async () => {
    assert.equal(await page.title(), "refcheck: 2 passed, 3 failed, 1 skipped");
    assert.deepEqual(requests.filter((request) => !request.startsWith("data:")), [url]);
    assert.deepEqual(errors, []);
  });
});
