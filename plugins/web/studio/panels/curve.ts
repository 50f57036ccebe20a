/** The Curve section, which shapes the selected paths, or the whole drawing if none is selected. */

import { sizeOf } from "../canvas/boxes";
import { byId, counted, input, onChange, onClick, rounded, select, setValue, showSlider } from "../dom";
import { editOf, isFreehand } from "../state/edits";
import type { Studio } from "../state/studio";
import { curveSettings, withSettings, type Work } from "../state/work";
import type { Editor } from "../tools/editor";
import type { Family } from "../workers/protocol";

/** The Tolerance slider is off at 0, and then doubles every ten steps from this many millimetres. */
const LEAST_TOLERANCE = 0.02;
const STEPS_TO_DOUBLE = 10;

/** The tolerance that "Near points" starts from, as a share of the drawing's size. */
const USUAL_TOLERANCE = 1 / 300;

/** How some paths are shaped. A tolerance above 0 wins over the other two. */
interface Shaping {
  curve: Family;
  tolerance: number;
  tension: number;
}

const NOTES: Record<Family, string> = {
  linear: "Shapes stay as drawn. Raise the tolerance to smooth them.",
  nu: "Through every point, with no jump in curvature.",
  hobby: "Through every point, and round even if they are few.",
};

export class CurvePanel {
  readonly #studio: Studio;
  readonly #editor: Editor;

  constructor(studio: Studio, editor: Editor) {
    this.#studio = studio;
    this.#editor = editor;
    this.#watch("tolerance", (value) => {
      this.#set(
        { tolerance: value && rounded(LEAST_TOLERANCE * 2 ** (value / STEPS_TO_DOUBLE), 2) },
        "tolerance",
      );
    });
    this.#watch("tolerance-value", (tolerance) => {
      this.#set({ tolerance });
    });
    for (const id of ["tension", "tension-value"]) {
      this.#watch(id, (tension) => {
        this.#set({ tension }, "tension");
      });
    }
    onChange(select("family"), () => {
      const { value } = select("family");
      const size = Math.max(...sizeOf(studio.result?.bounds ?? [0, 0, 0, 0]));
      const tolerance = rounded(Math.max(USUAL_TOLERANCE * size, LEAST_TOLERANCE), 1);
      this.#set(value === "near" ? { tolerance } : { curve: value as Family });
    });
    onChange(select("closing"), () => {
      const { value } = select("closing");
      const closure = { closed: value === "closed" || undefined, open: value === "open" || undefined };
      studio.change(withSettings(studio.work, "smooth", closure));
    });
    onClick("reset-curve", editor.reset.bind(editor));
    studio.on("state", this.#show.bind(this));
  }

  /** While a page is being drawn on, its curves are shaped together, so that the next is like the last. */
  get #isForSelection(): boolean {
    const { work, display } = this.#studio;
    return this.#editor.selected.length > 0 && !(work.source.kind === "page" && display.tool === "draw");
  }

  get #shaping(): Shaping {
    const { work } = this.#studio;
    const { curve, tolerance = 0, tension = 0 } = curveSettings(work);
    const usual: Shaping = {
      curve: curve === "hobby" ? curve : work.smoothing ? "nu" : "linear",
      tolerance: Number(tolerance),
      tension: Number(tension),
    };
    const [first] = this.#editor.selected;
    const edit = first && this.#isForSelection ? editOf(work.edits, first) : undefined;
    if (!edit) return usual;
    return {
      curve: edit.curve ?? (curve === "hobby" ? curve : "nu"),
      tolerance:
        edit.tolerance === undefined ? usual.tolerance : rounded(edit.tolerance * this.#studio.editScale, 3),
      tension: edit.tension ?? usual.tension,
    };
  }

  #watch(id: string, set: (value: number) => void): void {
    const field = input(id);
    const isSlider = field.type === "range";
    if (isSlider) {
      field.addEventListener("input", () => {
        set(field.valueAsNumber);
      });
    }
    onChange(field, () => {
      if (!isSlider) set(field.valueAsNumber || 0);
      this.#studio.endGesture();
    });
  }

  /** Takes one of the three. */
  #set(change: Partial<Shaping>, gesture?: string): void {
    const { work } = this.#studio;
    const { curve, tolerance, tension } = change;
    if (!this.#isForSelection) {
      this.#studio.change(shaped(work, change, this.#studio.editScale), gesture);
    } else if (tolerance) {
      this.#editor.setCurve({ tolerance: rounded(tolerance / this.#studio.editScale, 6) }, gesture);
    } else if (tolerance === 0) {
      // Off is what the drawing would be without a tolerance. Nobody drew the points of what was traced.
      const isAsDrawn = !work.smoothing && this.#editor.selected.every(({ names }) => names.length > 0);
      this.#editor.setCurve({ tolerance, curve: isAsDrawn ? "linear" : undefined }, gesture);
    } else {
      this.#editor.setCurve({ tolerance: 0, curve: curve ?? this.#shaping.curve, tension }, gesture);
    }
  }

  #show(): void {
    const { work } = this.#studio;
    const { selected } = this.#editor;
    const [isForSelection, shaping, { kind }] = [this.#isForSelection, this.#shaping, work.source];
    const isPage = kind === "page" && !isForSelection;
    const isTraced = kind === "picture" && !(isForSelection && selected.every(({ isSpline }) => isSpline));
    const tolerance = isPage ? (work.edits.findLast(isFreehand)?.tolerance ?? 0) : shaping.tolerance;
    const isNear = tolerance > 0 && !isPage;
    const unset = isTraced ? "Auto" : "Off";
    const steps = tolerance ? Math.max(STEPS_TO_DOUBLE * Math.log2(tolerance / LEAST_TOLERANCE), 1) : 0;
    showSlider("tolerance", Math.round(steps), tolerance ? `${String(tolerance)} mm` : unset);
    showSlider("tension", shaping.tension, String(shaping.tension));
    setValue(input("tolerance-value"), String(tolerance || ""));
    setValue(input("tension-value"), String(shaping.tension));
    setValue(select("family"), isNear ? "near" : shaping.curve);
    input("tolerance-value").placeholder = unset;
    for (const option of select("family").options)
      option.hidden = isPage && ["linear", "near"].includes(option.value);

    const { closed, open } = work.settings.smooth;
    setValue(select("closing"), closed ? "closed" : open ? "open" : "");
    byId("corners-row").hidden = !work.smoothing;
    byId("family-row").hidden = isTraced;
    byId("tolerance-row").hidden = isPage && tolerance === 0;
    byId("tension-row").hidden = isNear || isTraced || shaping.curve === "linear";
    byId("curve-title").textContent = isForSelection ? counted(selected.length, "selected path") : "Curve";
    byId("reset-curve").hidden = !selected.some(({ edit, names }) => edit !== undefined && names.length > 0);
    byId("curve-note").textContent = isNear
      ? `Few curves, within ${String(tolerance)} mm of every point.`
      : isTraced
        ? "Few curves, as near the ink as the picture allows."
        : NOTES[shaping.curve];
  }
}

function shaped(work: Work, { curve, tolerance, tension }: Partial<Shaping>, editScale: number): Work {
  if (tolerance !== undefined) {
    const edits = work.edits.map((edit) =>
      isFreehand(edit) && tolerance > 0 ? { ...edit, tolerance: rounded(tolerance / editScale, 6) } : edit,
    );
    // On a page, a tolerance is only for what was drawn freehand.
    if (work.source.kind === "page") return { ...work, edits };
    const changes = { tolerance: tolerance || undefined, tension: undefined, curve: undefined };
    const smoothing = tolerance > 0 || ["list", "picture"].includes(work.source.kind);
    return { ...withSettings(work, "smooth", changes), edits, smoothing };
  }
  if (curve === "linear") return { ...work, smoothing: false };
  // Naming the usual curve tells the library that it is meant, also where it rounds a corner.
  const changes = curve
    ? { curve: work.source.kind === "svg" || curve === "hobby" ? curve : undefined }
    : { tension: tension || undefined };
  return { ...withSettings(work, "smooth", { ...changes, tolerance: undefined }), smoothing: true };
}
