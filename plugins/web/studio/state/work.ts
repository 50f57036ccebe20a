/** Everything that undo restores and a reload keeps. The source is never changed: edits are a list beside it. */

import type { Box, Settings, Setup } from "../workers/protocol";
import type { Edit } from "./edits";

export type View = "smooth" | "plot" | "cut";

export interface Source {
  name: string;
  data: Blob;
  kind: "list" | "page" | "svg" | "dxf" | "pdf" | "picture";
  /** An empty page's own. */
  page?: Box;
}

export interface Work {
  source: Source;
  edits: readonly Edit[];
  /** Without it, shapes stay as drawn. */
  smoothing: boolean;
  /** Those of `smooth` hold in every view. */
  settings: Readonly<Record<View, Settings>>;
  /** The rows of the other grouping wait in `parked`. */
  setup: Setup & { parked?: Pick<Setup, "rows"> & { skip: Settings[string] } };
  /** Each is a `File`, unless it was stored without its name. */
  fonts: readonly Blob[];
  /** The user's own machine. It is in use where a view's `machine` is its name. */
  profile?: { name: string; text: string };
}

/** The options that shape curves. */
export const CURVE_OPTIONS = ["curve", "tolerance", "tension", "corners"];

/** The options that change how the input is read. */
export const READING_OPTIONS = [
  ...["from", "units", "y-down", "columns", "decimal", "encoding", "page", "text", "dpi"],
  ...["trace", "paper", "region", "threshold", "invert", "speck"],
];

/** Of a job's options, those that suit the machine whatever the drawing. */
const MACHINE_OPTIONS = ["machine", "bed", "kerf", "tabs", "feed", "power", "passes", "fit", "margin"];
const PEN_OPTIONS = ["pens", "hatch", "zigzag", "hide"];

export const A4_LANDSCAPE: Box = [0, 0, 297, 210];

export function emptyPage(page: Box): Source {
  const data = new Blob([`${JSON.stringify({ units: "mm", page, paths: [] })}\n`]);
  return { name: "drawing.json", data, kind: "page", page };
}

export const BLANK: Work = {
  source: emptyPage(A4_LANDSCAPE),
  edits: [],
  smoothing: true,
  settings: { smooth: {}, plot: {}, cut: {} },
  setup: { rows: {} },
  fonts: [],
};

export function filtered(settings: Settings, keep: (name: string) => boolean): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name, value]) => value !== undefined && keep(name)),
  );
}

export function withSettings(work: Work, view: View, changes: Settings): Work {
  const settings = filtered({ ...work.settings[view], ...changes }, () => true);
  return { ...work, settings: { ...work.settings, [view]: settings } };
}

/** Leaves a layer or a colour out of a view's job, or takes it in again. */
export function withSkip(work: Work, view: View, name: string, isSkipped: boolean): Work {
  const others = listOf(work.settings[view].skip).filter((other) => other !== name);
  const skip = isSkipped ? [...others, name] : others;
  return withSettings(work, view, { skip: skip.length > 0 ? skip : undefined });
}

/** A new drawing on the same machines. */
export function withSource(work: Work, source: Source, smooth: Settings = {}): Work {
  const ofMachine = (view: View): Settings =>
    filtered(work.settings[view], (name) => MACHINE_OPTIONS.includes(name) || PEN_OPTIONS.includes(name));
  const asksForCurve = CURVE_OPTIONS.some((name) => name in smooth);
  return {
    ...work,
    source,
    edits: [],
    setup: { rows: {} },
    smoothing: asksForCurve || !["svg", "dxf", "pdf"].includes(source.kind),
    settings: { smooth, plot: ofMachine("plot"), cut: ofMachine("cut") },
  };
}

export function isEmpty(work: Work): boolean {
  return work.source.kind === "page" && work.edits.length === 0;
}

/** The drawing's own, as far as they are in force. */
export function curveSettings(work: Work): Settings {
  return filtered(work.settings.smooth, (name) => work.smoothing && CURVE_OPTIONS.includes(name));
}

export function toleranceOf(work: Work): number | undefined {
  return curveSettings(work).tolerance as number | undefined;
}

export function scaleOf(work: Work): number {
  return Number(work.settings.smooth.scale ?? 1);
}

/** While this and the source stay the same, so do the paths that are read. */
export function readingOf(work: Work): string {
  return JSON.stringify(READING_OPTIONS.map((name) => work.settings.smooth[name]));
}

/** A value that is a list, however it is stored. */
export function listOf(value: Settings[string]): readonly string[] {
  return typeof value === "object" ? value : [];
}
