/** The Draw tool: a click places a point for the curve to pass through, and a drag draws freehand. */

import { INKS } from "../canvas/brush";
import { LINE_WIDTH } from "../canvas/paint-drawing";
import { gridStep } from "../canvas/paint-ground";
import type { Gesture, Tool, Touch } from "../canvas/pointer";
import type { Stage } from "../canvas/stage";
import { rounded } from "../dom";
import { editOf, isFreehand, withRemoved } from "../state/edits";
import type { Studio } from "../state/studio";
import { toleranceOf } from "../state/work";
import type { Outline, Path, XY } from "../workers/protocol";
import { placesOf, type Editor, type Held } from "./editor";
import { nearestOf } from "./picking";

/** Pixels of a hand's wobble, which is smoothed away where the drawing has no tolerance of its own. */
const WOBBLE = 3;

/** Pixels within which a stroke's end meets its start. */
const CLOSING = 10;

/** Whether the next click adds a point to this path. */
export function isGrowing(held: Held | undefined): boolean {
  return held !== undefined && held.path.names.length === 0 && held.shape.isSpline && !held.shape.closed;
}

export class Pen implements Tool {
  readonly #studio: Studio;
  readonly #stage: Stage;
  readonly #editor: Editor;
  /** Strokes that are shown as drawn until their curves arrive. */
  readonly #wet = new Set<XY[]>();
  #lone: Path | undefined;
  #clicks: Promise<void> = Promise.resolve();
  /** Where a click would put a point, and the curve that it would give. */
  #next: { place: XY; curve?: Outline } | undefined;

  constructor(studio: Studio, stage: Stage, editor: Editor) {
    this.#studio = studio;
    this.#stage = stage;
    this.#editor = editor;
    studio.on("state", this.#dropLonePoint.bind(this));
    stage.foregrounds.unshift((brush) => {
      brush.lines(this.#wet, INKS.accent, LINE_WIDTH);
      if (!this.#next || studio.display.tool !== "draw") return;
      if (this.#next.curve && isGrowing(editor.held)) brush.stroke(this.#next.curve, `${INKS.accent}60`, 1);
      if (this.#snaps) brush.dots([this.#next.place], 3, `${INKS.accent}60`);
    });
  }

  press(touch: Touch): Gesture {
    const { held } = this.#editor;
    const point = this.#pointAt(touch);
    const click = (): void => {
      // Each click finds the curve as the one before has left it.
      this.#clicks = this.#clicks.then(() => this.#editor.idle()).then(this.#place.bind(this, touch));
    };
    if (!held || point === undefined) return { ...this.#freehand(touch.at), click };
    const from = this.#snaps ? (placesOf(held.shape.points)[point] ?? touch.at) : touch.at;
    const drag = this.#editor.grab(held.path, () => point, from);
    return {
      ...drag,
      move: (to): void => {
        drag.move(this.#snapped(to));
      },
      click,
    };
  }

  hover(touch?: Touch): void {
    const isFree = touch !== undefined && this.#pointAt(touch) === undefined;
    this.#stage.canvas.style.cursor = touch && !isFree ? "pointer" : "";
    this.#next = isFree ? { curve: this.#next?.curve, place: this.#snapped(touch.at) } : undefined;
    this.#stage.repaint();
    if (!this.#next || !isGrowing(this.#editor.held)) return;
    const show = (curve?: Outline): void => {
      if (this.#next && curve) this.#next.curve = curve;
      this.#stage.repaint();
    };
    // A click there would report whatever is wrong.
    this.#editor.preview(this.#next.place).then(show, () => undefined);
  }

  /** A curve that is let go after one click was a slip, and would leave a dot on the paper. */
  #dropLonePoint(): void {
    const [{ held }, lone] = [this.#editor, this.#lone];
    this.#lone = held && isGrowing(held) && held.shape.points.length === 1 ? held.path : undefined;
    if (!lone || lone.id === held?.path.id) return;
    void this.#editor.idle().then(() => {
      const { work } = this.#studio;
      if (editOf(work.edits, lone)?.points?.length === 1)
        this.#studio.change({ ...work, edits: withRemoved(work.edits, [lone]) });
    });
  }

  get #snaps(): boolean {
    return this.#studio.display.snap && this.#studio.work.source.kind === "page";
  }

  #snapped(place: XY): XY {
    const step = gridStep(this.#stage.camera.scale);
    const snap = (length: number): number => Math.round(length / step) * step;
    return this.#snaps && step < Infinity ? [snap(place[0]), snap(place[1])] : place;
  }

  #pointAt(touch: Touch): number | undefined {
    return nearestOf(this.#stage.camera, placesOf(this.#editor.held?.shape.points ?? []), touch);
  }

  #place(touch: Touch): void {
    const editor = this.#editor;
    const [{ held }, point, place] = [editor, this.#pointAt(touch), this.#snapped(touch.at)];
    const [grows, last] = [isGrowing(held), (held?.shape.points.length ?? 0) - 1];
    if (grows && point === undefined) editor.change(() => ({ append: place }));
    else if (grows && point === 0 && last > 1) editor.change(() => ({ closed: true }));
    else if (grows && point === last && held?.point === last) editor.select([]);
    else if (held && point !== undefined) editor.select([held.path], () => point);
    else editor.add([place], {});
  }

  #freehand(start: XY): Gesture {
    const stroke = [start];
    const dry = (): void => {
      this.#wet.delete(stroke);
      this.#stage.repaint();
    };
    return {
      move: (to): void => {
        stroke.push(to);
        this.#wet.add(stroke);
        this.#stage.repaint();
      },
      end: (): void => {
        this.#add(stroke);
        void this.#editor.idle().then(dry);
      },
      cancel: dry,
    };
  }

  #add(stroke: readonly XY[]): void {
    const [{ camera }, { work }] = [this.#stage, this.#studio];
    const away = stroke.map((place) => camera.pixelsBetween(place, stroke[0] ?? place));
    const closed = (away.at(-1) ?? 0) < CLOSING && away.some((pixels) => pixels > 3 * CLOSING);
    // A loop is closed from where it comes back within reach, so that overshooting leaves no hook.
    const kept = closed ? stroke.slice(0, away.findLastIndex((pixels) => pixels >= CLOSING) + 1) : stroke;
    const own = (toleranceOf(work) ?? WOBBLE / camera.scale) / this.#studio.editScale;
    const last = toleranceOf(work) === undefined ? work.edits.findLast(isFreehand)?.tolerance : undefined;
    this.#editor.add(kept, { closed, tolerance: last ?? rounded(own, 2) });
  }
}
