/** The two instances that `convert` runs in. Each starts on first use. */

import { Core } from "./core.js";
import { FairlineError } from "./error.js";
import packed from "./generated/packed-convert.js";
import { unpack } from "./unpack.js";

/** How to get the larger module, which also reads PDF. An entry point may know a better way. */
export const pdfLoader: {
  /** Only where files can be read without waiting. */
  now?: () => Uint8Array<ArrayBuffer>;
  soon?: () => Promise<{ default: string }>;
} = {};

let plain: Core | undefined;
let withPdf: Core | undefined;

export function plainCore(): Core {
  return (plain ??= new Core(new WebAssembly.Module(unpack(packed))));
}

export function pdfCore(): Core {
  if (pdfLoader.now) withPdf ??= new Core(new WebAssembly.Module(pdfLoader.now()));
  if (!withPdf) throw new FairlineError("usage", "this is a PDF; await loadPdf() first");
  return withPdf;
}

/** Fetches the part of the library that reads PDF. In a browser, await this before `convert` is given one. */
export async function loadPdf(): Promise<void> {
  withPdf = await (withPdf ?? new Core(await WebAssembly.compile(await pdfModule()))).start();
}

async function pdfModule(): Promise<Uint8Array<ArrayBuffer>> {
  if (pdfLoader.now) return pdfLoader.now();
  // Unlike the address of a .wasm file, an import survives every bundler.
  return unpack((await (pdfLoader.soon?.() ?? import("./generated/packed-pdf.js"))).default);
}
