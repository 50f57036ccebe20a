/** What the canvas shows of a drawing: the download itself, over what it was made from. */

import type { Result } from "../state/result";
import type { Display } from "../state/session";
import type { Outline, Path, XY } from "../workers/protocol";
import { around } from "./boxes";
import { control, cubicsIn, inkOf, INKS, type Brush } from "./brush";
import type { Content } from "./layer";

export const LINE_WIDTH = 1.5;

/** Beyond this many on screen, marks hide the curve and slow the frame. */
export const MOST_MARKS = 3000;

/** So many cubics are painted well within a frame. */
const LIGHT = 600;

/** Pixels. A stroke under the first would hardly show, as a cutter's hairlines do not, and is painted as the second. */
const HAIRLINE = 0.35;
const LEAST_LINE = 0.8;

const FEW_LINES = 60;

/** Millimetres. */
const PEN_WIDTH = 0.3;

const BACKDROP_OPACITY = 0.3;

/** Pixels: the tooth of a middling bend, and the longest. */
const USUAL_TOOTH = 12;
const LONGEST_TOOTH = 70;

export function weightOf(outlines: readonly Outline[]): number {
  return outlines.reduce((sum, outline) => sum + cubicsIn(outline), 0);
}

export const isLight = (outlines: readonly Outline[]): boolean =>
  outlines.length <= LIGHT && weightOf(outlines) <= LIGHT;

/** Paints each item, and yields after about a light load of them. */
export function* inSlices<T>(
  items: readonly T[],
  weight: (item: T) => number,
  paint: (item: T) => void,
): Generator<void> {
  let load = 0;
  for (const item of items) {
    paint(item);
    load += weight(item);
    if (load < LIGHT / 3) continue;
    load = 0;
    yield;
  }
}

/** `draft` is a path in the middle of a change. A light drawing shows it in place of the old one. */
export function drawingContent(result: Result, display: Display, draft: Path | undefined): Content {
  const { drawing, picture, pictureImage, backdrop, backdropImage, paper } = result;
  const { original, handles, comb } = display;
  const paths = drawing?.paths ?? [];
  const originals = original ? paths.filter((path) => path.original) : [];
  const isQuick =
    !pictureImage &&
    !backdropImage &&
    isLight(drawing?.lines ?? paths) &&
    originals.reduce((sum, path) => sum + (path.original?.length ?? 0), 0) < MOST_MARKS;
  const present = isQuick && draft ? paths.map((path) => (path.id === draft.id ? draft : path)) : paths;

  function* paint(brush: Brush): Generator<void> {
    if (original && backdrop && backdropImage) {
      brush.context.globalAlpha = BACKDROP_OPACITY;
      brush.image(backdropImage, backdrop);
      brush.context.globalAlpha = 1;
    }
    yield* paintOriginals(brush, originals);
    const strokeWith =
      (width: number) =>
      (line: Outline): void => {
        brush.stroke(line, inkOf(line, paper), width);
      };
    if (picture && pictureImage) {
      brush.image(pictureImage, picture);
      const isHairline = ({ width, fill }: Path): boolean =>
        width !== undefined && !fill && width * brush.camera.scale < HAIRLINE && !backdrop;
      yield* inSlices(paths.filter(isHairline), cubicsIn, strokeWith(LEAST_LINE));
    } else {
      const lines = drawing?.lines ?? present;
      yield* inSlices(lines, cubicsIn, strokeWith(lineWidthFor(brush, lines)));
    }
    if (comb) paintComb(brush, present);
    if (handles) paintHandles(brush, present);
  }

  return {
    subject: result.work.source,
    keys: [pictureImage ?? drawing?.lines ?? paths, original, handles, comb && paths],
    bounds: around(result.bounds, picture ?? backdrop ?? result.bounds),
    isLight: isQuick,
    paint,
  };
}

/** Many lines are painted about as wide as a pen draws them, so that hatching shows its tone. */
export function lineWidthFor(brush: Brush, lines: readonly Outline[]): number {
  // A canvas paints lines of one pixel or less far sooner.
  const widest = lines.length > LIGHT ? 1 / brush.density : LINE_WIDTH;
  return lines.length > FEW_LINES
    ? Math.min(Math.max(PEN_WIDTH * brush.camera.scale, LEAST_LINE), widest)
    : widest;
}

function* paintOriginals(brush: Brush, paths: readonly Path[]): Generator<void> {
  const seen = paths.filter(({ box }) => brush.sees(box));
  const weight = ({ original = [] }: Path): number => original.length / 2;
  const areFew = seen.reduce((sum, path) => sum + weight(path), 0) <= MOST_MARKS;
  yield* inSlices(seen, weight, (path) => {
    const places = Array.from({ length: weight(path) }, (_, index) =>
      control({ controls: path.original ?? [] }, index),
    );
    brush.lines([places], `${INKS.faint}a0`, 1);
    if (areFew && path.wasPoints) brush.dots(places, 1.75, `${INKS.faint}a0`);
  });
}

/** The outlines on screen, or none if they have too many cubics to mark. */
export function markable<T extends Outline>(brush: Brush, outlines: readonly T[]): T[] {
  const seen = outlines.filter(({ box }) => brush.sees(box));
  return weightOf(seen) > MOST_MARKS ? [] : seen;
}

export function jointsOf(outline: Outline): XY[] {
  const count = cubicsIn(outline) + (outline.closed ? 0 : 1);
  return Array.from({ length: count }, (_, joint) => control(outline, 3 * joint));
}

function paintHandles(brush: Brush, outlines: readonly Outline[]): void {
  const marked = markable(brush, outlines);
  const arms = marked.flatMap((outline) =>
    Array.from({ length: cubicsIn(outline) }, (_, segment): [XY, XY][] => [
      [control(outline, 3 * segment), control(outline, 3 * segment + 1)],
      [control(outline, 3 * segment + 3), control(outline, 3 * segment + 2)],
    ]).flat(),
  );
  brush.lines(arms, INKS.accent, 0.75);
  const tips = arms.map(([, tip]) => tip);
  brush.dots(tips, 2, INKS.accent);
  brush.dots(marked.flatMap(jointsOf), 2.75, INKS.white, INKS.accent);
}

type Tooth = [x: number, y: number, bendX: number, bendY: number];

function teethOf({ comb = [] }: Outline): Tooth[] {
  return Array.from({ length: comb.length / 4 }, (_, index) => comb.slice(4 * index, 4 * index + 4) as Tooth);
}

/** Teeth point away from the centre of the bend, and share one scale. */
function paintComb(brush: Brush, outlines: readonly Outline[]): void {
  const combs = markable(brush, outlines).map(teethOf);
  const bends = combs.flat().map(([, , x, y]) => Math.hypot(x, y));
  const sorted = Float64Array.from(bends.filter((bend) => bend > 1e-9)).sort();
  const middling = sorted[sorted.length >> 1] ?? 1;
  const tip = ([x, y, bendX, bendY]: Tooth): XY => {
    const reach =
      Math.min(USUAL_TOOTH / middling, LONGEST_TOOTH / Math.hypot(bendX, bendY)) / brush.camera.scale;
    return [x - reach * bendX, y - reach * bendY];
  };
  const teeth = combs.flat().map((tooth): XY[] => [[tooth[0], tooth[1]], tip(tooth)]);
  const edges = combs.map((comb) => comb.map(tip));
  brush.lines(teeth, INKS.comb, 0.5);
  brush.lines(edges, INKS.comb, 0.9);
}
