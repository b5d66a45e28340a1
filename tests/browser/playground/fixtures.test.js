// The playground's answers are the binary's: its pages and its JSON byte for byte.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { after } from "node:test";
import { CONSFREE } from "../programs.js";
import { playgroundTest } from "./harness.js";
import { FIXTURES, downloaded, fixture, link, settled, showView, texts } from "./site.js";

/** @import { Page } from "playwright-core" */

const scratch = mkdtempSync(join(tmpdir(), "consfree-"));
after(() => rmSync(scratch, { recursive: true }));

/** @type {(command: string, path: string, ...rest: string[]) => string} */
const printed = (command, path, ...rest) =>
  spawnSync(CONSFREE, [command, basename(path), ...rest], { cwd: join(FIXTURES, dirname(path)), encoding: "utf8", maxBuffer: Infinity }).stdout;

/** @type {typeof printed} */
function pageOf(command, path, ...rest) {
  printed(command, path, "--html", join(scratch, "page.html"), ...rest);
  return readFileSync(join(scratch, "page.html"), "utf8");
}

/**
 * Opens other work in the page that is there.
 * @type {(page: Page, work: object) => Promise<void>}
 */
async function open(page, work) {
  await page.locator(".area").first().evaluate((it) => it.append(document.createElement("hr")));
  await page.evaluate((address) => (location.href = address), link(work));
  await page.locator(".area > hr").waitFor({ state: "detached" });
  await settled(page);
}

// The playground holds one file, so it cannot take a program that imports.
const programs = readdirSync(FIXTURES, { recursive: true, encoding: "utf8" })
  .filter((it) => /\.(cf|ari|trs|jff|jflap|cfg|ebnf|re)$/.test(it) && !/^import/m.test(fixture(it).text))
  .sort();

/**
 * The first accepted and the first rejected word of a program's suite, and its first term.
 * @param {string} path
 */
function queriesOf(path) {
  const suite = path.replace(/\.\w+$/, ".suite.toml");
  const text = existsSync(join(FIXTURES, suite)) ? fixture(suite).text : "";
  const first = (/** @type {string} */ key) => new RegExp(`^${key} = \\[?"([^"\\\\]+)"`, "m").exec(text)?.slice(1) ?? [];
  if (!text.includes(`"${basename(path)}"`) || /^(entry|alphabet|empty_stack) =/m.test(text)) return { words: [], terms: [] };
  return { words: [...first("accept"), ...first("reject")], terms: first("term") };
}

playgroundTest("each fixture has the binary's class, causes, errors and warnings", { work: { program: fixture("parity.cf"), view: "check" } }, async (page) => {
  const seen = { sound: 0, faulty: 0, warned: 0 };
  for (const path of programs.filter((it) => fixture(it).text.trim())) {
    await open(page, { program: fixture(path), view: "check" });
    /** @type {{ class?: string, reasons?: { cause: string }[], diagnostics: { code: string, line: number }[] }} */
    const { class: expected, reasons = [], diagnostics } = JSON.parse(printed("check", path, "--json"));
    assert.deepEqual(await texts(page, ".pane.program .verdict span > b:not(.pill)"), expected ? [expected] : [], path);
    assert.deepEqual(await texts(page, ".problem .head :not(b)"), diagnostics.flatMap((it) => [it.code, `line ${it.line}`]), path);
    const bare = (/** @type {string} */ it) => it.replace(/[`\s]/g, "");
    const causes = await texts(page, ".measures td:last-child");
    assert.equal(causes.length > 0, !!expected, path);
    for (const cause of causes) assert.ok(reasons.some((it) => bare(it.cause) === bare(cause)), `${path}: ${cause}`);
    seen[!expected ? "faulty" : diagnostics.length > 0 ? "warned" : "sound"]++;
  }
  assert.ok(seen.sound > 50 && seen.faulty > 10 && seen.warned > 10, JSON.stringify(seen));
});

playgroundTest("each has its verdicts, proofs, certificates, rounds and facts", {}, async (page) => {
  const seen = { accepted: 0, rejected: 0, terms: 0 };
  for (const path of programs) {
    const { words, terms } = queriesOf(path);
    for (const [text, areTerms] of /** @type {const} */ ([...words.map((it) => [it, false]), ...terms.map((it) => [it, true])])) {
      const query = areTerms ? ["--term", String(text)] : ["--", String(text)];
      await open(page, { program: fixture(path), words: text, terms: text, areTerms });
      const { accepted, results } = JSON.parse(printed("run", path, "--json", ...query));
      if (areTerms) assert.deepEqual(await page.locator(".result").evaluateAll((all) => all.map((it) => it.getAttribute("value"))), results, path);
      else assert.deepEqual(await texts(page, ".verdicts .pill"), [accepted ? "accepted" : "rejected"], path);
      seen[areTerms ? "terms" : accepted ? "accepted" : "rejected"]++;
      if (areTerms) continue;

      const evidence = accepted ? printed("explain", path, "--json", ...query) : printed("certify", path, ...query);
      assert.ok((await downloaded(page, `${accepted ? "Proof" : "Certificate"} as JSON`)).text === evidence, `${path}: evidence`);
      assert.match(await page.locator(".verification").innerText(), /: valid: /);
      assert.ok((await downloaded(page, "This as a page")).text === pageOf("explain", path, "--result", "true", ...query), `${path}: proof`);
      if (!accepted) continue;
      await showView(page, "Algorithm 1");
      assert.ok((await downloaded(page, "This as a page")).text === pageOf("facts", path, ...query), `${path}: rounds`);
      assert.ok((await downloaded(page, "Facts as JSON")).text === printed("facts", path, ...query), `${path}: facts`);
    }
  }
  assert.ok(seen.accepted > 20 && seen.rejected > 20 && seen.terms > 10, JSON.stringify(seen));
});

playgroundTest("each has its language, and its first word beside the next fixture", {}, async (page) => {
  const takingWords = programs.filter((it) => queriesOf(it).words.length > 0);
  const seen = { differences: 0, inclusions: 0 };
  for (const [at, path] of takingWords.entries()) {
    const other = takingWords[(at + 1) % takingWords.length];
    await open(page, { program: fixture(path), second: fixture(other), view: "language", to: 5, comparedTo: 5 });
    const sentences = printed("describe", path, "--max-length", "5").replaceAll("`", "").trim().split("\n");
    assert.deepEqual(await texts(page, ".description li"), sentences, path);
    const lengths = ["--min-length", "0", "--max-length", "5"];
    assert.ok((await downloaded(page, "This as a page")).text === pageOf("accepts", path, "--count", ...lengths), `${path}: language`);

    await showView(page, "Compare");
    const expected = [[path, other], [other, path]].flatMap(([first, second]) => {
      const subset = (/** @type {string[]} */ ...flags) => JSON.parse(printed("subset", first, join(FIXTURES, second), "--json", ...flags));
      const found = [subset(), subset(...lengths)].find((it) => typeof it.subset === "boolean");
      if (found) seen[found.subset ? "inclusions" : "differences"]++;
      return !found ? [] : found.subset ? `does, ${found.exact ? "at every length" : "up to length 5"}.` : `does not is ${found.witness || "the empty word"}.`;
    });
    const said = await texts(page, ".directions li > p:first-child");
    assert.deepEqual(said.map((it) => /does[, ].*?\.(?= Beyond|$)/.exec(it)?.[0]), expected, `${path} and ${other}`);
  }
  assert.ok(seen.differences > 25 && seen.inclusions > 3, JSON.stringify(seen));
});
