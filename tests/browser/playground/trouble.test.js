// Bad files, and work that cannot finish. Each gets a message, and the page works afterwards.
import assert from "node:assert/strict";
import { playgroundTest } from "./harness.js";
import { click, drop, editor, fixture, paste, settled, showView, shows, textIn, texts } from "./site.js";

/** @import { Page } from "playwright-core" */

/** It counts down from 2^2^n. */
const TOWER = { program: fixture("bincount.cf"), areTerms: true, terms: `count2 "${"1".repeat(30)}"` };
/** It takes n^4 steps, and no table. */
const SLOW = {
  program: {
    name: "slow.cf",
    text: `start w -> go w (w, w, w, w)
go w at -> case at of
  (_ :: a, b, c, d) -> go w (a, b, c, d)
  ([], _ :: b, c, d) -> go w (w, b, c, d)
  ([], [], _ :: c, d) -> go w (w, w, c, d)
  ([], [], [], _ :: d) -> go w (w, w, w, d)
  _ -> true`,
  },
  words: "1".repeat(3000),
};

/** @param {Page} page */
async function stillWorks(page) {
  await paste(page, "Program", "start w -> or w");
  await showView(page, "Words");
  await page.getByRole("radio", { name: "words" }).check();
  await paste(page, "Words", "01");
  await shows(page, ".outcome", "01 is accepted");
  await settled(page);
  assert.deepEqual(await texts(page, ".verdicts .pill, .problem"), ["accepted"]);
}

/** @type {(page: Page, cause: string) => Promise<void>} */
async function isUnknown(page, cause) {
  await shows(page, ".problem.unknown", cause);
  await settled(page);
  assert.equal(await page.locator(":is(.pill, .outcome):is(.rejected, .accepted)").count(), 0);
}

playgroundTest("a syntax error, an import and a machine each say what is wrong", {}, async (page) => {
  await paste(page, "Program", "start w -> true\nf (x -> x");
  await shows(page, ".problem.error", /syntax\s*line 2/);
  await drop(page, "brackets.cf", fixture("natural/brackets.cf").text);
  await shows(page, ".problem.error", "The playground holds one file");
  await drop(page, "balanced.yaml", fixture("machines/balanced.yaml").text);
  await shows(page, ".problem.error", "On the command line, consfree from-tm");
  await page.getByLabel("Program: notation").selectOption("Rules");
  await stillWorks(page);
});

playgroundTest("a huge or binary file is refused, and the text stays", {}, async (page) => {
  for (const [name, bytes, message] of /** @type {const} */ ([
    ["huge.cf", Buffer.alloc(3 << 20, "a"), "huge.cf is not opened: it has 3 MiB, and the playground takes up to 2 MiB"],
    ["essay.pdf", "%PDF-1.7", "essay.pdf is not opened: this is not a text file: it is a PDF file"],
    ["a.out", Buffer.from([0x7f, 69, 76, 70, 2, 1, 0, 0, 0, 3]), "a.out is not opened: this is not a text file"],
  ])) {
    await drop(page, name, bytes);
    await shows(page, "#notice", message);
    assert.equal(await textIn(page, "Program"), fixture("balanced.cf").text);
  }
  await stillWorks(page);
});

playgroundTest("a run that cannot finish ends at the time limit", { work: SLOW, limits: { seconds: 2, mebibytes: 1024 } }, async (page) => {
  await isUnknown(page, "The time limit was reached");
  assert.deepEqual(await texts(page, ".verdicts .pill"), ["unknown"]);
  await stillWorks(page);
});

const PATIENT = { limits: { seconds: 600, mebibytes: 1024 }, isEndless: true };

playgroundTest("Stop ends it long before, and so does an edit", { work: SLOW, ...PATIENT }, async (page) => {
  await click(page, "Stop");
  await isUnknown(page, "You stopped the work");
  await page.getByRole("button", { name: "Run again" }).click();
  await page.locator("#stop").waitFor();
  await editor(page, "Program").pressSequentially("-- typed meanwhile\n");
  assert.equal(await textIn(page, "Program"), `-- typed meanwhile\n${SLOW.program.text}`);
  await stillWorks(page);
});

const SQUARES = { program: fixture("programs/squarefree.cf"), view: "language", to: 60 };

playgroundTest("a count shows its progress, and keeps the lengths that it finished", { work: SQUARES, limits: { seconds: 2 }, isEndless: true }, async (page) => {
  await shows(page, "#progress", /^Length \d+$/);
  await isUnknown(page, "limit");
  await shows(page, ".page header", /stopped the survey\s+after lengths 0 to \d+, so\s+it\s+accepts\s+at least/);
});

playgroundTest("the memory limit gives unknown", { work: TOWER, limits: { seconds: 60, mebibytes: 64 } }, async (page) => {
  await isUnknown(page, "The memory limit of 64");
  await page.getByLabel("Program: notation").selectOption("Expression");
  await paste(page, "Program", "((a{100}){100}){60}");
  await isUnknown(page, "The memory limit of 64");
  await page.getByLabel("Program: notation").selectOption("Rules");
  await stillWorks(page);
});

playgroundTest("so does a browser with less memory than that", { work: TOWER, flag: "--js-flags=--wasm-max-mem-pages=512" }, async (page) => {
  await isUnknown(page, "The browser's memory is full");
  await stillWorks(page);
});

playgroundTest("so does a full stack", {}, async (page) => {
  const deep = `start w -> ${"not (".repeat(20_000)}true${")".repeat(20_000)}`;
  await paste(page, "Program", deep);
  await isUnknown(page, "The browser's stack is full");
  await stillWorks(page);
});

playgroundTest("a long proof waits to be asked for", { work: { program: fixture("parity.cf"), words: "11".repeat(10_000) } }, async (page) => {
  await shows(page, ".outcome", "is accepted");
  assert.equal(await page.locator("#tree").count(), 0);
  await click(page, "Show them");
  await shows(page, "#summary", "start w reaches true");
});

/** @param {Page} page */
const damageEngine = (page) => page.route("**/*.wasm", (route) => route.fulfill({ body: "<h1>Not here</h1>" }));

playgroundTest("an engine that cannot be loaded is said to be, and is tried again", { before: damageEngine }, async (page) => {
  await isUnknown(page, "The engine could not be loaded");
  await page.unrouteAll();
  await stillWorks(page);
});
