/** Calls into the compiled library, and replaces an instance that has trapped. */

import { FairlineError, type ErrorKind, type Place } from "./error.js";
import { instantiate, instantiateSoon, type Shell } from "./generated/glue.js";

/** What a request needs besides JSON. */
export interface Attachments {
  input?: Uint8Array;
  fonts?: readonly Uint8Array[];
}

export interface Answer {
  value: unknown;
  bytes: Uint8Array<ArrayBuffer>;
}

export interface Fault {
  kind: ErrorKind;
  message: string;
  place?: Place;
}

type Reply = { Ok: unknown } | { Err: Fault };

export class Core {
  readonly #module: WebAssembly.Module;
  #shell: Shell | undefined;

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  /** Starts the instance ahead of the first call, which on Chromium's main thread could not start one of over 8 MB. */
  async start(): Promise<this> {
    this.#shell ??= await instantiateSoon(this.#module);
    return this;
  }

  /** Runs one of the requests in `shell/src/lib.rs`. */
  call(request: object, attachments: Attachments = {}): Answer {
    const { reply, bytes } = this.#run(JSON.stringify(request), attachments);
    if ("Err" in reply) {
      throw new FairlineError(reply.Err.kind, reply.Err.message, reply.Err.place);
    }
    return { value: reply.Ok, bytes };
  }

  #run(
    request: string,
    { input, fonts = [] }: Attachments,
  ): { reply: Reply; bytes: Uint8Array<ArrayBuffer> } {
    this.#shell ??= instantiate(this.#module);
    try {
      const call = new this.#shell.Call(input ?? new Uint8Array());
      for (const font of fonts) call.add_font(font);
      const reply = JSON.parse(call.run(request)) as Reply;
      return { reply, bytes: call.into_bytes() };
    } catch (cause) {
      // A trap unwinds nothing, so the instance's stack and heap can no longer be trusted.
      this.#shell = undefined;
      const message = "the input is too large or too deeply nested for WebAssembly; try the fairline command";
      throw Object.assign(new FairlineError("limit", message), { cause });
    }
  }
}
