// Tests of the playground, in the browser that ENGINE names.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "../programs.js";
import { SITE, link, setLimits, settled } from "./site.js";

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */

export const isFirefox = process.env.ENGINE === "firefox";
const shared = await launch(isFirefox ? "firefox" : "chromium");
after(() => shared.close());

/**
 * @typedef {object} Setup
 * @property {object} [work] It is opened by a link.
 * @property {{ seconds?: number, mebibytes?: number }} [limits]
 * @property {(page: Page) => Promise<unknown>} [before] Is done before the page is opened.
 * @property {boolean} [isEndless] Whether the first answer is not waited for.
 * @property {string} [flag] The test then has a Chromium of its own, with this flag.
 */

/**
 * It also fails on an error, a dialog, a request to another place, or sideways scrolling.
 * @param {string} name
 * @param {Setup & BrowserContextOptions} setup
 * @param {(page: Page) => Promise<void>} check
 */
export function playgroundTest(name, { work, limits, before, isEndless, flag, ...options }, check) {
  test(name, { skip: isFirefox && !!flag }, async (running) => {
    const browser = flag ? await launch("chromium", flag) : shared;
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    running.after(() => (flag ? browser : context).close());
    const page = await context.newPage();
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => (dialog.type() === "beforeunload" || faults.push("a dialog")) && dialog.accept());
    context.on("request", (it) => it.url().startsWith(SITE) || /^(blob|data):/.test(it.url()) || faults.push(it.url()));
    if (limits) await setLimits(page, limits);
    await before?.(page);
    await page.goto(work ? link(work) : SITE);
    if (!isEndless) await settled(page);
    await check(page);
    assert.deepEqual(faults, []);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it scrolls sideways");
  });
}
