/** The Crop tool: a box on a picture says which part of it is traced. */

import { between, common, sizeOf } from "../canvas/boxes";
import { INKS, type Brush } from "../canvas/brush";
import type { Gesture, Tool, Touch } from "../canvas/pointer";
import type { Stage } from "../canvas/stage";
import type { Studio } from "../state/studio";
import { withSettings } from "../state/work";
import type { Box } from "../workers/protocol";

const SHADE = "#20232a70";

export class CropTool implements Tool {
  readonly #studio: Studio;
  readonly #stage: Stage;
  #box: Box | undefined;

  constructor(studio: Studio, stage: Stage) {
    this.#studio = studio;
    this.#stage = stage;
    stage.foregrounds.push(this.#paint.bind(this));
  }

  press({ at }: Touch): Gesture | undefined {
    const picture = this.#studio.result?.backdrop;
    if (!picture) return undefined;
    const show = (box?: Box): void => {
      this.#box = box && Math.min(...sizeOf(box)) > 0 ? box : undefined;
      this.#stage.repaint();
    };
    return {
      move: (to): void => {
        show(common(between(at, to), picture));
      },
      end: (): void => {
        if (this.#box) {
          this.#studio.change(
            withSettings(this.#studio.work, "smooth", { region: regionOf(this.#box, picture) }),
          );
          this.#studio.look({ tool: "edit" });
        }
        show();
      },
      cancel: show,
    };
  }

  /** Shades what is left out. */
  #paint(brush: Brush): void {
    const { result, work } = this.#studio;
    const { region, paper } = work.settings.smooth;
    const picture = result?.backdrop;
    const kept =
      this.#box ?? (picture && typeof region === "string" && !paper ? boxOf(region, picture) : undefined);
    if (!picture || !kept) return;
    const { context } = brush;
    context.beginPath();
    for (const box of [picture, kept]) context.rect(...brush.rectangle(box));
    context.fillStyle = SHADE;
    context.fill("evenodd");
    brush.box(kept, "transparent", INKS.accent);
  }
}

/** As the option has it: left, top, right and bottom, in percent from the picture's top left. */
function regionOf([left, bottom, right, top]: Box, picture: Box): string {
  const [width, height] = sizeOf(picture);
  const across = (x: number): number => (x - picture[0]) / width;
  const down = (y: number): number => (picture[3] - y) / height;
  const shares = [across(left), down(top), across(right), down(bottom)];
  return shares.map((share) => `${String(Math.round(1000 * share) / 10)}%`).join(",");
}

function boxOf(region: string, picture: Box): Box {
  const [left = 0, top = 0, right = 1, bottom = 1] = region.split(",").map((side) => parseFloat(side) / 100);
  const [[x, , , y], [width, height]] = [picture, sizeOf(picture)];
  return [x + left * width, y - bottom * height, x + right * width, y - top * height];
}
