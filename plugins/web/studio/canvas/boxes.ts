/** Rectangles, as far as framing and picking need them. */

import type { Box, XY } from "../workers/protocol";

const { min, max } = Math;

export const between = (a: XY, b: XY): Box => [
  min(a[0], b[0]),
  min(a[1], b[1]),
  max(a[0], b[0]),
  max(a[1], b[1]),
];

export const around = (a: Box, b: Box): Box => [
  min(a[0], b[0]),
  min(a[1], b[1]),
  max(a[2], b[2]),
  max(a[3], b[3]),
];

/** Of two that overlap. */
export const common = (a: Box, b: Box): Box => [
  max(a[0], b[0]),
  max(a[1], b[1]),
  min(a[2], b[2]),
  min(a[3], b[3]),
];

export const grown = (box: Box, by: number): Box => [box[0] - by, box[1] - by, box[2] + by, box[3] + by];

export const sizeOf = (box: Box): XY => [box[2] - box[0], box[3] - box[1]];

export const middleOf = (box: Box): XY => [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];

export function holds(outer: Box, inner: Box): boolean {
  return inner[0] >= outer[0] && inner[1] >= outer[1] && inner[2] <= outer[2] && inner[3] <= outer[3];
}

export const holdsPlace = (box: Box, place: XY): boolean => holds(box, [...place, ...place]);
