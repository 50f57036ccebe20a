/** The canvas: its size, its camera, and one painting a frame. */

import { element } from "../dom";
import type { Result } from "../state/result";
import type { Studio } from "../state/studio";
import type { Box, Path } from "../workers/protocol";
import { around, grown, sizeOf } from "./boxes";
import { Brush } from "./brush";
import { Camera } from "./camera";
import { Layer, type Content } from "./layer";
import { drawingContent } from "./paint-drawing";
import { paintGround, sheetOf } from "./paint-ground";
import { jobContent, paintHome } from "./paint-job";

/** Milliseconds that the camera rests before its place is saved. */
const REST = 200;

/** A drawing that is less than this share of its page's width and height is framed alone. */
const SMALL = 0.3;

/** The last result stays as faint as this while there is a failure. */
const FAILED_OPACITY = 0.3;

export class Stage {
  readonly canvas = element("canvas", HTMLCanvasElement);
  readonly camera = new Camera();
  /** A path in the middle of a change. */
  draft: Path | undefined;
  /** How a job is being moved on its bed, in pixels. */
  move: (() => DOMMatrix) | undefined;
  /** How many of a job's strokes are shown as made. */
  progress = Infinity;
  /** What is selected, which may be as much as the drawing. */
  highlight: Content | undefined;
  /** What the tools paint over everything, in every frame. */
  readonly foregrounds: ((brush: Brush) => void)[] = [];

  readonly #studio: Studio;
  readonly #context: CanvasRenderingContext2D;
  readonly #drawingLayer = new Layer(this.repaint.bind(this));
  readonly #highlightLayer = new Layer(this.repaint.bind(this));
  #content: { keys: unknown[]; content: Content } | undefined;
  #isFrameDue = false;
  #resting: ReturnType<typeof setTimeout> | undefined;
  #fitWanted = false;
  /** Whether the camera is still where framing put it, and so follows the canvas's size. */
  #isFramed = false;

  constructor(studio: Studio) {
    const context = this.canvas.getContext("2d");
    if (!context) throw new Error("this browser has no canvas");
    this.#context = context;
    this.#studio = studio;
    this.#resize();
    new ResizeObserver(() => {
      this.#resize();
      if (this.#isFramed) this.fit();
      this.#paint();
    }).observe(this.canvas);
    addEventListener("pagehide", () => {
      if (this.#resting !== undefined) studio.save();
    });
    studio.on("state", () => {
      if (this.#fitWanted && !studio.busy) this.fit();
      this.repaint();
    });
  }

  brush(move?: DOMMatrix): Brush {
    return new Brush(this.#context, this.camera, move);
  }

  /** Frames the drawing, as soon as there is one for the present work. */
  fit(): void {
    const { busy, result } = this.#studio;
    this.#fitWanted = busy;
    if (busy || !result) return;
    this.camera.fit(frameOf(result));
    this.moved();
    this.#isFramed = true;
  }

  zoom(factor: number): void {
    this.camera.zoom(factor);
    this.moved();
  }

  /** To be called after the camera has moved. */
  moved(): void {
    const { x, y, scale } = this.camera;
    this.#isFramed = false;
    this.#studio.display = { ...this.#studio.display, camera: { x, y, scale } };
    clearTimeout(this.#resting);
    this.#resting = setTimeout(() => {
      this.#resting = undefined;
      this.#studio.save();
    }, REST);
    this.repaint();
  }

  repaint(): void {
    if (this.#isFrameDue) return;
    this.#isFrameDue = true;
    this.canvas.ariaBusy = "true";
    requestAnimationFrame(() => {
      this.#isFrameDue = false;
      this.#paint();
    });
  }

  #resize(): void {
    const { canvas, camera } = this;
    camera.width = Math.max(canvas.clientWidth, 1);
    camera.height = Math.max(canvas.clientHeight, 1);
    canvas.width = Math.round(camera.width * devicePixelRatio);
    canvas.height = Math.round(camera.height * devicePixelRatio);
  }

  #paint(): void {
    const { result, failure } = this.#studio;
    const { camera } = this;
    this.brush().context.clearRect(0, 0, camera.width, camera.height);
    if (!result) return;
    paintGround(this.brush(), result);
    this.#context.globalAlpha = failure ? FAILED_OPACITY : 1;
    this.#drawingLayer.show(this.brush(this.move?.()), this.#contentOf(result));
    this.#context.globalAlpha = 1;
    const brush = this.brush();
    this.#highlightLayer.show(brush, this.highlight);
    if (result.job) paintHome(brush);
    for (const paint of this.foregrounds) paint(this.brush());
    this.canvas.ariaBusy = String(
      this.#isFrameDue || !(this.#drawingLayer.isFresh && this.#highlightLayer.isFresh),
    );
  }

  /** Made only when it changes, since that takes a look at every path. */
  #contentOf(result: Result): Content {
    const { display } = this.#studio;
    const known = this.#content;
    const draft = known?.content.isLight ? this.draft : undefined;
    const keys = [result, display.original, display.handles, display.comb, this.progress, draft];
    if (known?.keys.every((key, index) => key === keys[index])) return known.content;
    const content = result.job
      ? jobContent(result, result.job, this.progress)
      : drawingContent(result, display, draft);
    this.#content = { keys, content };
    return content;
  }
}

function frameOf(result: Result): Box {
  const [{ bounds, backdrop, work, output }, sheet] = [result, sheetOf(result)];
  // Work without a bed gets room to be turned and moved in.
  if (!sheet) return output.view === "cut" ? grown(bounds, (SMALL * sizeOf(bounds)[1]) / 2) : bounds;
  const [[width, height], [across, up]] = [sizeOf(bounds), sizeOf(sheet)];
  const needsSheet = backdrop !== undefined || work.source.kind === "page" || output.view === "cut";
  return needsSheet || width > SMALL * across || height > SMALL * up ? around(sheet, bounds) : bounds;
}
