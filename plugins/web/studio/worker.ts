/** Runs the library off the page's thread. */

import { Core } from "../library/core";
import { FairlineError } from "../library/error";
import type { Question, Response } from "./protocol";

/** By whether it reads PDF. */
const cores = new Map<boolean, Core>();

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

async function respond({ module, readsPdf, request, input, fonts = [] }: Question): Promise<Response> {
  try {
    const core = cores.get(readsPdf) ?? new Core(module);
    cores.set(readsPdf, core);
    return core.call(request, {
      input: input && (await bytesOf(input)),
      fonts: await Promise.all(fonts.map(bytesOf)),
    });
  } catch (error) {
    const kind = error instanceof FairlineError ? error.kind : "input";
    return { fault: { kind, message: error instanceof Error ? error.message : String(error) } };
  }
}

self.addEventListener("message", (event: MessageEvent<Question>) => {
  void respond(event.data).then((response) => {
    self.postMessage(response);
  });
});
