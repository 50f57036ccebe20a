/** What is stored of one tab's work. */

import type { Format } from "../workers/protocol";
import type { Timeline } from "./history";
import type { View, Work } from "./work";

export type Tool = "pan" | "edit" | "draw" | "crop";

/** How the work is looked at. It survives a reload, but is no step of undo. */
export interface Display {
  view: View;
  tool: Tool;
  formats: Record<View, Format>;
  /** Whether a plot gives a file for each pen. */
  split: boolean;
  original: boolean;
  handles: boolean;
  comb: boolean;
  snap: boolean;
  /** The gists of the warnings that were closed. */
  dismissed: readonly string[];
  theme?: "light" | "dark";
  camera?: { x: number; y: number; scale: number };
}

export const USUAL_DISPLAY: Display = {
  view: "smooth",
  tool: "pan",
  formats: { smooth: "svg", plot: "gcode", cut: "gcode" },
  split: false,
  original: true,
  handles: false,
  comb: false,
  snap: false,
  dismissed: [],
};

export interface Session {
  version: 2;
  timeline: Timeline<Work>;
  display: Display;
  /** Milliseconds since 1970. */
  savedAt: number;
  /** Whether it was put by when another file was opened. It is then opened only on request. */
  isAside?: boolean;
}
