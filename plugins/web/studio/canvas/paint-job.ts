/** What the canvas shows of a plot or a cut: the strokes in their order, and what they free. */

import type { Result } from "../state/result";
import type { Job, Outline, XY } from "../workers/protocol";
import { between } from "./boxes";
import { control, cubicsIn, inkOf, INKS, type Brush } from "./brush";
import type { Content } from "./layer";
import { inSlices, isLight, lineWidthFor, MOST_MARKS } from "./paint-drawing";

/** Pixels that a stroke's number needs to itself. */
const LABEL_ROOM = 26;

/** More travel than this would hide the drawing, so only the latest moves are shown, and only while stepping. */
const MOST_TRAVEL = 60;

/** Shows the first `done` strokes as made, and the rest faintly. */
export function jobContent(result: Result, job: Job, done: number): Content {
  const { strokes, cutouts, tabs, openEnds } = job;
  function* paint(brush: Brush): Generator<void> {
    const [made, width] = [strokes.slice(0, done), lineWidthFor(brush, strokes)];
    yield* inSlices(cutouts, cubicsIn, (cutout) => {
      brush.fill(cutout, cutout.isHole ? INKS.hole : INKS.part);
    });
    yield* inSlices(strokes.slice(done), cubicsIn, (stroke) => {
      brush.stroke(stroke, `${INKS.faint}70`, Math.min(width, 1));
    });
    yield* inSlices(made, cubicsIn, (stroke) => {
      brush.stroke(stroke, inkOf(stroke, result.paper), width);
    });
    if (made.length <= MOST_TRAVEL || made.length < strokes.length) paintTravel(brush, made);
    brush.dots(tabs.slice(0, MOST_MARKS), 5, "transparent", INKS.tab, "square");
    brush.dots(openEnds.slice(0, MOST_MARKS), 4, INKS.white, INKS.openEnd);
  }
  return {
    subject: result.work.source.data,
    keys: [job, Math.min(done, strokes.length)],
    bounds: result.bounds,
    isLight: isLight(strokes) && isLight(cutouts),
    paint,
  };
}

function paintTravel(brush: Brush, made: readonly Outline[]): void {
  const first = Math.max(made.length - MOST_TRAVEL, 0);
  const latest = made.slice(first);
  const travel = latest
    .slice(1)
    .map((stroke, index): [XY, XY] => [control(latest[index] ?? stroke, -1), control(stroke, 0)]);
  const seen = travel.filter((line) => brush.sees(between(...line)));
  brush.lines(seen, `${INKS.travel}b0`, 0.8, [3, 4]);
  paintNumbers(brush, latest, first + 1);
}

/** Numbers the strokes at their starts, as far as there is room. Zooming in shows more. */
function paintNumbers(brush: Brush, strokes: readonly Outline[], first: number): void {
  const { context, camera } = brush;
  const taken: XY[] = [];
  context.font = "600 11px system-ui, sans-serif";
  strokes.forEach((stroke, index) => {
    const start = control(stroke, 0);
    const [x, y] = camera.toScreen(...start);
    if (
      taken.some((other) => Math.abs(other[0] - x) < LABEL_ROOM && Math.abs(other[1] - y) < 0.6 * LABEL_ROOM)
    )
      return;
    taken.push([x, y]);
    brush.dots([start], 2.25, INKS.travel);
    context.strokeStyle = INKS.white;
    context.lineWidth = 3;
    context.strokeText(String(first + index), x + 6, y - 6);
    context.fillText(String(first + index), x + 6, y - 6);
  });
}

/** The machine's 0,0. */
export function paintHome(brush: Brush): void {
  brush.dots([[0, 0]], 4, INKS.white, INKS.travel);
}
