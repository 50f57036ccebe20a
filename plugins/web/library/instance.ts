/** The instances that the package's functions share. Each entry point loads them in its own way. */

import { Core } from "./core.js";
import { FairlineError } from "./error.js";
import { isPdf } from "./pdf.js";

/** How to get the larger module, which also reads PDF. */
export interface PdfLoader {
  /** Only where files can be read without waiting. */
  now?: () => WebAssembly.Module;
  soon: () => Promise<WebAssembly.Module>;
}

export let core: Core;
let pdfLoader: PdfLoader;
let pdfCore: Core | undefined;

export function start(first: Core, loader: PdfLoader): void {
  core = first;
  pdfLoader = loader;
}

/** Fetches the part of the library that reads PDF. In a browser, await this before `convert` is given one. */
export async function loadPdf(): Promise<void> {
  pdfCore = await (pdfCore ?? new Core(await pdfLoader.soon())).start();
}

export function coreFor(input: Uint8Array): Core {
  if (!isPdf(input)) return core;
  if (pdfLoader.now) pdfCore ??= new Core(pdfLoader.now());
  if (!pdfCore) throw new FairlineError("usage", "this is a PDF; await loadPdf() first");
  return pdfCore;
}
