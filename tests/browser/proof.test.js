// The page of `explain --html`.
import assert from "node:assert/strict";
import { HOSTILE, PHONE, pageTest, press, shades, write } from "./page.js";

const DYCK = "explain dyck.cf 11010010";
const steps = (page) => page.getByRole("treeitem");
const chosen = (page) => page.locator('[aria-selected="true"]').textContent();
const lit = (page) => page.locator("#source li.lit").allTextContents();

for (const colorScheme of ["light", "dark"]) {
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
  assert.match(await chosen(page), /^start \[false\]/);
  assert.deepEqual(await lit(page), ["start (false :: xs) -> same (start xs)"]);
  await press(page, "End");
  assert.deepEqual(await lit(page), ["not true -> false"]);
  await press(page, "ArrowLeft", "ArrowLeft");
  assert.equal(await steps(page).count(), 1);
  await press(page, "Enter");
  assert.equal(await steps(page).count(), 3);
});

write("ones.txt", "1".repeat(20_000));
pageTest("a deep proof unfolds on demand", "explain parity.cf --word-file ones.txt", PHONE, async (page) => {
  assert.ok((await steps(page).count()) < 30);
  await press(page, "Tab");
  for (let key = 0; key < 100; key++) await press(page, "ArrowRight");
  assert.ok(Number(await page.locator('[aria-selected="true"]').getAttribute("aria-level")) > 50);
  assert.deepEqual(await lit(page), ["start (true :: xs) -> not (start xs)"]);
});

pageTest("the lit rule is in sight on a phone", DYCK, PHONE, async (page) => {
  await steps(page).nth(1).tap();
  const { y, height } = await page.locator("#source li.lit").boundingBox();
  assert.ok(y > 0 && y + height <= PHONE.viewport.height);
});

pageTest("a rejection has its reasons and no tree", "explain dyck.cf 011 --result true", { exit: 1 }, async (page) => {
  assert.match(await page.locator("#summary").textContent(), /does not reach/);
  assert.equal(await steps(page).count(), 0);
});

write("names.cf", `start cs -> \`${HOSTILE}\` cs\n\`${HOSTILE}\` cs -> true\n`);
pageTest("names stay text on the proof page", "explain names.cf 1", PHONE, async (page) => {
  assert.ok((await steps(page).nth(1).textContent()).includes(HOSTILE));
  assert.equal(await page.locator("img").count(), 0);
});
