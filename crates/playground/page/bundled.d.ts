// What bundle.js provides.

declare const WORKER_SCRIPT: string;

/** Its address. */
declare module "library.wasm" {
  const url: string;
  export default url;
}

// These are imported with `type: "text"`.
declare module "*.css" {
  const text: string;
  export default text;
}
declare module "fixtures/*" {
  const text: string;
  export default text;
}
