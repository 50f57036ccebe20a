/** The package's public names. */

import { FairlineError, type Warning } from "./error.js";
import type { CurveOptions, Options } from "./generated/options.js";
import { core, coreFor } from "./instance.js";

export { FairlineError, type Advice, type ErrorKind, type Place, type Warning } from "./error.js";
export { loadPdf } from "./instance.js";
export type { CurveOptions, Options };

/** `[x, y]`, `[x, y, z]`, or an object such as a p5.Vector. Its own `tension` of 1 makes a corner. */
export type InputPoint = readonly number[] | { x: number; y: number; z?: number; tension?: number };

export type Point = [x: number, y: number] | [x: number, y: number, z: number];

/** A cubic Bézier: its start, its two handles and its end. */
export type Segment = [P: Point, R: Point, L: Point, P: Point];

export interface Curve {
  segments: Segment[];
  closed: boolean;
  /** SVG path data, in the points' own coordinates. */
  d: string;
}

/** A file's content, not its name. */
export type Content = string | ArrayBuffer | ArrayBufferView;

export interface ConvertOptions extends Options {
  /** The defaults of `fairline plot` or `fairline cut`. */
  preset?: "plot" | "cut";
  /** The name of a built-in machine, or the text of a TOML profile. */
  machine?: string;
  /** TrueType or OpenType files for the text of an SVG or a DXF. Without them, that is left out with a warning. */
  fonts?: readonly (ArrayBuffer | ArrayBufferView)[];
  /** What messages call the input. */
  name?: string;
}

export interface Converted {
  bytes: Uint8Array<ArrayBuffer>;
  warnings: Warning[];
}

/**
 * Fits one curve to a list of points. Lengths such as `tolerance` are in the points' own unit.
 *
 * @throws {FairlineError}
 */
export function smooth(points: Iterable<InputPoint>, options: CurveOptions = {}): Curve {
  if (!isIterable(points)) throw new FairlineError("usage", "smooth takes a list of points");
  const nodes = Array.from(points, toNode);
  // Every p5.Vector has a z, which is 0 in a flat sketch.
  const flat = nodes.every((node) => !node.z && !node.listed);
  const plain = nodes.map(({ x, y, z, tension }) => ({ x, y, z: flat ? undefined : z, tension }));
  return core.call({ smooth: { points: plain, settings: toSettings(options) } }).value as Curve;
}

/**
 * Reads any file that fairline reads, and writes the bytes that the command would.
 *
 * @throws {FairlineError}
 */
export function convert(file: Content, options: ConvertOptions = {}): Converted {
  const { preset, fonts = [], name = "", ...rest } = options;
  const order = { name, preset, settings: toSettings(rest) };
  const input = toBytes(file);
  const { value, bytes } = coreFor(input).call({ convert: order }, { input, fonts: fonts.map(toBytes) });
  return { bytes, warnings: value as Warning[] };
}

function isIterable(value: unknown): boolean {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

interface Node {
  x: unknown;
  y: unknown;
  z: unknown;
  tension: unknown;
  /** Whether it was written as `[x, y, z]`. */
  listed: boolean;
}

function toNode(point: unknown, index: number): Node {
  const fail = (message: string): never => {
    throw new FairlineError("input", `point ${String(index + 1)}: ${message}`, { point: index + 1 });
  };
  let node: Node;
  if (typeof point === "object" && point !== null && "x" in point) {
    const { x, y, z, tension } = point as Partial<Node>;
    node = { x, y, z, tension, listed: false };
  } else {
    const numbers = isIterable(point) ? Array.from(point as Iterable<unknown>) : [];
    if (numbers.length < 2 || numbers.length > 3) fail("a point is [x, y], [x, y, z] or { x, y }");
    node = { x: numbers[0], y: numbers[1], z: numbers[2], tension: undefined, listed: numbers.length === 3 };
  }
  if (![node.x, node.y, node.z ?? 0].every(Number.isFinite)) fail("a coordinate is not a finite number");
  if (!Number.isFinite(node.tension ?? 0)) fail("its tension is not a finite number");
  return node;
}

/** JSON would turn NaN into null, which means unset. As text it gets the library's error. */
function toSettings(options: object): Record<string, unknown> {
  const entries = Object.entries(options).map(([name, value]: [string, unknown]): [string, unknown] => [
    name,
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value,
  ]);
  return Object.fromEntries(entries);
}

function toBytes(content: Content): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  throw new FairlineError(
    "usage",
    "give a file's content as text or bytes; for a Blob, await its arrayBuffer()",
  );
}
