/** Which paths lie under a pointer or in a box. The canvas itself says what a stroke or a fill covers. */

import { holds, holdsPlace, sizeOf } from "../canvas/boxes";
import { control, type Brush } from "../canvas/brush";
import type { Camera } from "../canvas/camera";
import type { Touch } from "../canvas/pointer";
import type { Box, Path, XY } from "../workers/protocol";

/** Of the lines within reach, one within these shares of it comes first. */
const NEARNESS = [0.05, 0.12, 0.25, 0.5, 1];

/** The nearest line that shows; else, if fills show, the ring around the place with its holes. */
export function pathsAt(
  brush: Brush,
  paths: readonly Path[],
  { at, reach }: Touch,
  showsFills: boolean,
): Path[] {
  const touches = (path: Path, share: number): boolean =>
    brush.touches(path, at, share * reach + (showsFills ? ((path.width ?? 0) * brush.camera.scale) / 2 : 0));
  const near: Path[] = [];
  let filled: Path[] = [];
  for (let end = paths.length; end > 0 && filled.length === 0;) {
    let start = end - 1;
    while (paths[start - 1]?.shape === paths[end - 1]?.shape) start--;
    const shape = paths.slice(start, end);
    near.push(...shape.filter((path) => touches(path, 1)));
    if (showsFills) filled = partAt(brush, shape, at);
    end = start;
  }
  for (const share of NEARNESS) {
    const nearest = near.find((path) => touches(path, share));
    if (nearest) return [nearest];
  }
  return filled;
}

function partAt(brush: Brush, shape: readonly Path[], at: XY): Path[] {
  const rule = shape[0]?.fill;
  const rings = shape.filter(({ box }) => holdsPlace(box, at));
  if (!rule || rings.length === 0 || !brush.fills(rings, rule, at)) return [];
  const breadth = ({ box }: Path): number => sizeOf(box)[0] + sizeOf(box)[1];
  const [inmost] = rings
    .filter((ring) => brush.fills([ring], rule, at))
    .sort((a, b) => breadth(a) - breadth(b));
  if (!inmost) return [];
  const isInside = (path: Path): boolean =>
    holds(inmost.box, path.box) && brush.fills([inmost], rule, control(path, 0));
  return shape.filter((path) => path === inmost || isInside(path));
}

export function pathsWithin(paths: readonly Path[], box: Box): Path[] {
  return paths.filter((path) => holds(box, path.box));
}

/** The index of the nearest place within reach. */
export function nearestOf(camera: Camera, places: readonly XY[], { at, reach }: Touch): number | undefined {
  let nearest: number | undefined;
  places.forEach((place, index) => {
    const distance = camera.pixelsBetween(place, at);
    if (distance < reach) [nearest, reach] = [index, distance];
  });
  return nearest;
}
