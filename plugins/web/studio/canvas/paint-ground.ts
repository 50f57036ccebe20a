/** What a drawing lies on: its page or the machine's bed, with a grid. */

import type { Result } from "../state/result";
import type { Box } from "../workers/protocol";
import { common, grown, holds, sizeOf } from "./boxes";
import { INKS, type Brush } from "./brush";

/** Millimetres between the lines of a grid, of which the finest is taken that leaves so many pixels. */
const GRID_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const LEAST_GRID = 10;

/** What has no page gets paper that is this share of its size wider on each side. */
const BORDER = 0.06;

/** Paper beyond the page is as faint as this, so that dark lines show there in the dark theme too. */
const BEYOND = 0.6;

export function gridStep(scale: number): number {
  return GRID_STEPS.find((step) => step * scale >= LEAST_GRID) ?? Infinity;
}

export function bedOf({ machine, job }: Result): Box | undefined {
  return job && machine?.bed && [0, 0, ...machine.bed];
}

/** The page; for a cutter, which knows none, its bed. */
export function sheetOf(result: Result): Box | undefined {
  return result.output.view === "cut" ? bedOf(result) : result.page;
}

export function paintGround(brush: Brush, result: Result): void {
  const { bounds, paper, job } = result;
  const [sheet, bed] = [sheetOf(result), bedOf(result)];
  const loose = grown(bounds, Math.max(BORDER * Math.max(...sizeOf(bounds)), 8 / brush.camera.scale));
  if (sheet && !holds(grown(sheet, 2 / brush.camera.scale), bounds)) {
    brush.context.globalAlpha = BEYOND;
    brush.box(loose, paper);
    brush.context.globalAlpha = 1;
  }
  brush.box(sheet ?? loose, paper, sheet && INKS.edge);
  if (sheet && (result.output.view === "cut" || (!job && result.work.source.kind === "page")))
    paintGrid(brush, sheet);
  if (bed) brush.box(bed, "transparent", INKS.faint);
}

function paintGrid(brush: Brush, sheet: Box): void {
  const step = gridStep(brush.camera.scale);
  if (step === Infinity || !brush.sees(sheet)) return;
  const [left, bottom, right, top] = common(sheet, brush.camera.view());
  // Thin rectangles cost far less than one long path.
  const rule = (line: Box): void => {
    const [x, y, width, height] = brush.rectangle(line);
    brush.context.fillRect(Math.floor(x), Math.floor(y), width || 1, height || 1);
  };
  brush.context.fillStyle = INKS.grid;
  for (let x = Math.ceil(left / step) * step; x <= right; x += step) rule([x, bottom, x, top]);
  for (let y = Math.ceil(bottom / step) * step; y <= top; y += step) rule([left, y, right, y]);
}
