/** The files of a conversion, whose statistics and previews are made only when they are read. */

import type { Answer } from "./core.js";
import type { Warning } from "./error.js";

export interface Converted {
  bytes: Uint8Array<ArrayBuffer>;
  warnings: Warning[];
}

/** The figures of `--stats`. Lengths are millimetres. */
export interface Stats {
  /** Of the paths' bounds. */
  width: number;
  /** Of the paths' bounds. */
  height: number;
  /** Layers that hold a path. */
  layers: number;
  paths: number;
  /** Input points that were smoothed. */
  points: number;
  /** Curved cubic segments. */
  cubics: number;
  arcs: number;
  /** Straight segments. */
  lines: number;
  /** With the tool on, in one pass. */
  drawnLength: number;
  /** With the tool off, from 0,0 to the start of the last path, in one pass. */
  travelLength: number;
  /** Every pass at the machine's feeds and acceleration, with lifts and dwells. */
  estimatedSeconds: number;
  /** Not drawn, since something covers it. */
  hiddenLength: number;
  /** Not drawn, since it would have been drawn twice. */
  repeatedLength: number;
  /** Not drawn, since it is off the page. */
  croppedLength: number;
  /** Outlines that welding made out of overlapping ones. */
  welds: number;
  /** Bridges left uncut. */
  tabs: number;
}

export interface Described extends Converted {
  /** The file's counts, lengths and time, worked out when first read. */
  readonly stats: Stats;
  /** The text of an SVG, drawn when first read: a machine's moves, or else points, handles and curvature. */
  readonly preview: string;
}

export interface NamedFile extends Described {
  name: string;
}

/** Puts a `Question` of `shell/src/convert.rs` to one conversion. */
export type Ask = (question: "files" | { stats: number } | { preview: number }) => Answer;

export function writeFiles(ask: Ask): [name: string, file: Described][] {
  const { value, bytes } = ask("files");
  let end = 0;
  return (value as { name: string; size: number; warnings: Warning[] }[]).map(
    ({ name, size, warnings }, index) => {
      end += size;
      // Each has a buffer of its own, for those who hand on `bytes.buffer`.
      const file = { bytes: size === bytes.length ? bytes : bytes.slice(end - size, end), warnings };
      addLazily(file, "stats", () => inCamelCase(ask({ stats: index }).value as object));
      addLazily(file, "preview", () => new TextDecoder().decode(ask({ preview: index }).bytes));
      return [name, file as Described];
    },
  );
}

/** It is not enumerable, so that copying the result or posting it from a worker does not work it out. */
function addLazily(owner: object, name: string, make: () => unknown): void {
  let value: unknown;
  Object.defineProperty(owner, name, { get: () => (value ??= make()) });
}

function inCamelCase(figures: object): object {
  const renamed = (name: string): string => name.replace(/_(.)/g, (_, next: string) => next.toUpperCase());
  return Object.fromEntries(Object.entries(figures).map(([name, figure]) => [renamed(name), figure]));
}
