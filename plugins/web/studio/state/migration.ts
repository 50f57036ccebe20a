/** Sessions without a version, in which edited paths took the place of their source. */

import type { Box, Point, Settings } from "../workers/protocol";
import type { Timeline } from "./history";
import { USUAL_DISPLAY, type Display, type Session } from "./session";
import { BLANK, filtered, withSettings, type Source, type Work } from "./work";

interface OldPath {
  layer?: string;
  colour?: string;
  closed: boolean;
  controls: readonly number[];
  points?: readonly Point[];
}

interface OldWork extends Pick<Work, "smoothing" | "settings" | "fonts" | "profile"> {
  source?: Omit<Source, "kind"> & { kind: Source["kind"] | "sketch" };
  edited?: { paths: readonly OldPath[]; page?: Box; before: Settings };
}

export interface OldSession {
  version?: undefined;
  timeline: Timeline<OldWork>;
  display: Partial<Display>;
}

export function migrated(stored: Session | OldSession): Session {
  if (stored.version !== undefined) return stored;
  const { past, present, future } = stored.timeline;
  const { edited, ...first } = past[0] ?? present;
  // The source is kept within reach of undo, even if all the steps that had it unedited have dropped out.
  const origin = edited ? [{ ...first, settings: { ...first.settings, smooth: edited.before } }] : [];
  return {
    version: 2,
    timeline: {
      past: [...origin, ...past].map(workOf),
      present: workOf(present),
      future: future.map(workOf),
    },
    display: { ...USUAL_DISPLAY, ...stored.display },
    savedAt: Date.now(),
  };
}

/** Edited paths become a list of their own, which is the file that they were converted from. */
function workOf({ source, edited, ...rest }: OldWork): Work {
  // These two had no effect while shapes were kept as drawn.
  const idle = rest.smoothing ? {} : { closed: undefined, open: undefined };
  const work = withSettings({ ...BLANK, ...rest }, "smooth", idle);
  if (edited && edited.paths.length > 0) {
    const name = `${(source?.name ?? "sketch").replace(/(?<=.)\.[^.]*$/, "")}.json`;
    return { ...work, source: { name, data: listFile(edited.paths, edited.page), kind: "list" } };
  }
  if (source && !edited)
    return { ...work, source: { ...source, kind: source.kind === "sketch" ? "list" : source.kind } };
  const smooth = filtered(work.settings.smooth, (name) => name === "tension");
  return { ...work, smoothing: true, settings: { ...work.settings, smooth } };
}

function listFile(paths: readonly OldPath[], page: Box | undefined): Blob {
  const rows = paths.map(({ layer, colour, closed, controls, points }) => {
    const segments = Array.from({ length: Math.floor(controls.length / 6) }, (_, segment) =>
      [0, 2, 4, 6].map((offset) => controls.slice(6 * segment + offset, 6 * segment + offset + 2)),
    );
    return { layer, colour, closed, ...(points ? { points } : { segments }) };
  });
  return new Blob([`${JSON.stringify({ units: "mm", page, paths: rows })}\n`]);
}
