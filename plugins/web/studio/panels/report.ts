/** What the page says about the result: its counts, its size and the job's figures. */

import { sizeOf } from "../canvas/boxes";
import type { Stage } from "../canvas/stage";
import { byId, counted, input, make, rebuild, rounded, showSlider } from "../dom";
import type { Result } from "../state/result";
import type { Studio } from "../state/studio";
import { isEmpty } from "../state/work";
import type { Job } from "../workers/protocol";

function duration(seconds: number): string {
  const whole = Math.max(Math.round(seconds), 1);
  const minutes = Math.round(whole / 60);
  if (whole < 60) return `${String(whole)} s`;
  if (minutes < 10) return `${String(Math.floor(whole / 60))} min ${String(whole % 60)} s`;
  return minutes < 60
    ? `${String(minutes)} min`
    : `${String(Math.floor(minutes / 60))} h ${String(minutes % 60)} min`;
}

function length(millimetres: number): string {
  return millimetres < 1000 ? `${millimetres.toFixed(0)} mm` : `${String(rounded(millimetres / 1000, 3))} m`;
}

function size({ bounds }: Result): string {
  const sides = sizeOf(bounds).map((side) => rounded(side, 4));
  return `${sides.join(" × ")} mm`;
}

/** Before and after count the same thing: a polyline's points are its nodes. */
function counts({ drawing, job }: Result): string {
  if (!drawing) return counted(job?.strokes.length ?? 0, "stroke");
  const { paths, lines, nodes, nodesBefore } = drawing;
  if (paths.length === 0) return counted(lines?.length ?? 0, "path");
  const before = nodesBefore === nodes ? "" : `${nodesBefore.toLocaleString("en")} → `;
  return `${counted(paths.length, "path")}, ${before}${counted(nodes, "node")}`;
}

function figures({ job, output }: Result): [string, string][] {
  if (!job?.stats) return [];
  const { stats, tabs } = job;
  return [
    ["Time", `about ${duration(stats.estimated_seconds)}`],
    [output.view === "cut" ? "Tool on" : "Drawn", length(stats.drawn_length)],
    ["Travel", length(stats.travel_length)],
    ...(tabs.length > 0 ? [["Tabs", String(tabs.length)] as [string, string]] : []),
  ];
}

export function watchReport(studio: Studio): void {
  studio.on("state", () => {
    const result = studio.failure || isEmpty(studio.work) ? undefined : studio.result;
    byId("counts").textContent = result ? counts(result) : "";
    byId("size").textContent = result ? size(result) : "";
    const rows = result ? figures(result) : [];
    rebuild(byId("figures"), rows, () =>
      rows.flatMap(([name, value]) => [make("dt", name), make("dd", value)]),
    );
  });
}

/** The slider that steps through a job's strokes. */
export function watchProgress(studio: Studio, stage: Stage): void {
  const slider = input("progress");
  let job: Job | undefined;
  const show = (done: number): void => {
    const text = `${done.toLocaleString("en")} of ${Number(slider.max).toLocaleString("en")}`;
    showSlider("progress", done, text);
    byId("progress-count").textContent = text;
    stage.progress = done;
    stage.repaint();
  };
  slider.addEventListener("input", () => {
    show(slider.valueAsNumber);
  });
  studio.on("state", () => {
    byId("playback").hidden = !studio.result?.job || studio.failure !== undefined;
    if (job === studio.result?.job) return;
    job = studio.result?.job;
    slider.max = String(job?.strokes.length ?? 1);
    show(Number(slider.max));
  });
}
