// Writes a page with the binary that CONSFREE names, and opens it offline in headless Chromium.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { CONSFREE, launch } from "./programs.js";

/** @import { BrowserContextOptions, Page } from "playwright-core" */

export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true };
export const HOSTILE = "</script><img src=x onerror=alert(1)>";

const { SCREENSHOTS } = process.env;
const browser = await launch("chromium");

const folder = mkdtempSync(join(tmpdir(), "consfree-"));
cpSync(new URL("../../fixtures", import.meta.url), folder, { recursive: true });
export const PAGE = join(folder, "page.html");
after(() => browser.close().then(() => rmSync(folder, { recursive: true })));

/** @type {(name: string, text: string) => void} */
export const write = (name, text) => {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), text);
};

/** @type {(command: string) => string} */
export const printed = (command) => spawnSync(CONSFREE, command.split(" "), { cwd: folder, encoding: "utf8" }).stdout;

/**
 * A test of the page for `command`. It also fails on an error, a dialog, a request or sideways scrolling.
 * @param {string} name
 * @param {string} command
 * @param {BrowserContextOptions & { exit?: number }} settings
 * @param {(page: Page) => Promise<void>} check
 */
export function pageTest(name, command, { exit = 0, ...settings }, check) {
  test(name, async () => {
    const ran = spawnSync(CONSFREE, [...command.split(" "), "--html", PAGE], { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
    assert.equal(ran.status, exit, String(ran.error ?? ran.stderr));
    const context = await browser.newContext({ offline: true, viewport: { width: 1200, height: 720 }, ...settings });
    const page = await context.newPage();
    const url = pathToFileURL(PAGE).href;
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push("a dialog") && dialog.dismiss());
    page.on("request", (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    await check(page);
    assert.deepEqual(faults, []);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "it scrolls sideways");
    if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`), fullPage: true });
    await context.close();
  });
}

/** @type {(page: Page, ...keys: string[]) => Promise<void>} */
export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/**
 * The mean of the red, green and blue of the body's text and of its background.
 * @param {Page} page
 */
export const shades = (page) =>
  page.evaluate(() => {
    const { color, backgroundColor } = getComputedStyle(document.body);
    /** @param {string} it */
    const shade = (it) => (it.match(/\d+/g) ?? []).slice(0, 3).reduce((sum, part) => sum + Number(part) / 3, 0);
    return { text: shade(color), background: shade(backgroundColor) };
  });

/**
 * The size on the screen of the smallest text that is shown, in pixels.
 * @param {Page} page
 */
export const smallestText = (page) =>
  page.evaluate(() => {
    const shown = [...document.querySelectorAll("body *")].filter((it) => it.childElementCount === 0 && it.textContent?.trim() && it.checkVisibility());
    const scale = (/** @type {Element} */ it) => (it instanceof SVGGraphicsElement ? (it.getScreenCTM()?.a ?? 1) : 1);
    return Math.min(...shown.map((it) => parseFloat(getComputedStyle(it).fontSize) * scale(it)));
  });
