// The page of `facts --html`.
import assert from "node:assert/strict";
import { HOSTILE, PHONE, pageTest, press, printed, shades, smallestText, write } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

const DYCK = "facts dyck.cf 11010010";
/** @type {(page: Page, selector: string) => Promise<string[]>} */
const named = (page, selector) => page.locator(selector).filter({ visible: true }).evaluateAll((all) => all.map((it) => it.ariaLabel ?? ""));
/** @param {Page} page */
const lit = (page) => page.locator("#source li.lit").allTextContents();
/** @param {Page} page */
const why = (page) => page.locator("#why").innerText();
/** @type {(page: Page, statement: string) => import("playwright-core").Locator} */
const inTable = (page, statement) => page.locator("#calls").getByRole("button", { name: statement });
/** @param {Page} page */
const toLastRound = (page) => page.getByRole("slider").press("End");

for (const [name, command] of [["demand", DYCK], ["the paper", "facts dyck.cf 1010 --engine exhaustive"], ["graphs", "facts nest2.cf 11"]]) {
  pageTest(`each round by ${name} adds the statements that the text has for it`, command, {}, async (page) => {
    const rounds = printed(`${command} --format text`).split("\n\n").filter((it) => it.startsWith("round "));
    assert.ok(rounds.length > 3);
    let count = 0;
    for (const [round, text] of rounds.entries()) {
      const expected = [...text.matchAll(/#\d+ (.*) {2}\(/g)].map((it) => `${it[1]}, round ${round}`);
      count += expected.length;
      assert.deepEqual((await named(page, "#calls .new")).sort(), expected.sort());
      assert.equal((await named(page, "#calls .chip")).length, count);
      if (round + 1 < rounds.length) await page.getByRole("button", { name: "Next round" }).click();
    }
    assert.match(await page.locator("#status").innerText(), new RegExp(`^Round (\\d+) of \\1: .*, ${count} in all$`));
  });
}

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  pageTest(`a statement shows its rule and its premises in ${colorScheme}`, DYCK, { colorScheme }, async (page) => {
    await page.getByRole("slider").fill("3");
    await page.locator("#triangle").getByRole("button", { name: "s w[1..] ≈ w[5..]" }).click();
    assert.deepEqual(await lit(page), ["s xs -> s (s xs)"]);
    assert.deepEqual(await named(page, "#calls .premise"), ["s w[1..] ≈ w[3..], round 1", "s w[3..] ≈ w[5..], round 1"]);
    assert.match(await why(page), /^s w\[1\.\.\] ≈ w\[5\.\.\] is confirmed in round 2, by line 6, from/);
    assert.deepEqual(await page.locator(".marked").evaluateAll((cells) => cells.map((it) => it.dataset.position)), ["1", "5"]);
    const { text, background } = await shades(page);
    assert.ok((colorScheme === "dark" ? text - background : background - text) > 150);
  });
}

pageTest("the triangle has a statement at its start and its end", DYCK, {}, async (page) => {
  await toLastRound(page);
  const cell = page.locator("#triangle tr").nth(1 + 1).locator("td").nth(5);
  assert.equal(await cell.getByRole("button").getAttribute("aria-label"), "s w[1..] ≈ w[5..], round 2");
  assert.equal((await page.locator("#triangle th b").allTextContents()).join(""), "11010010");
});

pageTest("CYK fills its own triangle", "facts programs/cyk.cf 00101101", {}, async (page) => {
  await toLastRound(page);
  assert.match(await page.locator("#triangle tr").nth(1).locator("td").last().innerText(), /^derives S/);
});

pageTest("the rounds work by keyboard", DYCK, {}, async (page) => {
  await press(page, "Tab", "Tab", "ArrowRight", "ArrowRight");
  assert.match(await page.locator("#status").innerText(), /^Round 2 of 5: 1 new statement,/);
  await press(page, "Tab", "Tab");
  assert.match(await why(page), /^s w\[1\.\.\] ≈ w\[5\.\.\]/);
  await press(page, "ArrowRight");
  assert.match(await why(page), /^close w\[2\.\.\] ≈ w\[3\.\.\] .* and needs no other statement/);
  await press(page, "ArrowLeft", "Tab");
  assert.equal(await page.locator("#calls :focus").getAttribute("aria-label"), "s w[1..] ≈ w[5..], round 2");
  // On to the first premise, and from there back to the table.
  await press(page, "Tab", "Enter");
  assert.equal(await page.locator("#calls :focus").getAttribute("aria-label"), "s w[1..] ≈ w[3..], round 1");
  assert.deepEqual(await lit(page), ["s (true :: xs) -> close xs"]);
  await page.getByRole("slider").press("Home");
  assert.deepEqual([await why(page), await lit(page)], ["", []]);
});

pageTest("the slider, the statement and its reason are in sight on a phone", DYCK, PHONE, async (page) => {
  await toLastRound(page);
  await inTable(page, "s w[1..] ≈ w[5..]").tap();
  const boxes = [];
  for (const part of ["#round", '#calls [aria-pressed="true"]', ".marked >> nth=0", "#why", "#source li.lit"]) {
    boxes.push(await page.locator(part).boundingBox());
  }
  // From the top down, none of them covers the next.
  const edges = [0, ...boxes.flatMap((box) => (box ? [box.y, box.y + box.height] : [-1])), PHONE.viewport.height];
  assert.deepEqual(edges, edges.toSorted((a, b) => a - b));
  assert.ok((await smallestText(page)) >= 10);
});

pageTest("a large table keeps the derivation and says what it lacks", `facts dyck.cf ${"10".repeat(100)}`, {}, async (page) => {
  assert.match(await page.locator("#left-out").innerText(), /leaves out 3\d{3} statements of rounds \d+ to \d+, other than a derivation/);
  assert.equal(await page.locator("#triangle").count(), 0);
  await toLastRound(page);
  await inTable(page, "start w ≈ true").click();
  await page.locator("#why button").first().click();
  assert.match(await why(page), /^s w ≈ \[\]/);
});

write("hostile.cf", `start w -> \`${HOSTILE}\` w\n\`${HOSTILE}\` w -> w`);
pageTest("names stay text on the page of rounds", "facts hostile.cf 1", PHONE, async (page) => {
  await page.locator("#calls .new").click();
  assert.ok((await why(page)).includes(HOSTILE));
  assert.equal(await page.locator("img").count(), 0);
});

pageTest("without JavaScript the whole table shows", DYCK, { javaScriptEnabled: false }, async (page) => {
  assert.ok(await inTable(page, "start w ≈ true, round 5").isVisible());
  assert.equal(await page.locator("#word").innerText(), "w = 11010010");
});

pageTest("a table may be empty", "facts dyck.cf 0", {}, async (page) => {
  assert.match(await page.locator("#summary").innerText(), /reaches nothing\.\n.* confirms 0 statements\./);
  assert.deepEqual(await page.locator("#calls th").allTextContents(), ["start w", "s w"]);
});

pageTest("a limit leaves no rounds, and is named", "facts nest.cf 1 --closures name --max-memory 1M", { exit: 3 }, async (page) => {
  assert.match(await page.locator(".stop").innerText(), /memory limit/);
});
