/** The keyboard. The page lists these under "Keys". */

import type { Stage } from "../canvas/stage";
import { byId, takesText } from "../dom";
import type { Studio } from "../state/studio";
import type { Editor } from "../tools/editor";
import type { XY } from "../workers/protocol";

const ARROWS: Record<string, XY> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Pixels for each press of an arrow, and how many times that with Shift. */
const NUDGE = 1;
const PAN = 40;
const LEAP = 10;

/** The buttons that a key presses, alone and with Ctrl or ⌘. */
const BUTTONS: Record<string, string> = {
  h: "pan-tool",
  e: "edit-tool",
  d: "draw-tool",
  "0": "fit",
  "+": "zoom-in",
  "=": "zoom-in",
  "-": "zoom-out",
  "?": "show-keys",
};
const SELECTION_BUTTONS: Record<string, string> = {
  a: "add-point",
  c: "corner",
  j: "join",
  delete: "delete",
  backspace: "delete",
  escape: "done",
};
const COMMAND_BUTTONS: Record<string, string> = { z: "undo", y: "redo", o: "open", s: "download" };

export function watchKeys(studio: Studio, stage: Stage, editor: Editor): void {
  const steps: Record<string, () => void> = {
    n: editor.step.bind(editor, 1),
    p: editor.step.bind(editor, -1),
  };
  const selectAll = (): void => {
    studio.look({ tool: "edit" });
    editor.select(studio.paths);
  };
  const pressing = (id: string | undefined): (() => void) | undefined =>
    id === undefined ? id : HTMLElement.prototype.click.bind(byId(id));

  function arrowAction([right, up]: XY, leaps: boolean): () => void {
    return () => {
      const factor = leaps ? LEAP : 1;
      const length = (NUDGE * factor) / stage.camera.scale;
      // Both wait their turn, since the key before this one may still be choosing its point.
      editor.changePoint((point) => ({ move: { point, by: [right * length, up * length] } }));
      void editor.idle().then(() => {
        if (editor.held?.point !== undefined) return;
        stage.camera.pan(-right * PAN * factor, up * PAN * factor);
        stage.moved();
      });
    };
  }

  function actionOf(event: KeyboardEvent): (() => void) | undefined {
    const key = event.key.toLowerCase();
    const { target } = event;
    if (event.altKey || document.querySelector("dialog[open]")) return undefined;
    if (event.ctrlKey || event.metaKey) {
      if (takesText(target) && key !== "s" && key !== "o") return undefined;
      if (key === "a" && studio.display.view === "smooth") return selectAll;
      return pressing(key === "z" && event.shiftKey ? "redo" : COMMAND_BUTTONS[key]);
    }
    if (takesText(target) || target instanceof HTMLSelectElement) return undefined;
    const arrow = ARROWS[event.key];
    if (arrow) return target instanceof HTMLInputElement ? undefined : arrowAction(arrow, event.shiftKey);
    const { view, tool } = studio.display;
    if (view !== "smooth" || tool === "pan") return pressing(BUTTONS[key]);
    if (tool === "crop") return pressing(key === "escape" ? "crop-tool" : BUTTONS[key]);
    if (key === "enter" && target === stage.canvas) return pressing("done");
    return steps[key] ?? pressing(SELECTION_BUTTONS[key] ?? BUTTONS[key]);
  }

  addEventListener("keydown", (event) => {
    const action = actionOf(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
}
