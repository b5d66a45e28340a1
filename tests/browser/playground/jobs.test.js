// What a user comes to the playground for.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { isFirefox, playgroundTest } from "./harness.js";
import { FIXTURES, click, downloaded, drop, editor, fixture, openCard, paste, settled, showView, shows, textIn, texts, typeIn } from "./site.js";

const LIT = ".pane.program .lit";

playgroundTest("it opens on an example, with its verdicts and a proof", {}, async (page) => {
  assert.equal(await textIn(page, "Program"), fixture("balanced.cf").text);
  assert.deepEqual(await texts(page, ".verdict [role=status]"), ["Cons-free context-free, and in P"]);
  assert.deepEqual(await texts(page, ".verdicts .pill"), ["accepted", "rejected", "accepted"]);
  await page.getByRole("treeitem", { name: "open w → w[1..]" }).click();
  assert.deepEqual(await texts(page, LIT), ["open (`(` :: w) -> w"]);
  assert.deepEqual(await texts(page, ".marked small"), ["0", "1"]);
});

playgroundTest("words are decided as they are typed, and the cursor chooses one", {}, async (page) => {
  await editor(page, "Words").focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.type("\n(");
  await shows(page, ".outcome", "( is rejected");
  await shows(page, "#proof-title", "Dead ends");
  await page.keyboard.type(")\nx");
  await shows(page, ".problem", "A word has only the letters ( and ), but this has x");
  await settled(page);
  assert.deepEqual(await texts(page, ".verdicts .pill"), ["accepted", "rejected", "accepted", "accepted", "error"]);
  await page.keyboard.press("ArrowUp");
  await shows(page, ".outcome", "() is accepted");
});

playgroundTest("a term has all its results, and a proof of each", { work: { program: fixture("choice.cf") } }, async (page) => {
  await shows(page, ".problem", "choose “terms” under Words");
  await page.getByRole("radio", { name: "terms" }).check();
  await paste(page, "Terms", "both coin");
  await settled(page);
  assert.deepEqual(await texts(page, ".result"), ["(false, false)", "(true, true)"]);
  await click(page, "(true, true)");
  await shows(page, "#summary", "both coin reaches (true, true)");
});

playgroundTest("an error shows at its place as one types, and no old answer beside it", {}, async (page) => {
  // What stands in the page at the very moment of the edit, before any timer.
  await page.evaluate(() => document.addEventListener("paste", () => (document.title = `${document.querySelectorAll(".outcome, .verdict .pill, .page").length}`)));
  await paste(page, "Program", "start w -> `😀` w\n`😀` w -> null (true :: w)");
  assert.equal(await page.title(), "0");
  await settled(page);
  assert.deepEqual(await texts(page, ".cm-lintRange-error"), ["true :: w"]);
  assert.deepEqual(await texts(page, ".verdicts .pill, .area h2"), ["Not cons-free"]);
  await click(page, "line 2");
  await page.keyboard.type("w");
  await shows(page, ".verdict", "Cons-free regular");
  assert.equal(await page.locator(".cm-lintRange").count(), 0);
});

playgroundTest("a name shows its type, to a pointer and to a key", {}, async (page) => {
  await page.locator(".token-labelName", { hasText: "close" }).hover();
  await shows(page, ".type", "close : [letter] => [letter]");
  await page.mouse.move(0, 0);
  await paste(page, "Program", "start (bit :: _) -> bit");
  await page.keyboard.press("F2");
  await shows(page, ".type", "bit : 'a");
});

playgroundTest("a cause of the class lights its lines", {}, async (page) => {
  await showView(page, "Check");
  assert.deepEqual(await texts(page, ".ladder [aria-current]"), ["P"]);
  await page.getByRole("button", { name: "lines 7 and 8 overlap" }).focus();
  assert.deepEqual(await texts(page, LIT), ["s w -> s (s w) -- S = S S", "s w -> close (s (open w)) -- S = ( S )"]);
});

playgroundTest("a language is counted, and its words are one click from their proofs", {}, async (page) => {
  await showView(page, "Language");
  await shows(page, ".description", "Its shortest word is ().");
  assert.deepEqual(await texts(page, "#total, .rendering"), ["196", "s -> s s | ( s ) | ( )"]);
  const row = page.locator("#map[aria-busy=false] canvas").nth(2);
  await row.click({ position: { x: ((await row.boundingBox())?.width ?? 0) * 0.6, y: 5 } });
  await shows(page, ".outcome", ")( is rejected");
  await showView(page, "Language");
  await click(page, "(())");
  await shows(page, ".outcome", "(()) is accepted");
  assert.equal(await textIn(page, "Words"), "()(())\n(()\n()()()\n)(\n(())");

  await showView(page, "Language");
  await typeIn(page, "Least length", "96");
  await shows(page, ".prompt", "The least length, 96, is above the greatest, 12.");
  await typeIn(page, "Greatest length", "96");
  await settled(page);
  assert.deepEqual(await texts(page, "#total"), ["131327898242169365477991900"]);
});

playgroundTest("a regular program has its automaton and its expression", { work: { program: fixture("programs/fold.cf"), view: "language" } }, async (page) => {
  assert.equal(await page.locator("#automaton .state").count(), 3);
  assert.deepEqual(await downloaded(page, "Expression"), { name: "fold.language.re", text: "(0|1(01*0)*1)*\n" });
});

playgroundTest("Algorithm 1 goes round by round", {}, async (page) => {
  await openCard(page, "The polynomial counter");
  await click(page, "Next round");
  await shows(page, "#status", "Round 1 of 5: 1 new statement, 9 in all");
  await page.locator(".chip.new").click();
  await shows(page, "#why", "is confirmed in round 1, by line 18");
  assert.match((await texts(page, LIT))[0], /^odd cs i ->/);
});

playgroundTest("two programs differ on a first word each way, or are equal", {}, async (page) => {
  await openCard(page, "Homework from JFLAP");
  await paste(page, "Second program", "ab+");
  await settled(page);
  assert.deepEqual(await texts(page, ".directions code"), ["aabb", "ab"]);
  await click(page, "Why does attempt.re accept it?");
  await shows(page, ".area .area", "ab is accepted (attempt.re)");
  await paste(page, "Second program", "(a|b)*abb");
  await settled(page);
  assert.deepEqual(await texts(page, ".outcome"), ["They are equal at every length"]);

  await page.getByLabel("Second program: notation").selectOption("Grammar");
  await paste(page, "Second program", "S -> aS | bS | T\nT -> aTb | abb");
  await settled(page);
  assert.deepEqual(await texts(page, ".directions li > p:first-child"), [
    "attempt.cfg accepts all that abb.jff does, up to length 16. Beyond that it is not known.",
    "The first word that attempt.cfg accepts and abb.jff does not is aabbb.",
  ]);
});

playgroundTest("agreement up to a length is not called equality", {}, async (page) => {
  await openCard(page, "Palindromes");
  await showView(page, "Compare");
  assert.deepEqual(await texts(page, ".outcome"), ["They agree up to length 16"]);
});

playgroundTest("a file comes by button or by drop, in any encoding, and goes by download", {}, async (page) => {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Open file" }).click()]);
  await chooser.setFiles(`${FIXTURES}/notations/anbn.jff`);
  await shows(page, ".outcome", "The empty word is");
  if (!isFirefox) {
    const [saved] = await Promise.all([page.waitForEvent("download"), click(page, "Download")]);
    assert.equal(readFileSync(await saved.path(), "utf8"), fixture("notations/anbn.jff").text);
  }
  assert.deepEqual(await downloaded(page, "Download"), fixture("notations/anbn.jff"));

  await showView(page, "Compare");
  await drop(page, "answer.txt", Buffer.from("\ufeffS → aSb | ε\r\n", "utf16le"), ".pane.second .cm-content");
  await shows(page, ".outcome", "They agree up to length 16");
  assert.equal(await textIn(page, "Second program"), "S → aSb | ε\n");
  await drop(page, "all.re", "a*b*");
  await shows(page, ".directions", "all.re accepts and answer.txt does not is a.");
});

playgroundTest("settings name an entry, a result, letters and a way to accept", { work: { program: fixture("rewriting/less.trs"), view: "language", to: 4 } }, async (page) => {
  /** @type {(label: string, value: string) => Promise<void>} */
  const set = async (label, value) => {
    await page.click("#show-settings");
    await typeIn(page, label, value);
    await page.locator("#settings").getByLabel("Close").click();
    await settled(page);
  };
  await shows(page, ".problem", "as the entry in Settings");
  await set("Entry", "<=");
  await shows(page, ".problem", "counts as acceptance in Settings");
  await set("Accepting result", "yes");
  assert.deepEqual(await texts(page, "#unusual, #total"), ["entry <= · accepts with yes", "12"]);
  await click(page, "`<=` 0 (s 0)");
  await shows(page, "#summary", "reaches yes");

  await drop(page, "any.re", "a.");
  await shows(page, ".verdict", "regular");
  await paste(page, "Words", "ab");
  await shows(page, ".problem", "“More letters” in Settings adds more");
  await set("More letters", "b, c");
  await shows(page, ".outcome", "ab is accepted");
});

playgroundTest("the tabs and the theme work by keyboard", {}, async (page) => {
  await page.getByRole("tab", { name: "Words" }).focus();
  for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  assert.deepEqual(await texts(page, "[role=tab][aria-selected=true]:focus"), ["Compare"]);
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await page.locator("#theme").press("Enter");
  await page.reload();
  await settled(page);
  assert.equal(await background(), "rgb(20, 23, 27)");
});
