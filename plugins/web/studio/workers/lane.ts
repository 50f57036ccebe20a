/** A worker and its queue. It remembers what it has read, so it is stopped only for work that is long out of date. */

import { isPdf, PDF_HEAD } from "../../library/pdf";
import { load, loadWithPdf } from "./load";
import {
  Refusal,
  remarkOf,
  type Answer,
  type Attached,
  type Operations,
  type Question,
  type Response,
} from "./protocol";

/** Milliseconds after which outdated work is abandoned: if the next reads the input anew anyway, and if it does not. */
const PATIENCE = 1200;
const LONG_PATIENCE = 20_000;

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

export interface How extends Attached {
  /** A newer request of the same topic takes this one's place. Without a topic it is always answered. */
  topic?: string;
  /** The settings under which the input is read. */
  reading?: string;
}

interface Task {
  question: Question;
  how: How;
  /** Gets nothing if a newer task took its place. */
  settle: (response?: Response) => void;
}

export class Lane {
  #worker: Worker | undefined;
  #running: { task: Task; since: number } | undefined;
  #waiting: Task[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Requests keep their order, although one may wait longer for its module than the next. */
  #arrivals: Promise<unknown> = Promise.resolve();

  /** Resolves to nothing if a newer request overtook this one. */
  async run<K extends keyof Operations>(
    operation: K,
    request: Operations[K]["request"],
    how: How = {},
  ): Promise<Answer<Operations[K]["reply"]> | undefined> {
    const { input, fonts, topic } = how;
    const arrival = this.#arrivals.then(() => moduleFor(input));
    this.#arrivals = arrival.catch(() => undefined);
    const question = { ...(await arrival), request: { [operation]: request }, input, fonts };
    const response = await new Promise<Response | undefined>((settle) => {
      const outdated = this.#waiting.find((task) => topic !== undefined && task.how.topic === topic);
      outdated?.settle();
      this.#waiting = [...this.#waiting.filter((task) => task !== outdated), { question, how, settle }];
      this.#advance();
    });
    if (response && "refusal" in response) throw new Refusal(response.refusal);
    return response as Answer<Operations[K]["reply"]> | undefined;
  }

  #advance(): void {
    clearTimeout(this.#timer);
    if (this.#running) {
      const { task, since } = this.#running;
      const { topic, input, reading } = task.how;
      const newer = this.#waiting.find(({ how }) => topic !== undefined && how.topic === topic)?.how;
      if (!newer) return;
      const patience = newer.input === input && newer.reading === reading ? LONG_PATIENCE : PATIENCE;
      this.#timer = setTimeout(this.#abandon.bind(this), since + patience - performance.now());
      return;
    }
    const task = this.#waiting.shift();
    if (!task) return;
    this.#running = { task, since: performance.now() };
    this.#worker ??= this.#spawn();
    this.#worker.postMessage(task.question);
    this.#advance();
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = (event: MessageEvent<Response>): void => {
      if (worker === this.#worker) this.#finish(event.data);
    };
    worker.onerror = (): void => {
      this.#abandon({ refusal: remarkOf("The studio has stopped working. Reload the page.") });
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
