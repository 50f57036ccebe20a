/** Drags and turns a cutting job on its bed. */

import { grown, holds, holdsPlace, middleOf } from "../canvas/boxes";
import { INKS } from "../canvas/brush";
import type { Gesture, Tool, Touch } from "../canvas/pointer";
import type { Stage } from "../canvas/stage";
import { attachedTo, orderOf } from "../state/order";
import type { Studio } from "../state/studio";
import { withSettings } from "../state/work";
import type { Box, XY } from "../workers/protocol";

/** Pixels: from the work to its frame, and from that to the knob that turns it. */
const FRAME = 6;
const KNOB = 22;

/** Degrees. A turn within the second of a multiple of the first is taken to mean that. */
const ROUND_ANGLE = 45;
const SNAP = 4;

/** A place as the `origin` option has it. */
export function originAt(place: XY): string {
  return place.map((side) => Math.round(side * 100) / 100 + 0).join(",");
}

export class Mover implements Tool {
  readonly #studio: Studio;
  readonly #stage: Stage;

  constructor(studio: Studio, stage: Stage) {
    this.#studio = studio;
    this.#stage = stage;
    stage.foregrounds.push(this.#paint.bind(this));
  }

  press(touch: Touch): Gesture | undefined {
    const [{ result }, grip] = [this.#studio, this.#gripAt(touch)];
    if (!result?.job || !grip || this.#stage.move) return undefined;
    return grip === "knob"
      ? this.#turning(middleOf(result.bounds))
      : this.#shifting(touch.at, result.job.corner);
  }

  hover(touch?: Touch): void {
    const grip = touch && this.#gripAt(touch);
    this.#stage.canvas.style.cursor = grip === "knob" ? "pointer" : grip ? "move" : "";
  }

  /** Turns the work about its middle, to so many degrees anticlockwise. */
  async turnTo(angle: number): Promise<void> {
    const studio = this.#studio;
    const [{ work }, degrees] = [studio, ((angle % 360) + 360) % 360];
    const answer = await studio.lane.run(
      "turned",
      { job: orderOf(work, studio.output()), degrees },
      attachedTo(work),
    );
    if (answer && work === studio.work)
      studio.change(
        withSettings(work, "cut", { rotate: degrees || undefined, origin: originAt(answer.reply) }),
      );
  }

  get angle(): number {
    return Number(this.#studio.work.settings.cut.rotate ?? 0);
  }

  /** Where the work fills the canvas, a drag pans. */
  #gripAt({ at, reach }: Touch): "knob" | "work" | undefined {
    const [frame, { camera }] = [this.#frame(), this.#stage];
    if (!frame) return undefined;
    if (camera.pixelsBetween(at, this.#knobOf(frame)) <= reach + 4) return "knob";
    return holdsPlace(frame, at) && !holds(frame, camera.view()) ? "work" : undefined;
  }

  #shifting(from: XY, corner: XY): Gesture {
    const { camera } = this.#stage;
    let place = corner;
    const move = (): DOMMatrix =>
      new DOMMatrix().translate((place[0] - corner[0]) * camera.scale, (corner[1] - place[1]) * camera.scale);
    return this.#gesture(
      move,
      (to) => {
        // Whole millimetres, unless a pixel is much less.
        const step = camera.scale > 10 ? 0.1 : 1;
        const along = (axis: 0 | 1): number =>
          Math.round((corner[axis] + to[axis] - from[axis]) / step) * step;
        place = [along(0), along(1)];
      },
      () => {
        this.#studio.change(withSettings(this.#studio.work, "cut", { origin: originAt(place) }));
      },
    );
  }

  #turning(middle: XY): Gesture {
    const before = this.angle;
    let angle = before;
    const move = (): DOMMatrix => {
      const [x, y] = this.#stage.camera.toScreen(...middle);
      return new DOMMatrix()
        .translate(x, y)
        .rotate(before - angle)
        .translate(-x, -y);
    };
    return this.#gesture(
      move,
      ([x, y]) => {
        const free = before + Math.round((Math.atan2(middle[0] - x, y - middle[1]) * 180) / Math.PI);
        const round = Math.round(free / ROUND_ANGLE) * ROUND_ANGLE;
        angle = Math.abs(free - round) <= SNAP ? round : free;
      },
      () => this.turnTo(angle),
    );
  }

  /** The last result is shown moved until the next has arrived. */
  #gesture(move: () => DOMMatrix, follow: (to: XY) => void, finish: () => unknown): Gesture {
    const [stage, studio] = [this.#stage, this.#studio];
    const show = (moved?: () => DOMMatrix): void => {
      stage.move = moved;
      stage.repaint();
    };
    const end = async (): Promise<void> => {
      await finish();
      await studio.settled();
    };
    return {
      move: (to): void => {
        follow(to);
        show(move);
      },
      end: (): void => {
        studio.attempt(end().finally(show));
      },
      cancel: show,
    };
  }

  #frame(): Box | undefined {
    const { result, display } = this.#studio;
    const isCut = display.view === "cut" && result?.output.view === "cut" && result.job;
    return isCut ? grown(result.bounds, FRAME / this.#stage.camera.scale) : undefined;
  }

  #knobOf(frame: Box): XY {
    return [middleOf(frame)[0], frame[3] + KNOB / this.#stage.camera.scale];
  }

  #paint(): void {
    const frame = this.#frame();
    if (!frame) return;
    const [brush, knob] = [this.#stage.brush(this.#stage.move?.()), this.#knobOf(frame)];
    brush.box(frame, "transparent", `${INKS.accent}a0`, [4, 4]);
    brush.lines([[[knob[0], frame[3]], knob]], `${INKS.accent}a0`, 1);
    brush.dots([knob], 6, INKS.white, INKS.accent);
  }
}
