/** `fairline/smooth`: one curve from a list of points, in a small module of its own. */

import { Core } from "./core.js";
import { segmentLists, type Curve } from "./curve.js";
import { FairlineError } from "./error.js";
import type { CurveOptions } from "./generated/options.js";
import packed from "./generated/packed-smooth.js";
import { isIterable, toNodes, type InputPoint } from "./points.js";
import { toSettings } from "./settings.js";
import { unpack } from "./unpack.js";

export type { Point, Segment } from "./curve.js";
export { FairlineError, type ErrorKind, type Place } from "./error.js";
export type { Curve, CurveOptions, InputPoint };

let core: Core | undefined;

/**
 * Fits one curve to a list of points. Lengths such as `tolerance` are in the points' own unit.
 *
 * @throws {FairlineError}
 */
export function smooth(points: Iterable<InputPoint>, options: CurveOptions = {}): Curve {
  if (!isIterable(points)) throw new FairlineError("usage", "smooth takes a list of points");
  core ??= new Core(new WebAssembly.Module(unpack(packed)));
  const curve = core.call({ points: toNodes(points), settings: toSettings(options) }).value as Curve;
  segmentLists.add(curve.segments);
  return curve;
}
