/** The bar that acts on the selected point or paths. */

import { byId, counted, input, onClick, showSlider } from "../dom";
import { editOf } from "../state/edits";
import type { Studio } from "../state/studio";
import { curveSettings } from "../state/work";
import type { Editor } from "../tools/editor";

function description({ selected, held }: Editor): string {
  if (!held) return counted(selected.length, "path");
  const { point, shape, path } = held;
  const count = shape.points.length;
  const what =
    point === undefined
      ? `Path of ${counted(count, "point")}`
      : `Point ${String(point + 1)} of ${String(count)}`;
  return path.copies > 1 ? `${what}, in all ${String(path.copies)} copies` : what;
}

export function watchSelection(studio: Studio, editor: Editor): void {
  const slider = input("own-tension");
  slider.addEventListener("input", () => {
    const tension = slider.valueAsNumber;
    editor.changePoint((point) => ({ tension: { point, tension } }), "own-tension");
  });
  slider.addEventListener("change", () => void editor.idle().then(studio.endGesture.bind(studio)));
  onClick("corner", () => {
    editor.changePoint((corner) => ({ corner }));
  });
  onClick("add-point", () => {
    editor.change(({ point = 0 }) => ({ halve: point }));
  });
  onClick("loop", () => {
    editor.change(({ shape }) => ({ closed: !shape.closed }));
  });
  onClick("select-more", () => {
    editor.isAdding = !editor.isAdding;
    studio.emit("state");
  });
  onClick("join", editor.join.bind(editor));
  onClick("delete", editor.remove.bind(editor));
  onClick("done", () => {
    editor.select([]);
  });
  studio.on("state", () => {
    const { selected, held } = editor;
    const { work, display } = studio;
    const point = held?.shape.points[held.point ?? -1];
    const isDrawing = display.tool === "draw";
    byId("selection").hidden = selected.length === 0;
    byId("point-controls").hidden = !point;
    byId("add-point").hidden = !point || isDrawing;
    byId("loop").hidden = !held || held.shape.points.length < 2 || (point !== undefined && !isDrawing);
    byId("select-more").hidden =
      isDrawing || point !== undefined || !matchMedia("(any-pointer: coarse)").matches;
    byId("select-more").ariaPressed = String(editor.isAdding);
    byId("join").hidden = !editor.canJoin;
    byId("selected").textContent = description(editor);
    if (!held) return;
    const usual = held.shape.isSpline
      ? (editOf(work.edits, held.path)?.tension ?? curveSettings(work).tension)
      : 0;
    const tension = point?.tension ?? Number(usual ?? 0);
    showSlider("own-tension", tension, String(tension));
    byId("corner").ariaPressed = String(held.shape.corners.includes(held.point ?? -1));
    byId("loop").ariaPressed = String(held.shape.closed);
  });
}
