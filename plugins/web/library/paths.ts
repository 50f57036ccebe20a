/** Writes a caller's points and curves as the JSON that the library reads. */

import { segmentLists, type Segment } from "./curve.js";
import { FairlineError } from "./error.js";
import { hasFields, isIterable, isObject, toNodes, type InputPoint } from "./points.js";

interface Style {
  closed?: boolean;
  layer?: string;
  /** A CSS colour, or an object whose text is one, such as a p5.Color. */
  colour?: string | object;
  /** The same as `colour`. */
  color?: string | object;
}

/** Points, which are smoothed, or a curve from `smooth`, which is kept as it is. */
export type Path =
  | Iterable<InputPoint>
  | (Style & { points: Iterable<InputPoint> })
  | (Style & { segments: readonly Segment[]; d?: string });

/** One path or several: in millimetres with Y up, unless `units` and `yDown` say otherwise. */
export type Paths = Path | Iterable<Path>;

/**
 * Paths as on a screen: in pixels, 96 to the inch unless `dpi` or `units` says otherwise, from the top left with Y down.
 * The canvas becomes the page, with its bottom left at the machine's 0,0.
 */
export interface Canvas {
  width: number;
  height: number;
  paths: Paths;
}

export interface WrittenPaths {
  /** Shaped like the caller's value, so that the pointer in an error fits both. */
  json: unknown;
  /** One for each path. */
  colours: (string | undefined)[];
}

const PATH_KEYS = ["points", "segments", "d", "closed", "layer", "colour", "color"];

/** `shift` is added to every y. */
export function writePaths(given: unknown, shift: number): WrittenPaths {
  if (isObject(given) && segmentLists.has(given)) throw loneSegments(1);
  const items = isIterable(given) ? Array.from(given) : undefined;
  const isSeveral = items !== undefined && isPath(items[0]);
  const paths = (isSeveral ? items : [items ?? given]).map((path, index) =>
    writePath(path, index + 1, shift),
  );
  return {
    json: isSeveral ? paths : paths[0],
    colours: paths.map((path) => (Array.isArray(path) ? undefined : path.colour)),
  };
}

/** Tells the first of several paths from the first point of one, without using up a generator. */
function isPath(item: unknown): boolean {
  if (Array.isArray(item)) return item.length === 0 || isObject(item[0]);
  if (hasPathKey(item)) return true;
  return isIterable(item) && !hasFields(item) && !ArrayBuffer.isView(item);
}

export function hasPathKey(value: unknown): value is Record<string, unknown> {
  return isObject(value) && ("points" in value || "segments" in value);
}

interface WrittenPath {
  points?: unknown[];
  segments?: unknown[];
  closed?: boolean;
  layer?: string;
  colour?: string;
}

function writePath(path: unknown, number: number, shift: number): unknown[] | WrittenPath {
  if (isIterable(path)) return writePoints(path, number, shift);
  if (!hasPathKey(path)) throw fault(number, "a path is a list of points, { points } or a result of smooth");
  const stray = Object.keys(path).find((key) => !PATH_KEYS.includes(key));
  if (stray !== undefined) {
    throw fault(number, `a path takes closed, layer and colour, but not ${JSON.stringify(stray)}`);
  }
  const { points, segments, closed, layer, colour = path.color } = path;
  const style = { closed: Boolean(closed), layer: textOf(layer), colour: textOf(colour) };
  if (isIterable(points) && !segments) return { ...style, points: writePoints(points, number, shift) };
  if (isIterable(segments) && !points) return { ...style, segments: writeSegments(segments, shift) };
  throw fault(number, "a path has either points or segments, as a list");
}

function writePoints(points: Iterable<unknown>, number: number, shift: number): unknown[] {
  if (segmentLists.has(points)) throw loneSegments(number);
  const nodes = toNodes(points, number);
  const hasHeights = nodes.some(({ z }) => z !== undefined);
  // Pairs take far less memory to read than objects.
  if (!hasHeights && nodes.every(({ tension }) => tension === undefined)) {
    return nodes.map(({ x, y }) => [x, y + shift]);
  }
  return nodes.map(({ x, y, z = hasHeights ? 0 : undefined, tension }) => ({ x, y: y + shift, z, tension }));
}

/** What is no segment goes on as it is, for the library to refuse with its place. */
function writeSegments(segments: Iterable<unknown>, shift: number): unknown[] {
  const each = (list: unknown, change: (item: unknown, index: number) => unknown): unknown =>
    Array.isArray(list) ? list.map(change) : list;
  const moved = (value: unknown, axis: number): unknown =>
    axis === 1 && typeof value === "number" ? value + shift : value;
  return Array.from(segments, (segment) => each(segment, (point) => each(point, moved)));
}

function textOf(value: unknown): string | undefined {
  return (value as { toString(): string } | null | undefined)?.toString();
}

function loneSegments(number: number): FairlineError {
  return fault(number, "give the whole result of smooth, and not its segments alone");
}

function fault(path: number, message: string): FairlineError {
  return new FairlineError("input", `path ${String(path)}: ${message}`, { path });
}
