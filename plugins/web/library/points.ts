/** A caller's points, checked and in one form. */

import { FairlineError } from "./error.js";

/** `[x, y]`, `[x, y, z]`, or an object such as a p5.Vector. Its own `tension` of 1 makes a corner. */
export type InputPoint = readonly number[] | { x: number; y: number; z?: number; tension?: number };

export interface Node {
  x: number;
  y: number;
  z?: number;
  tension?: number;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/** `path` is the number that an error gives these points' path, if there may be others. */
export function toNodes(points: Iterable<unknown>, path?: number): Node[] {
  const given = Array.from(points);
  const nodes = given.map((point, index) => toNode(point, index + 1, path));
  // Every p5.Vector has a z, which is 0 in a flat sketch.
  const isFlat = nodes.every(({ z }, index) => z === undefined || (!z && hasFields(given[index])));
  return isFlat ? nodes.map(({ x, y, tension }) => ({ x, y, tension })) : nodes;
}

export function hasFields(point: unknown): point is Partial<Record<keyof Node, unknown>> {
  return isObject(point) && "x" in point;
}

function toNode(given: unknown, point: number, path?: number): Node {
  const fail = (message: string): never => {
    const words = `${path ? `path ${String(path)}, ` : ""}point ${String(point)}: ${message}`;
    throw new FairlineError("input", words, path ? { path, point } : { point });
  };
  let x: unknown, y: unknown, z: unknown, tension: unknown;
  if (hasFields(given)) {
    ({ x, y, z, tension } = given);
  } else {
    const numbers = isIterable(given) ? Array.from(given) : [];
    if (numbers.length < 2 || numbers.length > 3) fail("a point is [x, y], [x, y, z] or { x, y }");
    [x, y, z] = numbers;
  }
  if (![x, y, z ?? 0].every(Number.isFinite)) fail("a coordinate is not a finite number");
  if (!Number.isFinite(tension ?? 0)) fail("its tension is not a finite number");
  return { x, y, z: z ?? undefined, tension: tension ?? undefined } as Node;
}
