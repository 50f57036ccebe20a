/** The buttons that a warning's cures become. Each sets an option, or leads to the control that does. */

import { sizeOf } from "../canvas/boxes";
import type { Stage } from "../canvas/stage";
import { all, byId } from "../dom";
import type { Display } from "../state/session";
import type { Button, Studio } from "../state/studio";
import { CURVE_OPTIONS, listOf, READING_OPTIONS, withSettings, type View } from "../state/work";
import { originAt } from "../tools/mover";
import type { Cure, Remark, Settings } from "../workers/protocol";
import { MARGIN, MOVING } from "./option-fields";

const MOST_BUTTONS = 3;

/** Millimetres between the work and the edge of its bed or page, where a cure puts it there. */
const CLEARANCE = 5;

/** By option and value, or by option alone, where `%` stands for the value. */
const LABELS: Record<string, string> = {
  "closed true": "Close all paths",
  "columns x,y": "Take the top view",
  columns: "Read columns %",
  corners: "Keep corners over %°",
  "crop false": "Keep what is off the page",
  "crop true": "Cut it off at the page",
  "curve linear": "Keep it as drawn",
  "curve nu": "Smooth it anyway",
  decimal: "The decimal mark is a %",
  dpi: "Read it at % dpi",
  "from csv": "Read plain points",
  "from picture": "Trace its pictures",
  "hide true": "Leave out what is covered",
  "invert false": "Trace the dark marks",
  "invert true": "Trace the light marks",
  "join true": "Join the ends",
  margin: "Leave a margin of % mm",
  "order travel": "Cut inner paths first",
  "origin bottom-left": "Move it to 0,0",
  page: "Show page %",
  pens: "Use % pens",
  rotate: "Turn it by %°",
  "sheet true": "The frame is the sheet",
  skip: "Leave out %",
  "text centre": "Text as single lines",
  "text none": "Leave the text out",
  "text outline": "Text as outlines",
  threshold: "Keep fainter marks",
  "trace centre": "Follow centre lines",
  "units cm": "It is in centimetres",
  "units in": "It is in inches",
  units: "It is in %",
  "weld false": "Keep every outline",
};

export function labelOf(option: string, value: Settings[string]): string {
  const label = LABELS[`${option} ${String(value)}`] ?? LABELS[option];
  return label?.replace("%", () => String(value)) ?? `Set ${option} to ${String(value)}`;
}

/** The cures that need nothing more from the user, as settings. */
export function settingsOf({ option, value }: Cure): Settings[] {
  if (option.startsWith("no-")) return [{ [option.slice(3)]: false }];
  if (option === "units" && value === "in") return [{ units: "in" }, { units: "cm" }];
  // The page has controls of its own for these, or no use for them.
  return value === undefined || ["machine", "segments", "only"].includes(option) ? [] : [{ [option]: value }];
}

export function isOfReading({ option }: Cure): boolean {
  return READING_OPTIONS.includes(option.replace(/^no-/, ""));
}

export class Cures {
  readonly #studio: Studio;
  readonly #stage: Stage;

  constructor(studio: Studio, stage: Stage) {
    this.#studio = studio;
    this.#stage = stage;
  }

  of({ cures }: Remark): Button[] {
    const buttons = cures.flatMap(
      (cure) => this.#special(cure, cures) ?? settingsOf(cure).map((changes) => this.#setting(changes)),
    );
    return [...new Map(buttons.map((button) => [button.label, button])).values()].slice(0, MOST_BUTTONS);
  }

  /** Where the cure depends on the view, or needs the user's own value. */
  #special({ option, value }: Cure, among: readonly Cure[]): Button[] | undefined {
    const { view } = this.#studio.display;
    const isOfSize = among.some((cure) => ["scale", "dpi"].includes(cure.option));
    if (option === "fit" && view === "plot") return [this.#fitToPaper()];
    if ((option === "origin" || (option === "fit" && !isOfSize)) && view === "cut") return this.#ontoBed();
    if (option === "fit" && !isOfSize)
      return [this.#setting({ origin: "bottom-left", margin: CLEARANCE }, "Fit the page to it")];
    // Cropping would turn a coloured SVG into its lines.
    if (option === "crop" && view === "smooth") return [];
    if (value !== undefined) return undefined;
    switch (option) {
      case "fit":
      case "scale":
        return [this.#leading("Set the size", "#width")];
      case "paper":
        return [this.#leading("It shows a whole sheet", "[data-option=paper]")];
      case "page":
        return [this.#leading("Choose the page", "[data-option=page]")];
      case "units":
        return [this.#leading("Choose its unit", "[data-option=units]")];
      case "skip":
        return view === "cut" ? [this.#leading("Show the rows", "#rows select")] : [];
      case "edits":
        return [{ label: "Edit the drawing", run: this.#look({ view: "smooth", tool: "edit" }) }];
      case "speck":
        return [this.#leading("Ignore specks", "[data-option=speck]")];
      case "tolerance":
        return [this.#leading("Set a tolerance", "#tolerance", "smooth")];
      case "bed":
        return view === "cut" ? [this.#leading("Set the bed", "#bed-width")] : [];
      case "pens":
        return view === "plot" ? [this.#leading("Choose pens", "#pen-count")] : [];
      case "font":
        return [{ label: "Add a font…", run: HTMLElement.prototype.click.bind(byId("open")) }];
      case "region":
        return [{ label: "Crop", run: this.#look({ view: "smooth", tool: "crop" }) }];
      case "threshold":
        return [this.#setting({ threshold: 0.1 })];
      case "margin":
        return [this.#setting({ margin: CLEARANCE })];
      case "origin":
        return [this.#setting({ origin: "bottom-left" })];
      default:
        return undefined;
    }
  }

  #setting(changes: Settings, label?: string): Button {
    const studio = this.#studio;
    const [[option, value] = ["", undefined]] = Object.entries(changes);
    const run = (): void => {
      const isShared = [...CURVE_OPTIONS, ...READING_OPTIONS, "closed"].includes(option);
      const view = isShared ? "smooth" : studio.display.view;
      const skip = [...listOf(studio.work.settings[view].skip), String(value)];
      const own = option === "skip" ? { skip } : option === "pens" ? { pens: Number(value) } : changes;
      const work = withSettings(studio.work, view, value === "linear" ? {} : own);
      studio.change(CURVE_OPTIONS.includes(option) ? { ...work, smoothing: value !== "linear" } : work);
      if (MOVING.includes(option)) this.#stage.fit();
    };
    return { label: label ?? labelOf(option, value), run };
  }

  #look(changes: Partial<Display>): () => void {
    return () => {
      this.#studio.look(changes);
      this.#stage.fit();
    };
  }

  #fitToPaper(): Button {
    const [width, height] = sizeOf(this.#studio.result?.bounds ?? [0, 0, 0, 0]);
    return this.#setting({ fit: width > height ? "A4-landscape" : "A4", margin: MARGIN }, "Fit it to A4");
  }

  #ontoBed(): Button[] {
    const { result } = this.#studio;
    const size = sizeOf(result?.bounds ?? [0, 0, 0, 0]);
    const room = (axis: 0 | 1): number => (result?.machine?.bed?.[axis] ?? Infinity) - size[axis];
    if (room(0) < 0 || room(1) < 0)
      return [this.#leading("Set the bed", "#bed-width"), this.#leading("Turn it", "#angle")];
    const origin = originAt([Math.min(CLEARANCE, room(0) / 2), Math.min(CLEARANCE, room(1) / 2)]);
    return [this.#setting({ origin }, "Move it onto the bed")];
  }

  #leading(label: string, selector: string, view?: View): Button {
    const run = (): void => {
      if (view) this.#studio.look({ view });
      const [control] = all(selector);
      const row = control?.closest(".row") ?? control;
      control?.closest("details")?.setAttribute("open", "");
      row?.scrollIntoView({ block: "center" });
      row?.animate([{ background: "#3557e040" }, { background: "transparent" }], 1500);
      control?.focus();
      if (control instanceof HTMLInputElement && control.type === "number") control.select();
    };
    return { label, run };
  }
}
