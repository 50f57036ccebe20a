/** The studio's state, and the result that follows it. Everything else reads this and asks it for changes. */

import { Lane } from "../workers/lane";
import { remarkOf, type Path, type Remark } from "../workers/protocol";
import type { Edit } from "./edits";
import { recorded, redone, undone, type Timeline } from "./history";
import { hasRows, type Output } from "./order";
import { compute, type Result } from "./result";
import { USUAL_DISPLAY, type Display, type Session } from "./session";
import { Shelf } from "./storage";
import { BLANK, type View, type Work } from "./work";

/**
 * - `state`: the work, the display, the selection or the result changed.
 * - `travel`: undo, redo or a new file replaced the work.
 * - `notice`: there is something to tell the user.
 * - `shelf`: work was put aside, or taken up.
 */
type Topic = "state" | "travel" | "notice" | "shelf";

export interface Notice {
  text: string;
  isError: boolean;
  buttons: readonly Button[];
}

export interface Button {
  label: string;
  run: () => void;
}

export class Studio {
  timeline: Timeline<Work> = { past: [], present: BLANK, future: [] };
  display = USUAL_DISPLAY;
  /** The latest result. It lags behind the work while `busy`, and stays when there is a `failure`. */
  result: Result | undefined;
  failure: Remark | undefined;
  busy = false;
  notice: Notice | undefined;
  /** All that needs the input goes through this one, which remembers what it has read. */
  readonly lane = new Lane();
  readonly shelf = new Shelf();

  readonly #listeners: [Topic, () => void][] = [];
  #resultReady: Promise<void> = Promise.resolve();
  /** The number of the newest request, and of the one whose result is shown. */
  #asked = 0;
  #answered = 0;
  #gesture: string | undefined;
  #canSave = true;

  get work(): Work {
    return this.timeline.present;
  }

  get paths(): readonly Path[] {
    return this.result?.drawing?.paths ?? [];
  }

  /** Millimetres of the piece to one of an edit. */
  get editScale(): number {
    return this.result?.drawing?.scale ?? 1;
  }

  output(view: View = this.display.view): Output {
    return { view, format: this.display.formats[view], isSplit: view === "plot" && this.display.split };
  }

  on(topic: Topic, listener: () => void): void {
    this.#listeners.push([topic, listener]);
  }

  emit(topic: Topic): void {
    for (const [wanted, listener] of this.#listeners) if (wanted === topic) listener();
  }

  tell(text: string, isError = false, buttons: readonly Button[] = []): void {
    this.notice = { text, isError, buttons };
    this.emit("notice");
  }

  /** Reports a failure of work that nothing awaits. */
  attempt(task: Promise<unknown>): void {
    task.catch((error: unknown) => {
      this.tell(remarkOf(error).text, true);
    });
  }

  resume({ timeline, display }: Session): void {
    this.display = { ...USUAL_DISPLAY, ...display };
    this.result = undefined;
    this.emit("shelf");
    this.#travel(timeline);
  }

  /** Changes under one `gesture`, such as the moves of a slider, make one step of undo until `endGesture`. */
  change(work: Work, gesture?: string): void {
    const continues = gesture !== undefined && gesture === this.#gesture;
    this.timeline = continues ? { ...this.timeline, present: work } : recorded(this.timeline, work);
    this.#gesture = gesture;
    if (gesture === undefined) this.save();
    this.#refresh();
  }

  endGesture(): void {
    this.#gesture = undefined;
    this.save();
  }

  /** Takes up another drawing, whose result is known. */
  open(result: Result): void {
    if (this.work.edits.length > 0 || hasRows(this.work, "cut")) {
      const timeline = { past: [], present: this.work, future: [] };
      this.shelf
        .putAside({ ...this.#session(), timeline })
        .then(this.emit.bind(this, "shelf"), this.#warnOfStorage.bind(this));
    }
    this.#answered = this.#asked;
    this.display = { ...this.display, dismissed: [] };
    this.result = result;
    this.#travel(recorded(this.timeline, result.work));
  }

  /**
   * Changes the edits, and shows `paths` until the library has answered.
   *
   * If those are `exact`, the next edit need not wait for that answer.
   */
  edit(edits: readonly Edit[], paths: readonly Path[], how: { exact: boolean; gesture?: string }): void {
    const [{ result }, work] = [this, { ...this.work, edits }];
    if (result?.drawing) {
      const drawing = { ...result.drawing, paths };
      this.result = { ...result, drawing, work: how.exact ? work : result.work };
    }
    // An answer that is under way would take the edit back for a moment. A moving slider's is its last step.
    if (how.exact || how.gesture === undefined) this.#answered = this.#asked;
    this.change(work, how.gesture);
  }

  /** Makes the present work the first step. */
  forgetPast(): void {
    this.timeline = { ...this.timeline, past: [] };
    this.save();
    this.emit("state");
  }

  undo(): void {
    this.#travel(undone(this.timeline));
  }

  redo(): void {
    this.#travel(redone(this.timeline));
  }

  look(changes: Partial<Display>): void {
    this.display = { ...this.display, ...changes };
    this.save();
    if (["view", "formats", "split", "comb"].some((name) => name in changes)) this.#refresh();
    else this.emit("state");
  }

  /** Resolves once the result is that of the present work, or there is a failure. */
  async settled(): Promise<void> {
    while (this.busy) await this.#resultReady;
  }

  /** Resolves once the paths are those of the present work. */
  async pathsSettled(): Promise<void> {
    if (this.result?.work !== this.work || !this.result.drawing) await this.settled();
  }

  save(): void {
    this.shelf.save(this.#session()).catch(this.#warnOfStorage.bind(this));
  }

  /** Resolves to nothing if a newer request of the topic overtook this one. */
  compute(work: Work, topic: string, view?: View): Promise<Result | undefined> {
    return compute(this.lane, work, this.output(view), { comb: this.display.comb, topic });
  }

  #session(): Session {
    return { version: 2, timeline: this.timeline, display: this.display, savedAt: Date.now() };
  }

  #warnOfStorage(): void {
    if (this.#canSave)
      this.tell("This browser cannot keep your work, so download it before you leave.", true);
    this.#canSave = false;
  }

  #travel(timeline: Timeline<Work>): void {
    this.timeline = timeline;
    this.endGesture();
    this.busy = true;
    this.emit("travel");
    this.#refresh();
  }

  #refresh(): void {
    this.busy = true;
    this.#resultReady = this.#refreshResult(++this.#asked);
    this.emit("state");
  }

  async #refreshResult(number: number): Promise<void> {
    let result: Result | undefined;
    let failure: Remark | undefined;
    try {
      result = await this.compute(this.work, "result");
    } catch (error) {
      failure = remarkOf(error);
    }
    if ((!result && !failure) || number <= this.#answered) return;
    this.#answered = number;
    this.failure = failure;
    this.result = result ?? this.result;
    this.busy = number < this.#asked;
    this.emit("state");
  }
}
