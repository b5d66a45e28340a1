// Every example and every view, on a laptop and a phone, in light and dark.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { playgroundTest } from "./harness.js";
import { BUILD, click, compressedBytes, openCard, settled, showView, texts } from "./site.js";

const { SCREENSHOTS } = process.env;
const VIEWS = ["Check", "Words", "Language", "Algorithm 1", "Compare"];
// A statement's button shows only what its row does not say, and its name is the whole statement.
const AUDIT = { preload: false, rules: { "label-content-name-mismatch": { enabled: false } } };
const SCREENS = { laptop: { viewport: { width: 1280, height: 720 } }, phone: { viewport: { width: 360, height: 740 }, hasTouch: true } };

for (const [screen, options] of Object.entries(SCREENS)) {
  for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
    playgroundTest(`each view fits a ${colorScheme} ${screen}, and passes axe`, { ...options, colorScheme }, async (page) => {
      await page.evaluate(axe.source);
      /** @param {string} name */
      async function inspect(name) {
        if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `playground-${screen}-${colorScheme}-${name}.png`), fullPage: true });
        const { violations } = /** @type {axe.AxeResults} */ (await page.evaluate(`axe.run(${JSON.stringify(AUDIT)})`));
        assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map((it) => `${name}: ${id} at ${it.html}: ${it.failureSummary}`)), []);
        const overflowing = await page.locator("html, #view, .top, dialog[open] .body").evaluateAll((all) => all.filter((it) => it.scrollWidth > it.clientWidth).length);
        assert.equal(overflowing, 0, name);
      }
      for (const view of VIEWS) {
        await showView(page, view);
        await inspect(view.replace(" ", "-").toLowerCase());
      }
      for (const dialog of ["open", "guide", "settings", "share"]) {
        await page.click(`#show-${dialog}`);
        await page.locator("dialog[open]").waitFor();
        await inspect(dialog);
        await click(page, "Close");
      }
      await openCard(page, "Not cons-free");
      await inspect("error");
    });
  }
}

playgroundTest("each example opens on its answer, and says what to look at", {}, async (page) => {
  const titles = await texts(page, "#examples .card b");
  assert.ok(titles.length >= 20);
  for (const title of titles) {
    await page.click("#show-open");
    await page.locator("#examples .card").getByText(title, { exact: true }).click();
    await settled(page);
    assert.ok((await page.locator(".example-note").innerText()).length > 30, title);
    // These are only for terms, and have no language.
    const views = /^Choice|ounters/.test(title) ? ["Check", "Words", "Algorithm 1"] : VIEWS.slice(0, -1);
    for (const view of title === "Not cons-free" ? [] : views) {
      await showView(page, view);
      assert.deepEqual(await texts(page, ".problem:not(.warning), .pill.error, .verdicts .unknown"), [], `${title}: ${view}`);
      assert.equal(await page.locator(".headline, .page").count(), 1, `${title}: ${view}`);
    }
  }
});

test("the build is under 2.5 MB compressed, and has its licences", () => {
  assert.ok(compressedBytes() < 2.5e6, `${compressedBytes()} bytes`);
  for (const name of ["@codemirror/view", "datafrog", "wasm-bindgen"]) assert.ok(readFileSync(join(BUILD, "licences.txt"), "utf8").includes(name), name);
});
