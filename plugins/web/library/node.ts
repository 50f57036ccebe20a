/** The package in Node, which can read the module for PDF without waiting. */

import { readFileSync } from "node:fs";

import { pdfLoader } from "./instances.js";

pdfLoader.now = (): Uint8Array<ArrayBuffer> =>
  readFileSync(new URL("./generated/fairline-pdf.wasm", import.meta.url));

export * from "./browser.js";
