/** What the page asks of its workers, and their answers. The other side is `shell/src`. */

import type { Fault } from "../library/core";
import type { Warning } from "../library/error";

export type { Fault, Warning };

/** Options under their flags' names. */
export type Settings = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

export type Format = "svg" | "dxf" | "gcode" | "hpgl";

/** Millimetres, Y up. */
export type XY = readonly [x: number, y: number];
export type Box = readonly [left: number, bottom: number, right: number, top: number];

export interface Node {
  x: number;
  y: number;
  tension?: number;
  nu?: number;
}

export interface Path {
  layer?: string;
  colour?: string;
  closed: boolean;
  /** The x and y of 3n + 1 control points. */
  controls: readonly number[];
  /** Its input points, if it is the spline through them. */
  points?: readonly Node[];
  /** Of each tooth of the curvature comb: its foot's x and y, and the curvature vector's. */
  comb?: readonly number[];
}

export interface Drawing {
  paths: readonly Path[];
  bounds: Box;
  page?: Box;
  /** How many points were smoothed. */
  points: number;
  spatial: boolean;
}

export interface Job {
  /** Each stretch with the tool on, in order. */
  strokes: readonly Path[];
  tabs: readonly XY[];
  bed?: Box;
  stats: { drawn_length: number; travel_length: number; estimated_seconds: number };
}

export interface Shown {
  drawing: Drawing;
  job?: Job;
  /** Why the job cannot be written. */
  refusal?: Fault;
  warnings: Warning[];
  command: string;
}

/** One conversion of the attached file. */
export interface Order {
  name: string;
  preset?: "plot" | "cut";
  settings: Settings;
}

/** An order as it is typed, with files in place of their contents. */
export interface Command {
  arguments: string[];
  settings: Settings;
}

export interface Machine {
  name: string;
  description: string;
  cuts: boolean;
}

/** A change that needs the curve: pulling it, or adding a point on it. */
export type Change = { pull: { from: XY; to: XY } } | { add: XY } | { halve: number };

export interface Operations {
  show: { request: { order: Order; comb?: boolean; command?: Command }; reply: Shown };
  convert: { request: Order; reply: Warning[] };
  /** For each path, few points whose spline stays `within` of it. */
  along: { request: { order: Order; within: number; settings: Settings }; reply: Path[] };
  reshape: {
    request: { points: readonly Node[]; closed: boolean; settings: Settings; comb: boolean; change?: Change };
    reply: { path: Path; changed?: number };
  };
  machines: { request: null; reply: Machine[] };
}

export interface Files {
  input?: Blob;
  fonts?: readonly Blob[];
}

export interface Question extends Files {
  module: WebAssembly.Module;
  /** Which of the two modules it is. */
  readsPdf: boolean;
  request: object;
}

export type Response = { value: unknown; bytes: Uint8Array<ArrayBuffer> } | { fault: Fault };
