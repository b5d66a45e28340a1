// One measurement for `just bench playground`, as JSON. Each run is a first visit, with nothing cached.
import { launch } from "../programs.js";
import { SITE, compressedBytes, editor, fixture, link, setLimits, settled, showView, texts } from "./site.js";

/** @import { Page } from "playwright-core" */

/** @type {Record<string, (page: Page, ...rest: string[]) => Promise<unknown>>} */
const MEASUREMENTS = {
  size: async () => compressedBytes(),

  /** Milliseconds from the start of the navigation to the frame that has the first example's proof. */
  async opening(page) {
    await page.goto(SITE, { waitUntil: "commit" });
    const drawn = await page.waitForFunction(() => document.querySelector(".page")?.shadowRoot?.querySelector("[role=treeitem]") && performance.now());
    return drawn.jsonValue();
  },

  /** Milliseconds from each key to the end of the next frame. Each pause lets the engine start anew. */
  async typing(page, path, view, to) {
    await page.goto(link({ program: fixture(path), words: "10".repeat(20), view, to: Number(to) }));
    await page.locator(".verdict .pill.fine").waitFor();
    const delays = await page.evaluateHandle(() => {
      /** @type {number[]} */
      const all = [];
      const record = (/** @type {Event} */ key) => requestAnimationFrame(() => setTimeout(() => all.push(performance.now() - key.timeStamp)));
      addEventListener("keydown", record, { capture: true });
      return all;
    });
    await editor(page, "Program").focus();
    for (let pause = 200; pause < 1000; pause += 40) {
      await page.keyboard.type("-- a note", { delay: 60 });
      await page.waitForTimeout(pause);
    }
    return delays.jsonValue();
  },

  /** What the view Language says: at first, and when the browser has compiled what it needs. */
  async count(page, path, from, to) {
    const counted = async () => {
      const [[timing], [total]] = [await texts(page, ".timing"), await texts(page, "#total")];
      return { milliseconds: Number(timing.replace(/\D/g, "")), total };
    };
    await page.goto(link({ program: fixture(path), view: "language", from: Number(from), to: Number(to) }));
    await settled(page);
    const first = await counted();
    for (const view of ["Check", "Language"]) await showView(page, view);
    return [first, await counted()];
  },
};

const [engine, name, ...rest] = process.argv.slice(2);
const browser = await launch(engine === "firefox" ? "firefox" : "chromium");
const page = await browser.newPage();
page.setDefaultTimeout(120_000);
await setLimits(page, { seconds: 60 });
// A browser is busy with itself for a moment after it starts.
await page.waitForTimeout(1500);
console.log(JSON.stringify(await MEASUREMENTS[name](page, ...rest)));
await browser.close();
