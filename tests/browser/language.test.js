// The page of `accepts --html`.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { HOSTILE, PAGE, PHONE, pageTest, press, shades, write } from "./page.js";

const DYCK = "accepts dyck.cf --max-length 12";
const named = (page) => page.locator("#word").textContent();

/** The map is ready when its last row is painted. */
const painted = (page, rows) =>
  page.waitForFunction((rows) => document.querySelectorAll("#map canvas")[rows - 1]?.height === 20, rows);

/** The row of a word, and the middle of its cell. */
async function cell(page, word) {
  const row = page.locator("#map canvas").nth(word.length - 1);
  const { width } = await row.boundingBox();
  return [row, { position: { x: ((parseInt(word, 2) + 0.5) / 2 ** word.length) * width, y: 10 } }];
}

async function colour(page, word) {
  const [row, { position }] = await cell(page, word);
  return row.evaluate((it, x) => [...it.getContext("2d").getImageData(x, 10, 1, 1).data].slice(0, 3), position.x);
}

pageTest("the language page has the class, the counts and the source", DYCK, {}, async (page) => {
  await painted(page, 12);
  assert.match(await page.locator("header").innerText(), /is in P,.* accepts 196 of/s);
  const counts = await page.locator("#counts td.number").allTextContents();
  assert.deepEqual(counts.map(Number), [0, 1, 0, 2, 0, 5, 0, 14, 0, 42, 0, 132]);
  assert.equal(await page.locator("#line-6").textContent(), "s xs -> s (s xs)");
});

pageTest("pointing at a cell names its word", DYCK, {}, async (page) => {
  await painted(page, 12);
  for (const [word, verdict] of [["1100", "accepted"], ["1001", "rejected"], ["110100", "accepted"]]) {
    const [row, at] = await cell(page, word);
    await row.hover(at);
    assert.equal(await named(page), `${word} is ${verdict}`);
  }
});

for (const [colorScheme, accepted] of [["light", [11, 98, 196]], ["dark", [98, 174, 255]]]) {
  pageTest(`the map in ${colorScheme}`, DYCK, { colorScheme }, async (page) => {
    await painted(page, 12);
    const { text, background } = await shades(page);
    assert.ok((colorScheme === "dark" ? text - background : background - text) > 150);
    assert.deepEqual(await colour(page, "1010"), accepted);
    assert.notDeepEqual(await colour(page, "1011"), accepted);
  });
}

pageTest("the map works by keyboard", DYCK, {}, async (page) => {
  await painted(page, 12);
  await press(page, "Tab", "ArrowRight", "ArrowDown");
  assert.equal(await named(page), "10 is accepted");
  await press(page, "n", "n");
  assert.equal(await named(page), "1100 is accepted");
  await press(page, "ArrowLeft", "ArrowUp", "+", "+");
  assert.equal(await named(page), "101 is rejected");
  assert.equal(await page.locator("#zoom-out").innerText(), "Zoom out from 10…");
  await press(page, "Escape");
  assert.ok(await page.locator("#zoom-out").isHidden());
});

pageTest("the map works on a phone", DYCK, PHONE, async (page) => {
  await painted(page, 12);
  const [row, at] = await cell(page, "1010");
  await row.tap(at);
  assert.equal(await named(page), "1010 is accepted");
  const [narrow, place] = await cell(page, "110100");
  await narrow.tap(place);
  assert.equal(await page.locator("#zoom-out").innerText(), "Zoom out from 110…");
});

pageTest("the map is small at 20 bits", "accepts dyck.cf --max-length 20", {}, async (page) => {
  await painted(page, 20);
  assert.ok(statSync(PAGE).size < 64 * 1024);
  await press(page, "Tab", "ArrowRight");
  for (let length = 2; length <= 20; length++) await press(page, "ArrowDown", ...(length <= 10 ? ["ArrowRight"] : []));
  assert.equal(await named(page), "11111111110000000000 is accepted");
});

write("endless.cf", "start [b] -> true\nstart (a :: b :: cs) -> up id\nup F -> up (wrap F)\nwrap F x -> F x\nid x -> x\n");
const STOPPED = "accepts endless.cf --max-length 2 --closures name --max-memory 32M";
pageTest("a word that a limit stopped is not called rejected", STOPPED, { exit: 3 }, async (page) => {
  await painted(page, 2);
  await press(page, "Tab");
  assert.equal(await named(page), "0 is accepted");
  await press(page, "ArrowDown");
  assert.equal(await named(page), "00 is not decided");
});

write("names.cf", `start cs -> \`${HOSTILE}\` cs\n\`${HOSTILE}\` cs -> true\n\`${HOSTILE}\` [] -> false\n`);
pageTest("names stay text on the language page", "accepts names.cf --max-length 2", PHONE, async (page) => {
  await painted(page, 2);
  assert.ok((await page.locator("#line-1").textContent()).includes(HOSTILE));
  assert.ok((await page.locator(".content table").first().textContent()).includes(HOSTILE));
  assert.equal(await page.locator("img").count(), 0);
});
