// The programs that the tests start: our binary, and the browsers that are installed.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, firefox } from "playwright-core";

export const { CONSFREE = "" } = process.env;
assert.ok(CONSFREE, "run `just browser`");

/** @param {"chromium" | "firefox"} name */
export function browserPath(name) {
  const { [name.toUpperCase()]: given, PATH = "" } = process.env;
  const found = given ?? PATH.split(delimiter).flatMap((it) => [`${name}-esr`, name].map((file) => join(it, file))).find(existsSync);
  assert.ok(found, `install ${name}, or give its path in ${name.toUpperCase()}`);
  return found;
}

/**
 * An ordinary Firefox is driven by WebDriver BiDi, which the channel chooses. Playwright 1.66 sends a
 * command there that Firefox 153 lacks, so `package.json` keeps to 1.64.
 * @param {"chromium" | "firefox"} name
 * @param {string[]} flags For Chromium.
 */
export const launch = (name, ...flags) =>
  name === "firefox"
    ? firefox.launch({ executablePath: browserPath(name), channel: "moz-firefox" })
    : chromium.launch({ executablePath: browserPath(name), args: ["--disable-gpu", "--disable-quic", ...flags] });
