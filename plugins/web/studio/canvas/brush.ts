/** Puts outlines and marks on a canvas. Sizes are pixels, places millimetres. */

import type { Box, Outline, XY } from "../workers/protocol";
import { common, grown, holdsPlace } from "./boxes";
import type { Camera } from "./camera";

/** The drawing lies on its own paper in either theme, so these suit both. */
export const INKS = {
  accent: "#3557e0",
  white: "#ffffff",
  black: "#1d2026",
  faint: "#9a9da5",
  edge: "#80808055",
  grid: "#7080a024",
  comb: "#e08a5a",
  travel: "#1b8a80",
  tab: "#c27a00",
  part: "#cfe6fb",
  hole: "#ffd9a8",
  openEnd: "#e0103a",
};

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** By their control points. Each is in coordinates from its own start, since a canvas keeps only seven digits. */
const shapes = new WeakMap<readonly number[], Path2D>();

/** Control point `index` of an outline; negative ones count from the end. */
export function control({ controls }: Pick<Outline, "controls">, index: number): XY {
  return [controls.at(2 * index) ?? 0, controls.at(2 * index + 1) ?? 0];
}

export function cubicsIn({ controls }: Pick<Outline, "controls">): number {
  return Math.floor(controls.length / 6);
}

function shapeOf(outline: Outline): Path2D {
  const known = shapes.get(outline.controls);
  if (known) return known;
  const [shape, [left, bottom]] = [new Path2D(), control(outline, 0)];
  const relative = (index: number): XY => {
    const [x, y] = control(outline, index);
    return [x - left, y - bottom];
  };
  shape.moveTo(0, 0);
  for (let index = 1; 2 * index < outline.controls.length; index += 3)
    shape.bezierCurveTo(...relative(index), ...relative(index + 1), ...relative(index + 2));
  shapes.set(outline.controls, shape);
  return shape;
}

/** Luma by ITU-R BT.601, from 0 to 1, of `#rrggbb`. */
function brightness(colour: string): number {
  const channel = (at: number): number => parseInt(colour.slice(at, at + 2), 16) / 255;
  return 0.299 * channel(1) + 0.587 * channel(3) + 0.114 * channel(5);
}

/** A colour this near the paper's brightness would not be seen. */
const LEAST_CONTRAST = 0.04;

/** An outline's own colour, unless that is lost on the paper. */
export function inkOf({ colour = INKS.black }: Outline, paper: string): string {
  return Math.abs(brightness(colour) - brightness(paper)) > LEAST_CONTRAST ? colour : INKS.faint;
}

export class Brush {
  readonly context: Context;
  readonly camera: Camera;
  /** Device pixels to the pixel. */
  readonly density: number;
  /** From pixels to the canvas. */
  readonly #base: DOMMatrix;
  readonly #isMoved: boolean;

  /** `move` shifts or turns all that is painted, in pixels. */
  constructor(context: Context, camera: Camera, move?: DOMMatrix) {
    this.context = context;
    this.camera = camera;
    this.density = context.canvas.width / camera.width;
    this.#base = new DOMMatrix().scale(this.density).multiply(move);
    this.#isMoved = move !== undefined;
    context.lineCap = context.lineJoin = "round";
    context.setTransform(this.#base);
  }

  sees(box: Box): boolean {
    return this.#isMoved || this.camera.sees(box);
  }

  stroke(outline: Outline, colour: string, width: number): void {
    const { context, camera } = this;
    const { box } = outline;
    if (!this.sees(box)) return;
    if (box[0] === box[2] && box[1] === box[3]) {
      this.dots([control(outline, 0)], width, colour);
      return;
    }
    this.#enter(outline);
    context.strokeStyle = colour;
    context.lineWidth = width / camera.scale;
    context.stroke(shapeOf(outline));
    context.setTransform(this.#base);
  }

  fill(outline: Outline, colour: string): void {
    if (!this.sees(outline.box)) return;
    this.#enter(outline);
    this.context.fillStyle = colour;
    this.context.fill(shapeOf(outline));
    this.context.setTransform(this.#base);
  }

  /** Whether the outline, drawn `reach` pixels to each side, covers a place. */
  touches(outline: Outline, place: XY, reach: number): boolean {
    const { context, camera } = this;
    const { box } = outline;
    const slack = reach / camera.scale;
    if (!holdsPlace(grown(box, slack), place)) return false;
    const start = control(outline, 0);
    context.setTransform(camera.scale, 0, 0, camera.scale, 0, 0);
    context.lineWidth = 2 * slack;
    const [x, y] = [(place[0] - start[0]) * camera.scale, (place[1] - start[1]) * camera.scale];
    const covers = context.isPointInStroke(shapeOf(outline), x, y);
    context.setTransform(this.#base);
    return covers || Math.max(box[2] - box[0], box[3] - box[1]) < slack;
  }

  /** Whether these outlines, filled together, cover a place. */
  fills(outlines: readonly Outline[], rule: CanvasFillRule, place: XY): boolean {
    const whole = new Path2D();
    for (const outline of outlines) {
      const [x, y] = control(outline, 0);
      whole.addPath(shapeOf(outline), { e: x - place[0], f: y - place[1] });
    }
    this.context.resetTransform();
    const covers = this.context.isPointInPath(whole, 0, 0, rule);
    this.context.setTransform(this.#base);
    return covers;
  }

  /** Draws each list of places as a polyline. */
  lines(lines: Iterable<readonly XY[]>, colour: string, width: number, dashes: number[] = []): void {
    const { context, camera } = this;
    context.beginPath();
    for (const line of lines) {
      line.forEach((place, index) => {
        if (index === 0) context.moveTo(...camera.toScreen(...place));
        else context.lineTo(...camera.toScreen(...place));
      });
    }
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.setLineDash(dashes);
    context.stroke();
    context.setLineDash([]);
  }

  dots(
    places: Iterable<XY>,
    radius: number,
    fill: string,
    rim?: string,
    form: "round" | "square" = "round",
  ): void {
    const { context, camera } = this;
    context.beginPath();
    for (const place of places) {
      if (!this.sees([...place, ...place])) continue;
      const [x, y] = camera.toScreen(...place);
      if (form === "square") {
        context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
      } else {
        context.moveTo(x + radius, y);
        context.arc(x, y, radius, 0, 2 * Math.PI);
      }
    }
    context.fillStyle = fill;
    context.fill();
    if (rim === undefined) return;
    context.strokeStyle = rim;
    context.lineWidth = 1.25;
    context.stroke();
  }

  box(box: Box, fill: string, rim = "transparent", dashes: number[] = []): void {
    const { context } = this;
    if (!this.sees(box)) return;
    // A dashed line that runs far beyond the canvas is slow to paint.
    const seen = this.#isMoved ? box : common(box, grown(this.camera.view(), 4 / this.camera.scale));
    const rectangle = this.rectangle(seen);
    context.fillStyle = fill;
    context.fillRect(...rectangle);
    context.strokeStyle = rim;
    context.lineWidth = 1;
    context.setLineDash(dashes);
    context.strokeRect(...rectangle);
    context.setLineDash([]);
  }

  image(image: CanvasImageSource, box: Box): void {
    this.context.drawImage(image, ...this.rectangle(box));
  }

  /** A box as the canvas takes it: left, top, width and height. */
  rectangle([left, bottom, right, top]: Box): [number, number, number, number] {
    const { camera } = this;
    return [...camera.toScreen(left, top), (right - left) * camera.scale, (top - bottom) * camera.scale];
  }

  #enter(outline: Outline): void {
    const { scale } = this.camera;
    this.context.transform(scale, 0, 0, -scale, ...this.camera.toScreen(...control(outline, 0)));
  }
}
