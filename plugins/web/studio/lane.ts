/** A worker for one kind of request, of which only the newest matters. */

import { FairlineError } from "../library/error";
import { load, loadWithPdf } from "../library/load";
import { isPdf, PDF_HEAD } from "../library/pdf";
import type { Files, Operations, Question, Response } from "./protocol";

/** Milliseconds after which outdated work is abandoned. Quicker work finishes, so that a moving slider shows steps. */
const PATIENCE = 1200;

const plainModule = load();
let pdfModule: Promise<WebAssembly.Module> | undefined;

/** The module that also reads PDF is fetched when the first one is opened, and again if that failed. */
async function moduleFor(input: Blob | undefined): Promise<Pick<Question, "module" | "readsPdf">> {
  if (!input || !isPdf(new Uint8Array(await input.slice(0, PDF_HEAD).arrayBuffer())))
    return { module: await plainModule, readsPdf: false };
  pdfModule ??= loadWithPdf().catch((error: unknown) => {
    pdfModule = undefined;
    throw error;
  });
  return { module: await pdfModule, readsPdf: true };
}

export interface Result<T> {
  value: T;
  bytes: Uint8Array<ArrayBuffer>;
}

interface Task {
  question: Question;
  /** Gets nothing if a newer task took its place. */
  settle: (response?: Response) => void;
}

export class Lane {
  #worker: Worker | undefined;
  #running: { task: Task; since: number } | undefined;
  #waiting: Task | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** How many requests there were, and the newest that has its module. One may wait longer for that than the next. */
  #requests = 0;
  #queued = 0;

  /** Resolves to nothing if a newer request overtook this one. */
  async run<K extends keyof Operations>(
    operation: K,
    request: Operations[K]["request"],
    files: Files = {},
  ): Promise<Result<Operations[K]["reply"]> | undefined> {
    const number = ++this.#requests;
    const question = { ...(await moduleFor(files.input)), request: { [operation]: request }, ...files };
    if (number < this.#queued) return undefined;
    this.#queued = number;
    const response = await new Promise<Response | undefined>((settle) => {
      this.#waiting?.settle();
      this.#waiting = { question, settle };
      this.#advance();
    });
    if (response && "fault" in response) throw new FairlineError(response.fault.kind, response.fault.message);
    return response as Result<Operations[K]["reply"]> | undefined;
  }

  #advance(): void {
    clearTimeout(this.#timer);
    if (!this.#waiting) return;
    if (this.#running) {
      const left = this.#running.since + PATIENCE - performance.now();
      this.#timer = setTimeout(() => {
        this.#abandon();
      }, left);
      return;
    }
    this.#running = { task: this.#waiting, since: performance.now() };
    this.#waiting = undefined;
    this.#worker ??= this.#spawn();
    this.#worker.postMessage(this.#running.task.question);
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = (event: MessageEvent<Response>): void => {
      if (worker === this.#worker) this.#finish(event.data);
    };
    worker.onerror = (): void => {
      this.#abandon({ fault: { kind: "limit", message: "the worker stopped; reload the page" } });
    };
    return worker;
  }

  #abandon(response?: Response): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish(response);
  }

  #finish(response?: Response): void {
    this.#running?.task.settle(response);
    this.#running = undefined;
    this.#advance();
  }
}
