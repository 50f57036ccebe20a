/** Everything that undo restores and a reload keeps, and the conversion that it stands for. */

import type { Box, Command, Files, Format, Order, Path, Settings } from "./protocol";

export type View = "smooth" | "plot" | "cut";

export interface Source {
  name: string;
  data: Blob;
  /** A `sketch` is a list that was drawn here, so the user has no file of it. */
  kind: "list" | "sketch" | "svg" | "dxf" | "pdf" | "picture";
}

/** The paths that take the source's place once its fitted curves are edited. */
export interface Edited {
  paths: readonly Path[];
  page?: Box;
  /** The settings under which the source gave these paths. */
  before: Settings;
  /** Whether going back to the source would lose more than a tension. */
  byHand: boolean;
}

export interface Work {
  source?: Source;
  edited?: Edited;
  /** Without it, shapes stay as drawn. */
  smoothing: boolean;
  /** Those of `smooth` hold in every view. */
  settings: Readonly<Record<View, Settings>>;
  fonts: readonly Blob[];
  /** The user's own machine. It is in use where a view's `machine` is its name. */
  profile?: { name: string; text: string };
}

const CURVE_OPTIONS = ["tolerance", "tension", "corners", "closed", "open"];

export const BLANK: Work = {
  smoothing: true,
  settings: { smooth: { tolerance: 0.8 }, plot: {}, cut: {} },
  fonts: [],
};

function filtered(settings: Settings, keep: (name: string) => boolean): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([name, value]) => value !== undefined && keep(name)),
  );
}

export function withSettings(work: Work, view: View, changes: Settings): Work {
  const settings = filtered({ ...work.settings[view], ...changes }, () => true);
  return { ...work, settings: { ...work.settings, [view]: settings } };
}

/** A new drawing on the same machines. */
export function withSource(work: Work, source: Source | undefined, smooth: Settings = {}): Work {
  const ofMachine = (settings: Settings): Settings => filtered(settings, (name) => name !== "skip");
  return {
    source,
    smoothing: Object.keys(smooth).length > 0 || !["svg", "dxf", "pdf"].includes(source?.kind ?? ""),
    settings: { smooth, plot: ofMachine(work.settings.plot), cut: ofMachine(work.settings.cut) },
    fonts: work.fonts,
    profile: work.profile,
  };
}

export function isEmpty(work: Work): boolean {
  return work.edited ? work.edited.paths.length === 0 : !work.source;
}

export function isTraced(work: Work): boolean {
  return !work.edited && work.source?.kind === "picture";
}

export function toleranceOf(work: Work): number | undefined {
  return work.smoothing ? (work.settings.smooth.tolerance as number | undefined) : undefined;
}

/** Whether the curves pass near their points rather than through them, and so have no tension. */
export function isFitted(work: Work): boolean {
  return toleranceOf(work) !== undefined || isTraced(work);
}

export function scaleOf(settings: Settings | undefined): number {
  return Number(settings?.scale ?? 1);
}

/** The settings under which points are edited. Corners that a fit found are marked on their points. */
export function editingSettings(work: Work): Settings {
  const keeps = (name: string): boolean => CURVE_OPTIONS.includes(name) && name !== "tolerance";
  return work.smoothing && !isFitted(work) ? filtered(work.settings.smooth, keeps) : {};
}

/** Replaces the input by paths as they are shown, in millimetres of the finished piece. */
export function withPaths(work: Work, paths: readonly Path[], page: Box | undefined, byHand: boolean): Work {
  const { edited, settings } = work;
  const before = edited ? rescaled(edited.before, settings.smooth) : settings.smooth;
  return {
    ...work,
    edited: { paths: paths.map(essence), page, before, byHand: byHand || (edited?.byHand ?? false) },
    smoothing: true,
    settings: { ...settings, smooth: editingSettings(work) },
  };
}

/** Replaces the source by paths that are still to be fitted. */
export function withSketch(work: Work, paths: readonly Path[], page: Box | undefined): Work {
  const { source, settings } = work;
  const name = source?.kind === "sketch" ? source.name : source ? editedName(work) : "sketch.json";
  return {
    ...work,
    source: { name, data: listFile(paths, page), kind: "sketch" },
    edited: undefined,
    settings: { ...settings, smooth: filtered(settings.smooth, (option) => CURVE_OPTIONS.includes(option)) },
  };
}

/** The same size and place, with a plain spline through every point. */
export function unshaped(work: Work): Work {
  const smooth = filtered(work.settings.smooth, (name) => !CURVE_OPTIONS.includes(name));
  return { ...work, settings: { ...work.settings, smooth } };
}

function rescaled(before: Settings, now: Settings): Settings {
  return now.scale === undefined ? before : { ...before, scale: scaleOf(before) * scaleOf(now) };
}

/** The source with the settings that draw it where the edited paths are. */
export function unedited(work: Work): Work {
  if (!work.edited) return work;
  const smooth = rescaled(work.edited.before, work.settings.smooth);
  return { ...work, edited: undefined, settings: { ...work.settings, smooth } };
}

/** Leaves out what can be computed again, since every step of undo is stored. */
function essence({ layer, colour, closed, controls, points }: Path): Path {
  return { layer, colour, closed, controls: points ? [] : controls, points };
}

/** Paths as a JSON file that fairline reads. */
export function listFile(paths: readonly Path[], page?: Box): Blob {
  const rows = paths.map(({ layer, colour, closed, controls, points }) => {
    const shape = points ? { points } : { segments: segmentsOf(controls) };
    return JSON.stringify({ layer, colour, closed, ...shape });
  });
  const head = JSON.stringify({ units: "mm", page }).slice(0, -1);
  return new Blob([`${head},"paths":[\n${rows.join(",\n")}\n]}\n`], { type: "application/json" });
}

function segmentsOf(controls: readonly number[]): number[][][] {
  return Array.from({ length: cubicsIn(controls) }, (_, segment) =>
    [0, 2, 4, 6].map((offset) => controls.slice(6 * segment + offset, 6 * segment + offset + 2)),
  );
}

export function cubicsIn(controls: readonly number[]): number {
  return Math.floor(controls.length / 6);
}

function stemOf(work: Work): string {
  return (work.source?.name ?? "sketch").replace(/(?<=.)\.[^.]*$/, "");
}

function editedName(work: Work): string {
  return `${stemOf(work).replace(/-edited$/, "")}-edited.json`;
}

const editedFiles = new WeakMap<Edited, Blob>();

/** The file that the command line names. */
export function inputOf(work: Work): Source | undefined {
  const { edited } = work;
  if (!edited) return work.source;
  const data = editedFiles.get(edited) ?? listFile(edited.paths, edited.page);
  editedFiles.set(edited, data);
  return { name: editedName(work), data, kind: "sketch" };
}

/** Never the input's own name, so that the command line cannot overwrite it. */
export function outputName(work: Work, view: View, format: Format): string {
  const name = `${stemOf(work)}.${format}`;
  return name.toLowerCase() === work.source?.name.toLowerCase() ? `${stemOf(work)}-${view}.${format}` : name;
}

export function filesOf(work: Work): Files {
  return { input: inputOf(work)?.data, fonts: work.fonts };
}

/** Names the kind of curve only where the command's default differs, which keeps its line short. */
function curveOf(work: Work, view: View): string | undefined {
  const kind = inputOf(work)?.kind;
  const smoothsUnasked = kind !== "dxf" && kind !== "pdf" && (kind !== "svg" || view === "smooth");
  if (!work.smoothing) return smoothsUnasked ? "linear" : undefined;
  const asked = ["tolerance", "tension", "corners"].some((name) => name in work.settings.smooth);
  return smoothsUnasked || asked ? undefined : "nu";
}

function settingsOf(work: Work, view: View): Settings {
  const shape = filtered(work.settings.smooth, (name) => work.smoothing || !CURVE_OPTIONS.includes(name));
  const job = view === "smooth" ? {} : work.settings[view];
  return {
    curve: curveOf(work, view),
    ...shape,
    ...job,
    scale: job.fit === undefined ? shape.scale : undefined,
  };
}

function profileOf(work: Work, view: View): Work["profile"] {
  return work.settings[view].machine === work.profile?.name ? work.profile : undefined;
}

export function orderOf(work: Work, view: View, to?: Format): Order {
  const settings = settingsOf(work, view);
  return {
    name: inputOf(work)?.name ?? "",
    preset: view === "smooth" ? undefined : view,
    settings: { ...settings, to, machine: profileOf(work, view)?.text ?? settings.machine },
  };
}

export function commandOf(work: Work, view: View, format: Format): Command {
  const asPath = (name: string): string => (name.startsWith("-") ? `./${name}` : name);
  const files = [asPath(inputOf(work)?.name ?? ""), "-o", asPath(outputName(work, view, format))];
  const settings = settingsOf(work, view);
  const profile = profileOf(work, view);
  if (!profile) return { arguments: files, settings };
  return {
    arguments: [...files, "--machine", asPath(profile.name)],
    settings: { ...settings, machine: undefined },
  };
}
