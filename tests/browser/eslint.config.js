// Its paths start at the project's root, where `npm run lint` runs it.
import js from "@eslint/js";
import globals from "globals";

export default [
  // The playground has a configuration of its own.
  { ignores: ["target/", "**/target/", "crates/playground/"] },
  js.configs.recommended,
  { files: ["crates/**/*.js"], languageOptions: { globals: globals.browser } },
  // A test hands functions to its page, so it has both kinds of globals.
  { files: ["tests/**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
