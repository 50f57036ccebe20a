/** The conversion that some work stands for: as the library is asked for it, and as it is typed. */

import type { How } from "../workers/lane";
import type { Command, Format, Order, Settings } from "../workers/protocol";
import { editsText } from "./edits";
import { CURVE_OPTIONS, curveSettings, filtered, readingOf, type View, type Work } from "./work";

/** What is made of the work. */
export interface Output {
  view: View;
  format: Format;
  /** Whether each pen gets a file. */
  isSplit: boolean;
}

export const USUAL_MACHINES = { plot: "grbl-pen", cut: "grbl-laser" };

/** Braces would ask the command for several files. */
function stemOf(name: string): string {
  return name.replace(/(?<=.)\.[^.]*$/, "").replace(/[{}]/g, "");
}

/** Never the input's own name, so that the command line cannot overwrite it. */
export function outputName(work: Work, { view, format, isSplit }: Output): string {
  const stem = stemOf(work.source.name);
  if (isSplit) return `${stem}-${work.settings.plot.pens === undefined ? "{colour}" : "{layer}"}.${format}`;
  const name = `${stem}.${format}`;
  return name.toLowerCase() === work.source.name.toLowerCase() ? `${stem}-${view}.${format}` : name;
}

export const archiveName = (work: Work): string => `${stemOf(work.source.name)}-pens.zip`;

export const editsName = (work: Work): string => `${stemOf(work.source.name)}-edits.json`;

export const fontName = (font: Blob, index: number): string =>
  font instanceof File ? font.name : `font-${String(index + 1)}.ttf`;

/** Those that the input may need. */
export function fontsOf({ source, fonts }: Work): readonly Blob[] {
  return source.kind === "svg" || source.kind === "dxf" || source.kind === "pdf" ? fonts : [];
}

/** Of the profile that holds a cutting job's set-up. */
export function setupName(work: Work): string {
  return `${stemOf(String(work.settings.cut.machine ?? USUAL_MACHINES.cut)).replace(/-setup$/, "")}-setup.toml`;
}

export function hasRows(work: Work, view: View): boolean {
  return view === "cut" && Object.keys(work.setup.rows).length > 0;
}

export function ownProfile(work: Work, view: View): Work["profile"] {
  return view !== "smooth" && work.settings[view].machine === work.profile?.name ? work.profile : undefined;
}

export function attachedTo(work: Work): How {
  return { input: work.source.data, fonts: fontsOf(work), reading: readingOf(work) };
}

/** Names the kind of curve only where the command's default differs, which keeps its line short. */
function curveOf(work: Work, view: View): string | undefined {
  const { kind } = work.source;
  const smoothsUnasked = kind !== "dxf" && kind !== "pdf" && (kind !== "svg" || view === "smooth");
  if (!work.smoothing) return smoothsUnasked ? "linear" : undefined;
  const asked = ["tolerance", "tension", "corners"].some((name) => name in work.settings.smooth);
  return smoothsUnasked || asked ? undefined : "nu";
}

function settingsOf(work: Work, view: View): Settings {
  const shared = filtered(work.settings.smooth, (name) => !CURVE_OPTIONS.includes(name));
  const job = view === "smooth" ? {} : work.settings[view];
  return {
    curve: curveOf(work, view),
    ...curveSettings(work),
    ...shared,
    ...job,
    scale: job.fit === undefined ? shared.scale : undefined,
  };
}

export function orderOf(work: Work, { view, format }: Output): Order {
  const settings = settingsOf(work, view);
  const machine = ownProfile(work, view)?.text ?? settings.machine;
  const edits = work.edits.length > 0 ? editsText(work.edits) : undefined;
  return {
    order: {
      name: work.source.name,
      preset: view === "smooth" ? undefined : view,
      settings: { ...settings, to: format, machine, edits },
    },
    setup: view === "cut" ? work.setup : undefined,
  };
}

export function commandOf(work: Work, output: Output): Command {
  const asPath = (name: string): string => (name.startsWith("-") ? `./${name}` : name);
  const words = [asPath(work.source.name), "-o", asPath(outputName(work, output))];
  const settings = settingsOf(work, output.view);
  const profile = hasRows(work, output.view) ? setupName(work) : ownProfile(work, output.view)?.name;
  if (work.edits.length > 0) words.push("--edits", asPath(editsName(work)));
  words.push(...fontsOf(work).flatMap((font, index) => ["--font", asPath(fontName(font, index))]));
  if (profile === undefined) return { arguments: words, settings };
  return {
    arguments: [...words, "--machine", asPath(profile)],
    settings: { ...settings, machine: undefined },
  };
}
