// Links and drafts: the user's text is never lost.
import assert from "node:assert/strict";
import { playgroundTest } from "./harness.js";
import { SITE, click, drop, editor, fixture, link, openCard, paste, settled, shows, textIn, texts } from "./site.js";

const MINE = "start w -> or w -- mine";
const HOSTILE = "</script><img src=x onerror=alert(1)>";

/** @param {import("playwright-core").Page} page */
async function drafts(page) {
  await page.click("#show-open");
  const listed = await texts(page, ".draft .card span");
  await page.keyboard.press("Escape");
  return listed.map((it) => it.replace(/.*? · /, ""));
}

playgroundTest("a link holds both programs, the word and the view", {}, async (page) => {
  await openCard(page, "A pushdown automaton");
  await paste(page, "Words", "ab\naaabbb");
  await page.getByRole("tab", { name: "Algorithm 1" }).click();
  await page.click("#show-share");
  await page.locator("#share[open]").waitFor();
  const shared = await page.inputValue("#link");
  await page.evaluate(() => [localStorage, sessionStorage].forEach((it) => it.clear()));

  const other = await page.context().newPage();
  await other.goto(shared);
  await settled(other);
  assert.deepEqual(await texts(other, "[role=tab][aria-selected=true], .chosen"), ["Algorithm 1", "aaabbb"]);
  await other.getByRole("tab", { name: "Compare" }).click();
  assert.equal(await textIn(other, "Second program"), "S -> aSb | ε\n");
  await shows(other, ".outcome", "They agree");
});

// As the first release wrote them. They must open in every later one.
const STORED_LINK = "#1.eJxNjlFLw0AQhP_KMU8qZ0DBBxfaP9G-pUU2yaYGL3fhbjUJNf9dronoy8LMfjuzVwwxXCL3oCs89wKC-CYVdQsLlUlBaFjZOFGVaHaGzbepTt5xUlNOZ_O4N9Mm794MkZnzGO_zYnU3Y4PIlGvW2ez2WywWiyR18M2_P9i5IsrfG8VDtXKqnb-kTIrXOIOQg2ERJX26jFawYDe8cyUKKsE4W0g_6HxQrj9ALbski8UYYpNy18lzdauKfdb5PspxVTfYwnVeQM8WbQw96MlCA-jFog79wFGaYwC9Wnx1MoJ-XSw_GipxZA";
const STORED_DRAFT = String.raw`{"time":1798876800000,"work":{"program":{"name":"ends.cf","text":"data letter = a | b\nlast [x] -> x\nlast (_ :: y :: w) -> last (y :: w)\nlast : [letter] => letter"},"second":{"name":"all.re","text":".*b"},"settings":{"entry":"last","result":"b","alphabet":["a"],"emptyStack":false},"words":"a\nab","terms":"","areTerms":false,"line":2,"from":1,"to":5,"comparedTo":9,"view":"compare"}}`;

playgroundTest("a stored link and a stored draft open whole", {}, async (page) => {
  const isWhole = async () => {
    await shows(page, ".directions", "all.re accepts all that ends.cf does, at every length.");
    assert.deepEqual(await texts(page, "#unusual"), ["entry last · accepts with b · more letters a"]);
    assert.equal(await page.getByLabel("Greatest length").inputValue(), "9");
    await page.getByRole("tab", { name: "Words" }).click();
    await shows(page, ".outcome", "ab has 1 result");
  };
  // A full stop that a mail program has taken into the link does no harm.
  await page.goto(`${SITE}${STORED_LINK}.`);
  await isWhole();
  await page.evaluate((it) => localStorage.setItem("consfree:draft:1", it), STORED_DRAFT);
  await openCard(page, "ends.cf");
  await isWhole();
});

playgroundTest("a reload loses nothing, even straight after a key", {}, async (page) => {
  await paste(page, "Program", MINE);
  await paste(page, "Words", "01");
  await page.keyboard.type("0");
  await page.reload();
  await shows(page, ".outcome", "010 is accepted");
  assert.deepEqual([await textIn(page, "Program"), await drafts(page)], [MINE, [MINE]]);
});

playgroundTest("a link, an example and a file all leave the draft", {}, async (page) => {
  await paste(page, "Program", MINE);
  await page.goto(link({ program: fixture("parity.cf") }));
  await shows(page, ".verdict", "regular");
  await openCard(page, "Palindromes");
  await drop(page, "theirs.re", "a*");
  await shows(page, ".pane.program .cm-content", "a*");
  assert.deepEqual(await drafts(page), ["a*", MINE]);
  await openCard(page, MINE);
  assert.equal(await textIn(page, "Program"), MINE);
});

playgroundTest("an edit of a link's program outlasts a reload", { work: { program: fixture("parity.cf") } }, async (page) => {
  await paste(page, "Program", MINE);
  await page.reload();
  await settled(page);
  assert.equal(await textIn(page, "Program"), MINE);
});

playgroundTest("two tabs on one draft keep both texts", {}, async (page) => {
  await paste(page, "Program", MINE);
  await settled(page);
  const other = await page.context().newPage();
  await other.goto(SITE);
  await settled(other);
  assert.equal(await textIn(other, "Program"), MINE);
  await paste(other, "Program", "start w -> and w");
  await settled(other);
  await page.bringToFront();
  await paste(page, "Program", "start w -> null w");
  assert.deepEqual(await drafts(page), ["start w -> null w", "start w -> and w"]);
});

playgroundTest("a draft is deleted only by the user, who can undo that", {}, async (page) => {
  await paste(page, "Program", MINE);
  await openCard(page, "New program");
  await shows(page, ".prompt", "Type a program");
  await page.click("#show-open");
  for (const name of [/^Delete the draft/, "Undo", "Close"]) await click(page, name);
  assert.deepEqual(await drafts(page), [MINE]);
  await page.click("#show-open");
  for (const name of [/^Delete the draft/, "Close"]) await click(page, name);
  assert.deepEqual(await drafts(page), []);
});

const refuseStorage = () => {
  Storage.prototype.setItem = () => {
    throw new DOMException("full", "QuotaExceededError");
  };
};

playgroundTest("a full storage is said, and the drafts last while the page does", { before: (page) => page.addInitScript(refuseStorage) }, async (page) => {
  await paste(page, "Program", MINE);
  await shows(page, "#notice", "storage is full or switched off");
  await openCard(page, "Palindromes");
  await openCard(page, MINE);
  assert.equal(await textIn(page, "Program"), MINE);
});

playgroundTest("a damaged link is said to be, and the draft stays", {}, async (page) => {
  await paste(page, "Program", MINE);
  const sound = link({ program: fixture("parity.cf") });
  const flipped = sound.slice(0, -20) + (sound.at(-20) === "A" ? "B" : "A") + sound.slice(-19);
  const wrong = [null, [], {}, { program: { text: 1 } }, { program: {}, view: "x" }, { program: {}, to: -1 }];
  for (const [address, message] of [
    ...[sound.slice(0, -9), flipped, `${SITE}#1.%%%`, `${SITE}#what`, ...wrong.map(link)].map((it) => [it, "This link is damaged"]),
    [sound.replace("#1.", "#2."), "a later version"],
    [link({ program: { text: " ".repeat(9 << 20) } }), "holds more than 8 MiB"],
  ]) {
    await page.goto(address);
    await shows(page, "#notice", message);
    await click(page, "Close this message");
    assert.equal(await textIn(page, "Program"), MINE);
  }
  await page.goto(flipped);
  await page.reload();
  await shows(page, "#notice", "This link is damaged");
  await settled(page);
  assert.equal(await textIn(page, "Program"), MINE);
});

const hostile = {
  program: { name: `${HOSTILE}.cf`, text: `data letter = \`${HOSTILE}\` | \`"><b>\`\nstart (\`${HOSTILE}\` :: _) -> true -- ${HOSTILE}` },
  second: { name: `${HOSTILE}.cfg`, text: `S -> "${HOSTILE}"` },
  settings: { alphabet: [HOSTILE] },
  words: `\`${HOSTILE}\` "><b>`,
  to: 2,
};

playgroundTest("what a link holds stays text", { work: hostile }, async (page) => {
  for (const name of ["Check", "Words", "Language", "Algorithm 1", "Compare"]) {
    await page.getByRole("tab", { name }).click();
    await settled(page);
    await shows(page, ".area", HOSTILE);
    assert.equal(await page.locator("img, .problem.error").count(), 0, name);
  }
  await editor(page, "Program").pressSequentially(" ");
  assert.equal((await drafts(page)).length, 1);
  assert.equal(await page.locator("img").count(), 0);
});
