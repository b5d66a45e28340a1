// The page of `grade --html`.
import assert from "node:assert/strict";
import { PHONE, pageTest, press, printed, shades, smallestText, write } from "./page.js";

const EXERCISE = "grade exercise/exercise.suite.toml exercise/submissions";

pageTest("each submission is in its group, with the verdict that the JSON has", EXERCISE, { exit: 1 }, async (page) => {
  const grades = printed(`${EXERCISE} --json`).trim().split("\n").map((it) => JSON.parse(it));
  assert.equal(await page.locator(".name").count(), grades.length);
  for (const { file, verdict, group, false_reject } of grades) {
    const name = page.getByText(file.replace("exercise/submissions/", ""), { exact: true });
    const card = page.locator("article").filter({ has: name });
    assert.match(await card.locator("h3").innerText(), new RegExp(`^${group ? `group ${group}\\b` : verdict}`));
    assert.equal(await page.locator("tr").filter({ has: name }).locator(".verdict").innerText(), verdict);
    if (false_reject) assert.equal(await card.locator(".feedback code").last().innerText(), false_reject);
  }
  assert.equal(await page.locator("#mistakes summary").first().innerText(), "2 submissions");
  assert.equal(await page.locator("#summary").innerText(), "12 submissions: 3 correct, 7 wrong, 2 invalid.");
});

pageTest("grades fit a dark phone without scripts", EXERCISE, { exit: 1, ...PHONE, colorScheme: "dark", javaScriptEnabled: false }, async (page) => {
  const { text, background } = await shades(page);
  assert.ok(background < 50 && text > 200);
  assert.ok((await smallestText(page)) >= 12);
  assert.ok(await page.getByText("has 5 states, but should have at most 4").isVisible());
});

const NAME = "<img src=x onerror=alert(1)>.re";
write(`crowd/${NAME}`, "\\<b\\>x");
write("crowd/huge.re", "((a{100}){100}){60}");
write(`crowd/${"long".repeat(50)}.re`, "a*|b{300}");
for (let at = 0; at < 40; at++) write(`crowd/${at}.re`, "a^+");

pageTest("names and words stay text, and a crowd opens by keyboard", "grade re:a* crowd", { exit: 1, ...PHONE }, async (page) => {
  assert.equal(await page.locator("img, b").count(), 0);
  assert.ok((await page.getByText(NAME).isVisible()) && (await page.getByText("<b>x", { exact: true }).isVisible()));
  assert.match(await page.locator("section").first().innerText(), /^To mark by hand[^]*huge\.re[^]*memory limit/);
  assert.ok(!(await page.getByText("39.re").isVisible()));
  await press(page, "Tab", "Tab", "Enter");
  assert.ok(await page.getByText("39.re").isVisible());
});
