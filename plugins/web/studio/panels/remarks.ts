/** Warnings, one at a time and each with its cures; what those cures have set; and passing notices. */

import { all, button, byId, counted, onClick, rebuild } from "../dom";
import type { Button, Studio } from "../state/studio";
import { CURVE_OPTIONS, listOf, withSettings, type View } from "../state/work";
import type { Remark } from "../workers/protocol";
import { labelOf, type Cures } from "./cures";
import { viewOf } from "./option-fields";

/** Milliseconds for which a notice stays. An error stays until it is closed or the work is replaced. */
const NOTICE_TIME = 5000;

/** The options that controls without a `data-option` show. */
const SHOWN: Record<View, readonly string[]> = {
  smooth: [...CURVE_OPTIONS, "closed", "open", "scale", "region", "invert"],
  plot: ["pens", "assign", "hatch", "skip"],
  cut: ["bed", "origin", "rotate", "power", "feed", "passes"],
};

/** The library gives a length as finely as the file would hold it. */
const NEEDLESS_DIGITS = /(\d\d\.\d)\d+(?= mm)/g;

/** A warning stays dismissed while only its figures change. */
const gistOf = ({ text }: Remark): string => text.replace(/[\d.-]+/g, "");

const buttonsOf = (buttons: readonly Button[]): HTMLElement[] =>
  buttons.map(({ label, run }) => button(label, run));

export function watchRemarks(studio: Studio, cures: Cures, isDrawing: () => boolean): void {
  let [open, index]: [Remark[], number] = [[], 0];
  let buttons: Button[] = [];
  const show = (): void => {
    const { result, failure, display } = studio;
    const error = failure ?? result?.refusal;
    // A curve that has only begun is too small for anything.
    const warnings = failure || isDrawing() ? [] : (result?.remarks ?? []);
    const wanted = warnings.filter((remark) => !display.dismissed.includes(gistOf(remark)));
    const now = [
      ...(error ? [error] : []),
      ...wanted.toSorted((a, b) => Number(a.level === "hint") - Number(b.level === "hint")),
    ];
    if (now.map(gistOf).join() !== open.map(gistOf).join()) index = 0;
    open = now;
    const remark = open[index % open.length];
    const closed = warnings.length - wanted.length;
    byId("dismissed").hidden = closed === 0 || remark !== undefined;
    byId("dismissed").textContent = `${counted(closed, "warning")} dismissed`;
    byId("remarks").hidden = !remark;
    if (!remark) return;
    byId("remarks").className = remark.level;
    byId("dismiss").hidden = remark.level === "error";
    byId("next-remark").hidden = open.length < 2;
    byId("next-remark").textContent = `${String((index % open.length) + 1)} of ${String(open.length)} ›`;
    // A screen reader says it again whenever it is rebuilt.
    rebuild(byId("remark-text"), remark.text, () => [remark.text.replace(NEEDLESS_DIGITS, "$1")]);
    const canUndo = remark === failure && studio.timeline.past.length > 0;
    buttons = [
      ...(canUndo ? [{ label: "Take that back", run: studio.undo.bind(studio) }] : []),
      ...cures.of(remark),
    ];
    const labels = buttons.map(({ label }) => label);
    rebuild(byId("remark-cures"), labels, () =>
      labels.map((label, at) => button(label, () => buttons[at]?.run())),
    );
  };
  onClick("next-remark", () => {
    index++;
    show();
  });
  onClick("dismiss", () => {
    const remark = open[index % open.length];
    if (remark) studio.look({ dismissed: [...studio.display.dismissed, gistOf(remark)] });
  });
  onClick("dismissed", () => {
    studio.look({ dismissed: [] });
  });
  studio.on("state", show);
}

/** Lists each setting that no control shows, so that what a cure has set can be seen and taken back. */
export function watchOtherSettings(studio: Studio): void {
  const fields = all("[data-option]");
  const hasControl = (view: View, name: string): boolean =>
    SHOWN[view].includes(name) ||
    fields.some(
      (field) =>
        field.dataset.option === name && viewOf(field) === view && !field.closest("[data-kind][hidden]"),
    );
  studio.on("state", () => {
    const { work, display, result } = studio;
    const rows = [...(result?.rows?.layers ?? []), ...(result?.rows?.colours ?? [])].map(({ name }) => name);
    const isOfRows = (view: View, name: string): boolean =>
      view === "cut" &&
      name === "skip" &&
      listOf(work.settings.cut.skip).every((term) => rows.includes(term));
    const others = [...new Set<View>(["smooth", display.view])].flatMap((view) =>
      Object.entries(work.settings[view])
        .filter(([name]) => !hasControl(view, name) && !isOfRows(view, name))
        .map(([name, value]) => ({ view, name, label: `${labelOf(name, value)} ✕` })),
    );
    byId("also").hidden = others.length === 0;
    rebuild(byId("also-list"), others, () =>
      others.map(({ view, name, label }) =>
        button(label, () => {
          studio.change(withSettings(studio.work, view, { [name]: undefined }));
        }),
      ),
    );
  });
}

export function watchNotices(studio: Studio): void {
  const box = byId("notice");
  let timer: ReturnType<typeof setTimeout> | undefined;
  const close = (): void => {
    box.hidden = true;
  };
  studio.on("notice", () => {
    const { text = "", isError = false, buttons = [] } = studio.notice ?? {};
    clearTimeout(timer);
    box.hidden = false;
    box.classList.toggle("error", isError);
    byId("notice-text").textContent = text;
    byId("notice-buttons").replaceChildren(...buttonsOf(buttons));
    if (!isError) timer = setTimeout(close, NOTICE_TIME);
  });
  addEventListener("refused", (event) => {
    studio.tell(`That was not taken. ${(event as CustomEvent<string>).detail}`);
  });
  studio.on("travel", close);
  onClick("close-notice", close);
}
