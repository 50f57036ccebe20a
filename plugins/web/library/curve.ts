/** What `smooth` returns. */

export type Point = [x: number, y: number] | [x: number, y: number, z: number];

/** A cubic Bézier: its start, its two handles and its end. */
export type Segment = [P: Point, R: Point, L: Point, P: Point];

export interface Curve {
  segments: Segment[];
  closed: boolean;
  /** SVG path data, in the points' own coordinates. */
  d: string;
}

/** The `segments` of every curve. On their own they look like paths of four points, which `convert` would smooth. */
export const segmentLists = new WeakSet<object>();
