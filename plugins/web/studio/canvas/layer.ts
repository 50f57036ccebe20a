/**
 * Something that may take many frames to paint.
 *
 * It is painted in slices into a bitmap that is larger than the canvas. Panning and zooming only move that bitmap,
 * and it is painted again once the camera rests.
 */

import type { Box } from "../workers/protocol";
import { common, holds } from "./boxes";
import { Brush } from "./brush";
import { Camera } from "./camera";

export interface Content {
  /** While this stays, an outdated bitmap is better than none. */
  subject: unknown;
  /** While these stay, so does what is painted. */
  keys: readonly unknown[];
  bounds: Box;
  /** Whether it can be painted anew in every frame. */
  isLight: boolean;
  /** Yields wherever it may be interrupted. */
  paint: (brush: Brush) => Generator<void>;
}

interface Sheet {
  content: Content;
  camera: Camera;
}

/** The bitmap is up to this many times as wide and as high as the canvas, within the pixels that phones allow. */
const SPREAD = 1.7;
const MOST_PIXELS = 12e6;

/** Milliseconds: of painting before the page gets its turn, and of rest before a bitmap is renewed. */
const SLICE = 8;
const REST = 120;

const areSame = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((key, index) => key === b[index]);

export class Layer {
  /** Whether the last frame showed the content as it is, and at the camera's scale. */
  isFresh = true;

  readonly #repaint: () => void;
  #done: (Sheet & { bitmap: ImageBitmap }) | undefined;
  #underWay: Sheet | undefined;
  #resting: { timer: ReturnType<typeof setTimeout>; view: Box } | undefined;

  constructor(repaint: () => void) {
    this.#repaint = repaint;
  }

  show(brush: Brush, content: Content | undefined): void {
    if (!content || content.isLight || content.subject !== this.#done?.content.subject) this.#keep(undefined);
    if (!content || content.isLight) {
      this.#stop();
      this.isFresh = true;
      if (content) Array.from(content.paint(brush));
      return;
    }
    const { camera } = brush;
    const isOfContent = (sheet?: Sheet): boolean =>
      sheet !== undefined && areSame(sheet.content.keys, content.keys);
    const serves = (sheet?: Sheet): boolean =>
      sheet?.camera.scale === camera.scale &&
      isOfContent(sheet) &&
      (!camera.sees(content.bounds) || holds(sheet.camera.view(), common(camera.view(), content.bounds)));
    this.isFresh = serves(this.#done);
    if (this.isFresh) {
      this.#stop();
    } else if (!isOfContent(this.#done) && !isOfContent(this.#underWay)) {
      this.#start(content, brush);
    } else if (!serves(this.#underWay) && !areSame(this.#resting?.view ?? [], camera.view())) {
      clearTimeout(this.#resting?.timer);
      this.#resting = {
        timer: setTimeout(this.#start.bind(this, content, brush), REST),
        view: camera.view(),
      };
    }
    if (this.#done) this.#put(brush, this.#done);
  }

  #put(brush: Brush, { bitmap, camera }: Sheet & { bitmap: ImageBitmap }): void {
    const [left, top, width, height] = brush.rectangle(camera.view());
    // On whole pixels it stays sharp, and is only copied.
    const whole = (place: number): number => Math.round(place * brush.density) / brush.density;
    if (camera.scale === brush.camera.scale)
      brush.context.drawImage(bitmap, whole(left), whole(top), whole(width), whole(height));
    else brush.context.drawImage(bitmap, left, top, width, height);
  }

  #keep(done: (Sheet & { bitmap: ImageBitmap }) | undefined): void {
    this.#done?.bitmap.close();
    this.#done = done;
  }

  #stop(): void {
    clearTimeout(this.#resting?.timer);
    this.#resting = this.#underWay = undefined;
  }

  #start(content: Content, { camera: now, density }: Brush): void {
    this.#stop();
    const spread = Math.max(Math.min(SPREAD, Math.sqrt(MOST_PIXELS / now.width / now.height) / density), 1);
    const spreadOut = (side: number): number =>
      Math.round(side * density) + 2 * Math.round((side * density * (spread - 1)) / 2);
    const canvas = new OffscreenCanvas(spreadOut(now.width), spreadOut(now.height));
    const camera = Object.assign(new Camera(), now, {
      width: canvas.width / density,
      height: canvas.height / density,
    });
    const context = canvas.getContext("2d", { willReadFrequently: true });
    if (!context) return;
    const [sheet, steps] = [{ content, camera }, content.paint(new Brush(context, camera))];
    const goOn = (): void => {
      if (sheet !== this.#underWay) return;
      const until = performance.now() + SLICE;
      while (!steps.next().done) {
        flush(context);
        if (performance.now() < until) continue;
        setTimeout(goOn);
        return;
      }
      this.#underWay = undefined;
      this.#keep({ ...sheet, bitmap: canvas.transferToImageBitmap() });
      this.#repaint();
    };
    this.#underWay = sheet;
    setTimeout(goOn);
  }
}

/** A canvas only records until its pixels are needed, and would then paint all at once. */
function flush(context: OffscreenCanvasRenderingContext2D): void {
  try {
    context.getImageData(0, 0, 1, 1);
  } catch {
    // Some browsers let nobody read a canvas that an SVG was drawn on. It is then painted in one go.
  }
}
