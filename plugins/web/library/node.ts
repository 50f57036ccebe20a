import { readFileSync } from "node:fs";

import { Core } from "./core.js";
import { start } from "./instance.js";

const compile = (address: URL): WebAssembly.Module => new WebAssembly.Module(readFileSync(address));
const withPdf = (): WebAssembly.Module => compile(new URL("./generated/fairline-pdf.wasm", import.meta.url));

start(new Core(compile(new URL("./generated/fairline.wasm", import.meta.url))), {
  now: withPdf,
  soon: () => Promise.resolve(withPdf()),
});

export * from "./api.js";
