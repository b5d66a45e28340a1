// The page of `accepts --html`.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { HOSTILE, PAGE, PHONE, pageTest, press, printed, shades, smallestText, write } from "./page.js";
import { browserPath } from "./programs.js";

/** @import { Page } from "playwright-core" */

const DYCK = "accepts dyck.cf --max-length 12";
const BLUE = [11, 98, 196];
/** @param {Page} page */
const named = (page) => page.locator("#word").textContent();
/** @type {(page: Page, selector: string) => Promise<string[]>} */
const texts = (page, selector) => page.locator(selector).allTextContents();

/**
 * Waits until the map answers to the pointer and the keys.
 * @type {(page: Page, rows: number) => Promise<void>}
 */
async function painted(page, rows) {
  await page.locator('#map[aria-busy="false"]').waitFor();
  assert.equal(await page.locator("#map canvas").count(), rows);
}

/**
 * The row of a word, and the middle of its cell.
 * @param {Page} page
 * @param {string} word
 */
async function cell(page, word, base = 2) {
  const row = page.locator("#map canvas").nth(word.length - 1);
  const width = await row.evaluate((it) => it.clientWidth);
  return /** @type {const} */ ([row, { position: { x: ((parseInt(word, base) + 0.5) / base ** word.length) * width, y: 10 } }]);
}

/**
 * The colours along the middle of a row.
 * @type {(page: Page, length: number) => Promise<number[][]>}
 */
const pixels = (page, length) =>
  page.locator("#map canvas").nth(length - 1).evaluate((/** @type {HTMLCanvasElement} */ it) => {
    const data = it.getContext("2d")?.getImageData(0, 10, it.width, 1).data ?? [];
    return Array.from({ length: it.width }, (_, x) => [...data.slice(4 * x, 4 * x + 3)]);
  });

/** @type {(page: Page, word: string) => Promise<number[]>} */
const colour = async (page, word) => (await pixels(page, word.length))[Math.floor((await cell(page, word))[1].position.x)];

/**
 * How far down each dot of a plot is, in hundredths, from left to right.
 * @type {(page: Page, selector: string) => Promise<number[]>}
 */
async function depths(page, selector) {
  const dots = [...((await page.locator(selector).getAttribute("d")) ?? "").matchAll(/M([\d.]+),([\d.]+)/g)];
  return dots.sort((a, b) => Number(a[1]) - Number(b[1])).map((it) => Number(it[2]));
}

/**
 * The texts of those elements that overlap another of them, or jut out of their frame.
 * @type {(page: Page, frame: string, selector: string) => Promise<string[]>}
 */
const clashes = (page, frame, selector) =>
  page.locator(frame).evaluate((frame, selector) => {
    const all = [...frame.querySelectorAll(selector)];
    const outer = frame.getBoundingClientRect();
    const clashing = all.filter((one) => {
      const a = one.getBoundingClientRect();
      const others = all.filter((it) => it !== one).map((it) => it.getBoundingClientRect());
      const isOutside = a.left < outer.left || a.right > outer.right || a.top < outer.top || a.bottom > outer.bottom;
      return isOutside || others.some((b) => a.left + 1 < b.right && b.left + 1 < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom);
    });
    return clashing.map((it) => it.textContent);
  }, selector);

pageTest("the language page has the class, the counts and the source", DYCK, {}, async (page) => {
  assert.match(await page.locator("header p").first().innerText(), /^Its language is context-free\. P is an upper bound/);
  assert.match(await page.locator("header").innerText(), /accepts 196 of the words of lengths 1 to 12\./);
  assert.deepEqual((await texts(page, "#counts td:nth-child(2)")).map(Number), [0, 1, 0, 2, 0, 5, 0, 14, 0, 42, 0, 132]);
  assert.deepEqual((await texts(page, "#counts td:nth-child(3)")).slice(0, 4), ["0%", "25.00%", "0%", "12.50%"]);
  assert.deepEqual(await texts(page, "#count-plot .up text"), ["1", "10", "100", "1000", "0"]);
  assert.deepEqual(await depths(page, "#count-plot .dots"), [1, 2, 5, 14, 42, 132].map((it) => Number((86 - (86 * Math.log10(it)) / 3).toFixed(1))));
  assert.deepEqual(await depths(page, "#count-plot .zeros"), Array(6).fill(100));
  assert.deepEqual((await depths(page, "#share-plot .dots")).slice(0, 2), [75, 87.5]);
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

for (const [colorScheme, accepted] of /** @type {const} */ ([["light", BLUE], ["dark", [98, 174, 255]]])) {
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
  assert.match(await page.locator("header").innerText(), /stopped the survey after length 1, so it accepts at least 2 of/);
  assert.deepEqual(await texts(page, "#counts td"), ["2", "100%"]);
  assert.deepEqual(await texts(page, "#samples code"), ["0", "1"]);
});

write("names.cf", `start cs -> \`${HOSTILE}\` cs\n\`${HOSTILE}\` cs -> true\n\`${HOSTILE}\` [] -> false\n`);
pageTest("names stay text on the language page", "accepts names.cf --max-length 2", PHONE, async (page) => {
  await painted(page, 2);
  assert.ok((await page.locator("#line-1").innerText()).includes(HOSTILE));
  assert.ok((await page.locator("#reasons").innerText()).includes(HOSTILE));
  assert.equal(await page.locator("img").count(), 0);
});

write("letters.cf", `data letter = up | \`${HOSTILE}\` | down\nstart (down :: _) -> true\n`);
pageTest("the map names words of letters, which stay text", "accepts letters.cf --max-length 8", PHONE, async (page) => {
  await painted(page, 8);
  await press(page, "Tab", "n", "ArrowDown", "ArrowRight", "+", "+");
  assert.equal(await named(page), `down \`${HOSTILE}\` is accepted`);
  assert.equal(await page.locator("img").count(), 0);
  await press(page, "-", "ArrowUp");
  assert.equal(await page.locator("#zoom-out").innerText(), "Zoom out from down…");
  await press(page, "ArrowLeft", "ArrowLeft");
  assert.equal(await named(page), "up is rejected");
});

pageTest("a screenshot that does not wait has the map", "accepts dyck.cf --max-length 24 --count", {}, async (page) => {
  const flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--window-size=1200,720"];
  const ran = spawnSync(browserPath("chromium"), [...flags, `--user-data-dir=${PAGE}.profile`, `--screenshot=${PAGE}.png`, pathToFileURL(PAGE).href]);
  assert.equal(ran.status, 0, String(ran.error ?? ran.stderr));
  const [row, { position }] = await cell(page, "1010");
  const box = await row.evaluate((it) => it.getBoundingClientRect().toJSON());
  const found = await page.evaluate(async ({ png, x, y }) => {
    const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
    await image.decode();
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    pen?.drawImage(image, -x, -y);
    return [...(pen?.getImageData(0, 0, 1, 1).data ?? [])].slice(0, 3);
  }, { png: readFileSync(`${PAGE}.png`, "base64"), x: Math.round(box.x + position.x), y: Math.round(box.y + position.y) });
  assert.deepEqual(found, BLUE);
});

pageTest("with no script, the map has a note and the plots are there", DYCK, { javaScriptEnabled: false }, async (page) => {
  assert.match(await page.locator("#map").innerText(), /not drawn yet/);
  assert.ok(await page.locator("#count-plot .dots").isVisible());
});

for (const [screen, settings] of Object.entries({ desk: {}, phone: PHONE })) {
  pageTest(`a lone word is seen and found on a ${screen}`, "accepts natural/abc.cf --max-length 30", settings, async (page) => {
    await painted(page, 15);
    assert.ok((await pixels(page, 15)).filter((it) => String(it) === String(BLUE)).length >= 8);
    const [row, { position }] = await cell(page, "000001111122222", 3);
    await row.hover({ position: { x: position.x + 6, y: 10 } });
    assert.equal(await named(page), "aaaaabbbbbccccc is accepted");
    assert.equal((await texts(page, "#samples code")).at(-1), ["a", "b", "c"].map((it) => it.repeat(10)).join(""));
  });

  pageTest(`counts past 2^1024 on a ${screen}`, "accepts parity.cf --max-length 1100 --count", settings, async (page) => {
    assert.match(await page.locator("header").innerText(), /^REG .* ≈ 1\.36 × 10331 of/ms);
    assert.equal(await page.locator("#total").textContent(), String(2n ** 1100n - 1n));
    assert.deepEqual(await texts(page, "#count-plot .up tspan"), ["100", "200", "300", "400"]);
    assert.equal((await depths(page, "#count-plot .dots")).at(-1), Number((100 - (1099 * Math.log10(2)) / 4).toFixed(1)));
    assert.deepEqual([...new Set(await depths(page, "#share-plot .dots"))], [50]);
    for (const plot of ["#count-plot", "#share-plot"]) assert.deepEqual(await clashes(page, plot, "text"), []);
    const sample = printed("accepts parity.cf --min-length 1100 --max-length 1100 --sample 3 --seed 1100").trim().split("\n");
    assert.deepEqual(await texts(page, "#samples tr:last-child code"), sample);
    await page.getByText("The numbers").click();
    assert.ok((await page.locator(".content").evaluate((it) => it.clientHeight)) < 3500);
  });
}

pageTest("thinly spread words tint their row", "accepts palindrome.cf --max-length 64 --count", { colorScheme: "light" }, async (page) => {
  await painted(page, 24);
  assert.ok((await pixels(page, 24)).every(([red]) => red < 130));
  assert.match(await page.locator("#share-plot figcaption").innerText(), /log scale/);
  const words = await texts(page, "#samples tr:last-child code");
  assert.deepEqual(words.map((it) => [...it].reverse().join("")), words);
  assert.deepEqual(words.map((it) => it.length), [64, 64, 64]);
});

const SHARD = "accepts programs/ww.cf --min-length 30 --max-length 40 --count --shard 2/4";
pageTest("a shard past the map has plots of its own share", SHARD, { ...PHONE, colorScheme: "dark" }, async (page) => {
  assert.equal(await page.locator("#map").count(), 0);
  assert.match(await page.locator("header").innerText(), /lengths 30 to 40 in shard 2 of 4/);
  assert.deepEqual((await texts(page, "#counts td")).slice(0, 2), [String(2 ** 13), "3.05 × 10−5"]);
});

pageTest("inputs that are not words have plots by size", "accepts rewriting/less.trs --entry <= --max-size 9 --result yes", {}, async (page) => {
  assert.equal((await texts(page, ".calls li"))[0], "`<=` 0 0");
  assert.deepEqual(await texts(page, ".measure"), ["size", "size"]);
});

/**
 * A program that reads a word as a number in base 2, and accepts the multiples of `states`.
 * @param {number} states
 */
function multiples(states) {
  const rules = Array.from({ length: 2 * states }, (_, it) => `q${it >> 1} (${it % 2 === 1} :: xs) -> q${it % states} xs`);
  return ["start xs -> q0 xs", "q0 [] -> true", ...rules].join("\n");
}
/**
 * A program that accepts the words with a 1 at this place from the end, which takes 2^place states.
 * @param {number} place
 */
const fromEnd = (place) => `start (_ :: xs) -> start xs\nstart [true${", _".repeat(place - 1)}] -> true\n`;
const LONG_NAMES = `data token = open_bracket | close_bracket | identifier | number | \`${HOSTILE}\` | \`,\`
start (open_bracket :: identifier :: xs) -> rest xs
rest (\`,\` :: identifier :: xs) -> rest xs
rest (\`,\` :: number :: xs) -> rest xs
rest [close_bracket] -> true
`;

/** @type {[string, string, number][]} */
const AUTOMATA = [
  ["1 state", "start _ -> true", 1],
  ["2 states", fromEnd(1), 2],
  ["3 states", multiples(3), 3],
  ["5 states", multiples(5), 5],
  ["8 states", fromEnd(3), 8],
  ["15 states", multiples(15), 15],
  ["16 states", fromEnd(4), 16],
  ["long names and a trap", LONG_NAMES, 5],
];
AUTOMATA.forEach(([name, program, states], at) => {
  write(`regular${at}.cf`, program);
  pageTest(`an automaton of ${name} can be read`, `accepts regular${at}.cf --max-length 4`, at % 2 ? { colorScheme: "dark" } : PHONE, async (page) => {
    assert.equal(await page.locator("#automaton .state").count(), states);
    assert.deepEqual(await clashes(page, "#automaton", ".label rect, .state"), []);
    if (program === LONG_NAMES) assert.deepEqual(await texts(page, "#keys dd"), ["identifier, number"]);
  });
});

// The words that end in 1 loop for ever, in closures that grow.
write("open.cf", "start w -> if last w then spin id else head w\nspin f -> spin (\\x -> f (f x))\n");
const UNDECIDED = "accepts open.cf --min-length 11 --max-length 99 --count --method enumerate --closures name --max-memory 8M --jobs 1";
pageTest("a row that is partly decided is amber, and never reads as rejected", UNDECIDED, { exit: 3 }, async (page) => {
  assert.match(await page.locator("header").innerText(), /The memory limit stopped.*Unknown.*lengths 11 to 99\..*8\.0 MiB/s);
  await painted(page, 1);
  const amber = (await pixels(page, 1)).filter((it) => String(it) === "233,180,76");
  assert.ok(amber.length > 0.9 * (await pixels(page, 1)).length);
  for (const x of [1, 100, 400, 600]) {
    await page.locator("#map canvas").hover({ position: { x, y: 5 } });
    assert.match((await named(page)) ?? "", /is not decided$/);
  }
});

write("other.cf", "first (x :: _) -> x\n");
pageTest("the page says what it counts", "accepts other.cf --max-length 3 --entry first --result false", {}, async (page) => {
  assert.match(await page.locator("header").innerText(), /first gives false on 7 of the words/);
  await painted(page, 3);
  for (const [word, verdict] of [["01", "gives false"], ["10", "does not give false"]]) {
    const [row, at] = await cell(page, word);
    await row.hover(at);
    assert.equal(await named(page), `${word} ${verdict}`);
  }
  assert.doesNotMatch(await page.locator(".content").innerText(), /accepted|rejected/i);
});

write("long.cf", "data move = northwards | southwards\nstart (northwards :: _) -> true\n");
pageTest("zooming keeps the page narrow, and the focus", "accepts long.cf --max-length 10 --count", PHONE, async (page) => {
  await painted(page, 10);
  await page.locator("#map").focus();
  await press(page, ...Array(9).fill("ArrowDown"), ...Array(6).fill("+"));
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= 360));
  await page.locator("#zoom-out").focus();
  await press(page, "Enter", "Enter");
  assert.equal(await page.evaluate(() => document.activeElement?.id), "map");
});

write("third.cf", "start [true, _, _] -> true\nstart (_ :: w) -> start w\n");
pageTest("the automaton can be read on a phone, and heard", "accepts third.cf --max-length 4", PHONE, async (page) => {
  assert.ok((await smallestText(page)) >= 10);
  const lines = await texts(page, `#${await page.locator("#automaton").getAttribute("aria-describedby")} li`);
  assert.equal(lines.length, 8);
  assert.equal(lines[0], "State 0 is the start, and does not accept. It goes on 0 to state 0; on 1 to state 1.");
});
