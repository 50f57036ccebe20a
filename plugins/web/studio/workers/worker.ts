/** Runs the library off the page's thread. */

import { Core } from "../../library/core";
import { remarkOf, type Answer, type Question, type Remark, type Response } from "./protocol";

type Outcome = { Ok: { reply: unknown; files: [name: string, size: number][] } } | { Err: Remark };

/** By whether it reads PDF. */
const cores = new Map<boolean, Core>();

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

async function respond({ module, readsPdf, request, input, fonts = [] }: Question): Promise<Response> {
  const core = cores.get(readsPdf) ?? new Core(module);
  cores.set(readsPdf, core);
  const attachments = {
    input: input && (await bytesOf(input)),
    fonts: await Promise.all(fonts.map(bytesOf)),
  };
  const { value, bytes } = core.call({ studio: request }, attachments);
  const outcome = value as Outcome;
  if ("Err" in outcome) return { refusal: outcome.Err };
  const files: Answer<unknown>["files"] = [];
  let start = 0;
  for (const [name, size] of outcome.Ok.files) {
    files.push([name, bytes.subarray(start, start + size)]);
    start += size;
  }
  return { reply: outcome.Ok.reply, files };
}

self.addEventListener("message", (event: MessageEvent<Question>) => {
  void respond(event.data)
    .catch((error: unknown) => ({ refusal: remarkOf(error) }))
    .then((response) => {
      self.postMessage(response);
    });
});
