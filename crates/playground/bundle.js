// Writes target/playground from page/ and the library that `just playground` has built.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";

const FOLDER = "../../target/playground";

/** @satisfies {import("esbuild").BuildOptions} */
const common = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  legalComments: "none",
  alias: { fixtures: "../../fixtures", "library.wasm": "../../target/wasm/library/library_bg.wasm" },
};

/** @param {string} name @param {string} folder */
function licence(name, folder) {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (it) => it.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(it.name),
  );
  return { name, texts: files.map((it) => readFileSync(join(folder, it.name), "utf8")) };
}

/** The crates that the library is built from. */
function crates() {
  /** @param {string} command */
  const cargo = (command) =>
    execFileSync("cargo", command.split(" "), { encoding: "utf8", maxBuffer: Infinity });
  const target = "wasm32-unknown-unknown";
  const used = cargo(`tree --target ${target} --edges normal,no-proc-macro --prefix none`);
  /** @type {unknown} */
  const metadata = JSON.parse(cargo(`metadata --format-version 1 --filter-platform ${target}`));
  const { packages } =
    /** @type {{ packages: Record<"name" | "version" | "license" | "manifest_path", string>[] }} */ (
      metadata
    );
  return packages
    .filter((it) => `\n${used}`.includes(`\n${it.name} v${it.version}`) && !it.name.startsWith("consfree"))
    .map((it) => licence(`${it.name} (${it.license})`, dirname(it.manifest_path)));
}

/**
 * Whoever hosts the page hands on other people's code, whose licences ask for their notices.
 * @param {string[]} inputs
 */
function licences(inputs) {
  const packages = new Set(inputs.flatMap((it) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(it)?.[0] ?? []));
  const all = [
    licence("consfree", "../.."),
    ...[...packages].map((it) => licence(it.replace("node_modules/", ""), it)),
    ...crates(),
  ];
  /** @type {Map<string, string[]>} */
  const byText = new Map();
  for (const { name, texts } of all) {
    for (const text of texts.length > 0 ? texts : [""]) byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return [...byText].map(([text, names]) => `== ${names.join(", ")}\n\n${text}\n`).join("");
}

rmSync(FOLDER, { recursive: true, force: true });
// The worker is a string in the page's script, so a new one can start without the network. The
// bindings ask for their own address only if they are given no module, and here they always are.
const worker = await build({
  ...common,
  entryPoints: ["page/engine/worker.ts"],
  write: false,
  define: { "import.meta.url": '""' },
});
const { metafile } = await build({
  ...common,
  entryPoints: ["page/main.ts", "page/style/main.css"],
  outdir: FOLDER,
  // No browser's cache then mixes two releases.
  entryNames: "[name]-[hash]",
  loader: { ".wasm": "file" },
  define: { WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text) },
  metafile: true,
});

let page = readFileSync("page/index.html", "utf8");
for (const file of Object.keys(metafile.outputs).map((it) => basename(it))) {
  page = page.replace(`"${file.replace(/-\w+\./, ".")}"`, `"${file}"`);
}
writeFileSync(join(FOLDER, "index.html"), page);
writeFileSync(join(FOLDER, "licences.txt"), licences(Object.keys(metafile.inputs)));
