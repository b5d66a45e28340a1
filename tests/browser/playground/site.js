// Serves the built playground on loopback, and drives it as a user would.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync, gzipSync } from "node:zlib";

/** @import { Page } from "playwright-core" */

export const BUILD = fileURLToPath(new URL("../../../target/playground", import.meta.url));
export const FIXTURES = fileURLToPath(new URL("../../../fixtures", import.meta.url));

// The host is as plain as they come: it has the page deep in a path, and knows no type for `.wasm`.
const PATH = "/~someone/a%20course/";
const TYPES = new Map([[".html", "text/html"], [".js", "text/javascript"], [".css", "text/css"]]);
const files = new Map(readdirSync(BUILD).map((it) => [PATH + it, readFileSync(join(BUILD, it))]));
const server = createServer(({ url = "" }, response) => {
  const path = url === PATH ? `${url}index.html` : url;
  response.writeHead(files.has(path) ? 200 : 404, { "content-type": TYPES.get(extname(path)) ?? "application/octet-stream" });
  response.end(files.get(path));
});
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const address = server.address();
assert.ok(address && typeof address === "object");
export const SITE = `http://127.0.0.1:${address.port}${PATH}`;

export const compressedBytes = () => [...files.values()].reduce((sum, it) => sum + gzipSync(it).length, 0);

/** @param {unknown} work */
export const link = (work) => `${SITE}#1.${deflateSync(JSON.stringify(work)).toString("base64url")}`;

/** @param {string} path */
export const fixture = (path) => ({ name: path.replace(/.*\//, ""), text: readFileSync(join(FIXTURES, path), "utf8") });

/**
 * The blank page before it has no storage.
 * @type {(page: Page, limits: { seconds?: number, mebibytes?: number }) => Promise<unknown>}
 */
export const setLimits = (page, limits) =>
  page.addInitScript((it) => location.host && localStorage.setItem("consfree:preferences", it), JSON.stringify({ limits }));

/**
 * Waits until all work is done, and drawn.
 * @param {Page} page
 */
export async function settled(page) {
  await page.locator("body:not([data-busy]) .area").first().waitFor({ state: "attached" });
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

/** @type {(page: Page, name: string) => Promise<void>} */
export async function showView(page, name) {
  await page.getByRole("tab", { name }).click();
  await settled(page);
}

/** @type {(page: Page, name: string | RegExp) => Promise<void>} */
export async function click(page, name) {
  await page.getByRole("button", { name, exact: true }).first().click();
  await settled(page);
}

/** @type {(page: Page, title: string) => Promise<void>} */
export async function openCard(page, title) {
  await page.click("#show-open");
  await page.locator(".card").filter({ hasText: title }).first().click();
  await settled(page);
}

/** @type {(page: Page, label: string) => import("playwright-core").Locator} */
export const editor = (page, label) => page.getByRole("textbox", { name: label, exact: true });

/** @type {(page: Page, label: string) => Promise<string>} */
export const textIn = async (page, label) => (await editor(page, label).locator(".cm-line").allTextContents()).join("\n");

/**
 * Replaces all that an editor has. It does not wait for the answer.
 * @type {(page: Page, label: string, text: string) => Promise<void>}
 */
export async function paste(page, label, text) {
  await editor(page, label).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await editor(page, label).evaluate((element, text) => {
    const event = new ClipboardEvent("paste", { clipboardData: new DataTransfer(), bubbles: true, cancelable: true });
    event.clipboardData?.setData("text/plain", text);
    element.dispatchEvent(event);
  }, text);
}

/**
 * Types over what a field has. In Firefox, Playwright's `fill` leaves a number there, and tells of no change.
 * @type {(page: Page, label: string, text: string) => Promise<void>}
 */
export async function typeIn(page, label, text) {
  await page.getByLabel(label).first().press("ControlOrMeta+a");
  await page.keyboard.type(text);
}

/** @type {(page: Page, name: string, bytes: Buffer | string, onto?: string) => Promise<void>} */
export async function drop(page, name, bytes, onto = "body") {
  await page.locator(onto).evaluate((element, [name, base64]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (it) => it.charCodeAt(0))], name));
    element.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, Buffer.from(bytes).toString("base64")]);
}

/**
 * The file that a button offers. It is caught before the browser saves it, as Firefox does not tell
 * Playwright of a download, and Chromium drops some that come in quick succession.
 * @type {(page: Page, label: string) => Promise<{ name: string, text: string }>}
 */
export async function downloaded(page, label) {
  const caught = await page.evaluateHandle(() => ({
    file: new Promise((resolve) => {
      URL.createObjectURL = (blob) => {
        HTMLAnchorElement.prototype.click = async function () {
          resolve({ name: this.download, text: await /** @type {Blob} */ (blob).text() });
        };
        return "blob:caught";
      };
    }),
  }));
  await page.getByRole("button", { name: label, exact: true }).first().click();
  return caught.evaluate((it) => it.file);
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
export const texts = async (page, selector) => (await page.locator(selector).allTextContents()).map((it) => it.replace(/\s+/g, " ").trim());

/**
 * Waits until the first such element has this text.
 * @type {(page: Page, selector: string, text: string | RegExp) => Promise<void>}
 */
export async function shows(page, selector, text) {
  await page.locator(selector).filter({ hasText: text }).first().waitFor().catch(async () => {
    assert.fail(`${selector} lacks ${text}, and has ${JSON.stringify(await texts(page, selector))}`);
  });
}
