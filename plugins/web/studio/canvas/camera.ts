/** Which part of the drawing the canvas shows. */

import type { Box, XY } from "../workers/protocol";

/** Pixels to the millimetre: from a map of the largest size that is read, to well below the accuracy. */
const LEAST_SCALE = 1e-7;
const MOST_SCALE = 1e5;

/** Pixels that a fitted drawing leaves for the tools. A narrow canvas has none at its sides. */
const MARGIN = 72;
const NARROW = 600;
const NARROW_MARGIN = 20;

/** On a low canvas the drawing takes this share of the height all the same. */
const LEAST_HEIGHT = 0.69;

export class Camera {
  /** The centre, in millimetres. */
  x = 0;
  y = 0;
  /** Pixels to the millimetre. */
  scale = 4;
  width = 1;
  height = 1;

  toScreen(x: number, y: number): XY {
    return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 - (y - this.y) * this.scale];
  }

  toDrawing([x, y]: XY): XY {
    return [this.x + (x - this.width / 2) / this.scale, this.y - (y - this.height / 2) / this.scale];
  }

  sees([left, bottom, right, top]: Box): boolean {
    const [x0, y0] = this.toScreen(left, top);
    const [x1, y1] = this.toScreen(right, bottom);
    return x1 >= 0 && y1 >= 0 && x0 <= this.width && y0 <= this.height;
  }

  /** What the canvas shows. */
  view(): Box {
    return [...this.toDrawing([0, this.height]), ...this.toDrawing([this.width, 0])];
  }

  pixelsBetween(a: XY, b: XY): number {
    return Math.hypot(a[0] - b[0], a[1] - b[1]) * this.scale;
  }

  pan(right: number, down: number): void {
    this.x -= right / this.scale;
    this.y += down / this.scale;
  }

  /** Zooms so that the place under `pixel` stays there. */
  zoom(factor: number, pixel: XY = [this.width / 2, this.height / 2]): void {
    const place = this.toDrawing(pixel);
    this.scale = Math.min(Math.max(this.scale * factor, LEAST_SCALE), MOST_SCALE);
    const [x, y] = this.toScreen(...place);
    this.pan(pixel[0] - x, pixel[1] - y);
  }

  fit([left, bottom, right, top]: Box): void {
    this.x = (left + right) / 2;
    this.y = (bottom + top) / 2;
    const across = this.width - 2 * (this.width < NARROW ? NARROW_MARGIN : MARGIN);
    const up = Math.max(LEAST_HEIGHT * this.height, this.height - 2 * MARGIN);
    const scale = Math.min(across / (right - left), up / (top - bottom));
    // A dot has no size to fit.
    if (scale > 0 && scale < Infinity) this.zoom(scale / this.scale);
  }
}
