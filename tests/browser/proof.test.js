// The page of `explain --html`.
import assert from "node:assert/strict";
import { HOSTILE, PHONE, pageTest, press, shades, smallestText, write } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

const DYCK = "explain dyck.cf 11010010";
/** @param {Page} page */
const steps = (page) => page.getByRole("treeitem");
/** @param {Page} page */
const chosen = (page) => page.locator('[aria-selected="true"]').innerText();
/** @param {Page} page */
const lit = (page) => page.locator("#source li.lit").allTextContents();
/** @param {Page} page */
const marks = (page) =>
  page.locator(".marked").evaluateAll((cells) => cells.map((cell) => `${cell.dataset.position}: ${cell.lastChild?.textContent}`));

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  pageTest(`choosing a step lights its rule in ${colorScheme}`, DYCK, { colorScheme }, async (page) => {
    assert.deepEqual(await lit(page), ["start cs -> empty (s cs)"]);
    await steps(page).nth(1).click();
    assert.deepEqual(await lit(page), ["s xs -> s (s xs)"]);
    const { text, background } = await shades(page);
    assert.ok((colorScheme === "dark" ? text - background : background - text) > 150);
  });
}

pageTest("the proof works by keyboard", "explain parity.cf 10", {}, async (page) => {
  await press(page, "Tab", "ArrowDown");
  assert.match(await chosen(page), /^start w\[1\.\.\]/);
  assert.deepEqual(await lit(page), ["start (false :: xs) -> same (start xs)"]);
  await press(page, "End");
  assert.deepEqual(await lit(page), ["not true -> false"]);
  await press(page, "Home", "ArrowLeft");
  assert.equal(await steps(page).count(), 2);
  await press(page, "Enter");
  assert.equal(await steps(page).count(), 4);
});

write("ones.txt", "1".repeat(20_000));
pageTest("a deep proof unfolds on demand", "explain parity.cf --word-file ones.txt", PHONE, async (page) => {
  assert.ok((await steps(page).count()) < 30);
  await press(page, "Tab");
  for (let key = 0; key < 100; key++) await press(page, "ArrowRight");
  assert.ok(Number(await page.locator('[aria-selected="true"]').getAttribute("aria-level")) > 50);
  assert.deepEqual(await lit(page), ["start (true :: xs) -> not (start xs)"]);
});

pageTest("the lit rule and the tape are in sight on a phone", DYCK, PHONE, async (page) => {
  await steps(page).nth(1).tap();
  for (const part of ["#source li.lit", ".marked >> nth=0"]) {
    const box = await page.locator(part).boundingBox();
    assert.ok(box && box.y > 0 && box.y + box.height <= PHONE.viewport.height, part);
  }
});

pageTest("choosing a step marks its arguments and its result", "explain programs/reach.cf 1110010001000", {}, async (page) => {
  assert.equal((await page.locator(".letter").allTextContents()).join(""), "1110010001000[]");
  await steps(page).filter({ hasText: /^body w →/ }).first().click();
  assert.deepEqual(await marks(page), ["0: 1", "4: →"]);
});

write("loop.cf", "start w -> case w of\n  [] -> true\n  _ :: r -> start r\n");
pageTest("a loop is a list that folds", "explain loop.cf --word-file ones.txt", PHONE, async (page) => {
  assert.equal(await steps(page).count(), 9);
  assert.deepEqual(await lit(page), ["  _ :: r -> start r"]);
  await steps(page).filter({ hasText: "19993 more" }).click();
  assert.match(await chosen(page), /^start w\[6\.\.\]/);
  assert.deepEqual(await marks(page), ["6: 1"]);
  assert.ok((await page.locator(".cell").count()) < 20 && (await page.locator('[aria-level="2"]').count()) === 0);
});

pageTest("a step lights its rule in another file", "explain natural/brackets.cf luvr", {}, async (page) => {
  await steps(page).filter({ hasText: /^alt / }).first().click();
  assert.deepEqual(await lit(page), ["alt p q xs k -> p xs k || q xs k"]);
  assert.match(await page.locator("#names").innerText(), /^f\d+ =/);
  assert.ok(!(await page.content()).includes("natural/"));
});

for (const [where, settings] of Object.entries({ "": {}, " on a phone": PHONE })) {
  pageTest(`a dead end and a loop are marked${where}`, "explain dyck.cf 1101", { exit: 1, ...settings }, async (page) => {
    assert.match(await page.locator("#summary").innerText(), /does not reach/);
    await steps(page).filter({ hasText: /^close w\[1\.\.\]matches no rule/ }).click();
    assert.deepEqual([await marks(page), await lit(page)], [["1: 1"], ["close (false :: xs) -> xs"]]);
    await steps(page).filter({ hasText: /^s w\[3\.\.\]only loops/ }).focus();
    assert.deepEqual(await marks(page), ["3: 1"]);
  });
}

write("names.cf", `start cs -> \`${HOSTILE}\` cs\n\`${HOSTILE}\` cs -> true\n`);
pageTest("names stay text on the proof page", "explain names.cf 1", PHONE, async (page) => {
  assert.ok((await steps(page).nth(1).innerText()).includes(HOSTILE));
  assert.equal(await page.locator("img").count(), 0);
});

const UNBALANCED = `explain balanced.cf ${"(".repeat(150)}${")".repeat(149)}`;
pageTest("a rejected word leads with its furthest dead end, and counts the rest", UNBALANCED, { exit: 1 }, async (page) => {
  assert.match(await page.locator("#summary").innerText(), /^The word is rejected/);
  assert.match(await chosen(page), /^close \[\]/);
  assert.match(await page.locator("#left-out").innerText(), /\d+ more of the calls that match no rule, and \d+ more of the calls that only loop/);
});

pageTest("without a choice the reason is the proof of the result", "explain parity.cf 1 --result true", { exit: 1 }, async (page) => {
  assert.match(await chosen(page), /^start w → false/);
});

pageTest("a stop names its limit", "explain nest.cf 1 --closures name --max-memory 2M", { exit: 3 }, async (page) => {
  assert.match(await page.locator(".content").innerText(), /unknown.*the memory limit of 2\.0 MiB/s);
});

pageTest("the word and its dead ends need no JavaScript", "explain dyck.cf 1101", { exit: 1, javaScriptEnabled: false }, async (page) => {
  assert.match(await page.locator(".content").innerText(), /1101.*rejected.*close \[\]/s);
});

write("ends.cf", "start w -> meet w (final w)\nfinal w@[_] -> w\nfinal (_ :: w@(_ :: _)) -> final w\nmeet u v -> true\n");
pageTest("all marks of a step are in view and readable on a phone", `explain ends.cf ${"10".repeat(30)}`, PHONE, async (page) => {
  for (const step of [/^meet /, /^final w\[59/]) {
    await steps(page).filter({ hasText: step }).first().focus();
    const panel = await page.locator("#tape").boundingBox();
    assert.ok(panel && (await page.locator(".marked").count()) > 0);
    for (const mark of await page.locator(".marked").all()) {
      const box = await mark.boundingBox();
      assert.ok(box && box.y >= panel.y - 1 && box.y + box.height <= panel.y + panel.height + 1, String(step));
    }
  }
  assert.ok((await smallestText(page)) >= 10);
});

pageTest("a first click folds nothing, and the browser keeps its keys", DYCK, {}, async (page) => {
  const before = await steps(page).count();
  await steps(page).first().click();
  await press(page, "Alt+ArrowUp", "Control+ArrowLeft");
  assert.equal(await steps(page).count(), before);
  const back = () => document.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", altKey: true, bubbles: true, cancelable: true }));
  assert.equal(await page.evaluate(back), true);
  await steps(page).first().click();
  assert.ok((await steps(page).count()) < before);
});

pageTest("a grammar's proof is a parse tree", "explain notations/sums.cfg (id+id)*id", {}, async (page) => {
  assert.equal(await page.locator("#proof-title").innerText(), "Parse tree");
  await steps(page).filter({ hasText: "F → ( E )" }).click();
  assert.deepEqual(await lit(page), ["F -> ( E ) | id"]);
  assert.deepEqual(await marks(page), ["0: 1", "5: →"]);
});

pageTest("an automaton's is a run", "explain notations/anbn.jff aabb", PHONE, async (page) => {
  await press(page, "Tab", "ArrowDown", "ArrowDown");
  assert.match(await chosen(page), /^read a, state up, stack AAZ/);
  assert.match((await lit(page)).join(), /<push>A<\/push>/);
  assert.deepEqual(await marks(page), ["1: 1", "2: →"]);
});

write("hostile.cfg", `S -> "${HOSTILE}" S "b" | "a"`);
write("hostile.txt", `\`${HOSTILE}\` a a`);
pageTest("a rejected word is marked where it fails", "explain hostile.cfg --word-file hostile.txt", { exit: 1 }, async (page) => {
  assert.match(await page.locator("#summary").innerText(), /past the `a` at position 2\.\nOnly `b`/);
  assert.deepEqual(await marks(page), ["2: 1"]);
});
