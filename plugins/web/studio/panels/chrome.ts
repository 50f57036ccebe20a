/** The page's frame: views, tools, undo, zoom, the theme and what is shown. */

import type { Stage } from "../canvas/stage";
import { all, byId, element, input, onClick } from "../dom";
import type { Tool } from "../state/session";
import type { Studio } from "../state/studio";
import { isEmpty, type View } from "../state/work";
import type { Editor } from "../tools/editor";
import { isGrowing } from "../tools/pen";

const ZOOM_STEP = 1.4;

function hintOf(studio: Studio, editor: Editor): string {
  const { view, tool } = studio.display;
  const click = matchMedia("(pointer: coarse)").matches ? "Tap" : "Click";
  if (view !== "smooth") return isEmpty(studio.work) ? "There is nothing drawn yet." : "";
  if (tool === "crop") return "Drag a box round the part to keep.";
  if (tool === "draw" && isGrowing(editor.held))
    return editor.held?.shape.points.length === 3
      ? `${click} the first point to close the curve, or the last to end it.`
      : "";
  const isLoose = tool === "edit" && editor.held?.shape.closed === false && editor.held.point === undefined;
  if (isLoose && studio.paths.length > 1)
    return click === "Tap"
      ? "Select another line too, to join their ends."
      : "Shift-click another line to join their ends.";
  if (editor.selected.length > 0 || tool === "pan") return "";
  return tool === "draw"
    ? `${click} to place points, or drag to draw freehand.`
    : `${click} a line or a shape, or drag a box.`;
}

export function watchChrome(studio: Studio, stage: Stage, editor: Editor): void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const theme = (): "light" | "dark" => studio.display.theme ?? (dark.matches ? "dark" : "light");
  const showTheme = (): void => {
    document.documentElement.dataset.theme = theme();
  };
  showTheme();
  dark.addEventListener("change", showTheme);
  onClick("theme", () => {
    studio.look({ theme: theme() === "dark" ? "light" : "dark" });
  });
  for (const step of ["undo", "redo"] as const) {
    onClick(step, () => {
      // An edit that is still under way is the step that is meant.
      void editor.idle().then(studio[step].bind(studio));
    });
  }
  onClick("fit", stage.fit.bind(stage));
  onClick("zoom-in", stage.zoom.bind(stage, ZOOM_STEP));
  onClick("zoom-out", stage.zoom.bind(stage, 1 / ZOOM_STEP));
  onClick("show-keys", () => {
    element("keys", HTMLDialogElement).showModal();
  });
  watchChoices(studio, stage);
  watchTyping();
  studio.on("state", () => {
    const { display, timeline, work } = studio;
    const { name, kind } = work.source;
    showTheme();
    document.body.dataset.view = display.view;
    document.body.dataset.tool = display.view === "smooth" ? display.tool : "pan";
    document.title = `${name} – fairline studio`;
    byId("stage").ariaBusy = String(studio.busy);
    byId("name").textContent = work.edits.length > 0 && kind !== "page" ? `${name} (edited)` : name;
    byId("hint").textContent = hintOf(studio, editor);
    element("undo", HTMLButtonElement).disabled = timeline.past.length === 0;
    element("redo", HTMLButtonElement).disabled = timeline.future.length === 0;
    const conditions = { views: display.view, kind, formats: display.formats[display.view] };
    for (const [key, value] of Object.entries(conditions))
      for (const part of all(`[data-${key}]`)) part.hidden = !part.dataset[key]?.split(" ").includes(value);
  });
}

function watchChoices(studio: Studio, stage: Stage): void {
  for (const button of all("button[data-view]")) {
    const view = button.dataset.view as View;
    button.addEventListener("click", () => {
      if (view === studio.display.view) return;
      studio.look({ view });
      stage.fit();
      byId("settings").scrollTop = 0;
    });
    studio.on("state", () => (button.ariaPressed = String(view === studio.display.view)));
  }
  for (const button of all("button[data-tool]")) {
    button.addEventListener("click", () => {
      if (studio.display.view === "smooth") studio.look({ tool: button.dataset.tool as Tool });
      stage.canvas.style.cursor = "";
    });
    studio.on("state", () => (button.ariaPressed = String(button.dataset.tool === studio.display.tool)));
  }
  for (const name of ["original", "handles", "comb", "snap", "split"] as const) {
    const box = input(`show-${name}`);
    box.addEventListener("change", () => {
      studio.look({ [name]: box.checked });
    });
    studio.on("state", () => (box.checked = studio.display[name]));
  }
}

/** Marks a field from its first keystroke until it is done, so that a result arriving meanwhile leaves it alone. */
function watchTyping(): void {
  const mark = ({ type, target }: Event): void => {
    if (target instanceof HTMLInputElement && target.type === "number")
      target.toggleAttribute("data-typing", type === "input");
  };
  for (const type of ["input", "change", "blur"]) addEventListener(type, mark, { capture: true });
}
