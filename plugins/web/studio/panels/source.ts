/** The controls for what is open that are more than one option each: its size, an empty page, a picture. */

import { sizeOf } from "../canvas/boxes";
import type { Stage } from "../canvas/stage";
import { byId, element, input, onChange, onClick, rounded, select, setValue, showSlider } from "../dom";
import type { Studio } from "../state/studio";
import { emptyPage, scaleOf, withSettings } from "../state/work";
import type { Settings } from "../workers/protocol";

export function watchSize(studio: Studio, stage: Stage): void {
  const field = input("width");
  onChange(field, () => {
    const { work, result } = studio;
    const now = result ? sizeOf(result.bounds)[0] / scaleOf(result.work) : 0;
    const scale = field.valueAsNumber > 0 && now > 0 ? rounded(field.valueAsNumber / now, 6) : 1;
    studio.change(withSettings(work, "smooth", { scale: scale === 1 ? undefined : scale }));
    stage.fit();
  });
  onChange(select("page-size"), () => {
    const [width = 0, height = 0] = select("page-size").value.split(",").map(Number);
    studio.change({ ...studio.work, source: emptyPage([0, 0, width, height]) });
    stage.fit();
  });
  studio.on("state", () => {
    const { work, result, display } = studio;
    const isFitted = work.settings[display.view].fit !== undefined;
    byId("size-section").hidden = work.source.kind === "page" || isFitted;
    setValue(field, result ? String(rounded(sizeOf(result.bounds)[0], 4)) : "");
    setValue(select("page-size"), work.source.page?.slice(2).join(",") ?? "");
  });
}

export function watchPicture(studio: Studio): void {
  const set = (changes: Settings): void => {
    studio.change(withSettings(studio.work, "smooth", changes));
  };
  const slider = input("threshold");
  let isSliding = false;
  // Each threshold is traced anew, so it is taken when the slider is let go.
  slider.addEventListener("input", () => {
    isSliding = true;
    showThreshold(slider.valueAsNumber);
  });
  onChange(slider, () => {
    isSliding = false;
    set({ threshold: slider.valueAsNumber || undefined });
  });
  onChange(select("invert"), () => {
    const { value } = select("invert");
    set({ invert: value === "" ? undefined : value === "true" });
  });
  onClick("crop-tool", () => {
    studio.look({ tool: studio.display.tool === "crop" ? "edit" : "crop", original: true });
  });
  onClick("uncrop", () => {
    set({ region: undefined });
  });
  studio.on("state", () => {
    const { threshold, invert, region, paper } = studio.work.settings.smooth;
    if (!isSliding) showThreshold(Number(threshold ?? 0));
    setValue(select("invert"), String(invert ?? ""));
    byId("crop-tool").ariaPressed = String(studio.display.tool === "crop");
    // A crop is measured on the photo, and a whole sheet is shown straightened.
    element("crop-tool", HTMLButtonElement).disabled = paper !== undefined;
    byId("uncrop").hidden = region === undefined;
  });
}

function showThreshold(threshold: number): void {
  showSlider("threshold", threshold, String(threshold || "Auto"));
  setValue(input("threshold-value"), String(threshold || ""));
}
