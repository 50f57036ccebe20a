/** The Cut view's rows: what is done with each layer or colour, and how. */

import { INKS } from "../canvas/brush";
import { byId, coloured, counted, element, make, onChange, rebuild, rounded, select, setValue } from "../dom";
import type { Studio } from "../state/studio";
import { listOf, withSettings, withSkip, type Work } from "../state/work";
import type { Grouping, Job, Row, RowValues } from "../workers/protocol";

const VALUES = ["power", "feed", "passes"] as const;

/** More rows than this are no set-up, and would only slow the page. */
const MOST_ROWS = 100;

function rowsOf({ result, work }: Studio): { by: Grouping; rows: readonly Row[] } {
  const { by } = work.setup;
  if (!result?.rows) return { by: by ?? "layers", rows: [] };
  const grouping = by && result.rows[by].length > 0 ? by : result.rows.usual;
  return { by: grouping, rows: result.rows[grouping].slice(0, MOST_ROWS) };
}

function withRow(studio: Studio, name: string, values: Partial<RowValues>): Work {
  const [{ work }, { by, rows }] = [studio, rowsOf(studio)];
  const set = work.setup.by === by ? { ...work.setup.rows } : {};
  // An option for the whole job would win over every row, so the rows take it over.
  for (const key of VALUES.filter((key) => key in work.settings.cut))
    for (const row of rows) set[row.name] = { ...set[row.name], [key]: row[key] };
  const setup = { ...work.setup, by, rows: { ...set, [name]: { ...set[name], ...values } } };
  return withSettings({ ...work, setup }, "cut", { power: undefined, feed: undefined, passes: undefined });
}

function rowElement(studio: Studio, { name, label, colour }: Row): HTMLElement {
  const row = element("row", HTMLTemplateElement).content.firstElementChild?.cloneNode(true) as HTMLElement;
  row.ariaLabel = label;
  coloured(row, colour).querySelector(".name")?.append(label);
  for (const field of row.querySelectorAll<HTMLInputElement | HTMLSelectElement>("input, select")) {
    onChange(field, () => {
      if (field instanceof HTMLInputElement)
        studio.change(withRow(studio, name, { [field.name]: field.valueAsNumber }));
      else if (field.value === "off") studio.change(withSkip(studio.work, "cut", name, true));
      else studio.change(withSkip(withRow(studio, name, { cut: field.value === "cut" }), "cut", name, false));
    });
  }
  return row;
}

export function watchOperations(studio: Studio): void {
  const [list, grouping] = [byId("rows"), select("grouping")];
  onChange(grouping, () => {
    const { work } = studio;
    const { rows = {}, skip } = work.setup.parked ?? {};
    const parked = { rows: work.setup.rows, skip: work.settings.cut.skip };
    studio.change(
      withSettings({ ...work, setup: { by: grouping.value as Grouping, rows, parked } }, "cut", { skip }),
    );
  });
  studio.on("state", () => {
    const { work, result, display } = studio;
    if (display.view !== "cut") return;
    const { by, rows: known } = rowsOf(studio);
    // What was just set shows at once, although the result that has it is still to come.
    const rows = known.map((row) => ({
      ...row,
      ...(studio.busy && by === work.setup.by && work.setup.rows[row.name]),
    }));
    const isOn = ({ name }: Row): boolean => !listOf(work.settings.cut.skip).includes(name);
    const hasValues = display.formats.cut === "gcode";
    grouping.hidden = !result?.rows?.layers.length || !result.rows.colours.length;
    setValue(grouping, by);
    const looks = rows.map(({ name, colour }) => [name, colour]);
    rebuild(list, looks, () => rows.map((row) => rowElement(studio, row)));
    rows.forEach((row, index) => {
      const part = list.children[index];
      for (const field of part?.querySelectorAll("select") ?? [])
        setValue(field, isOn(row) ? (row.cut ? "cut" : "engrave") : "off");
      for (const field of part?.querySelectorAll("input") ?? []) {
        const key = field.name as (typeof VALUES)[number];
        setValue(field, String(key === "power" ? rounded(row.power, 3) : row[key]));
        const isIdle =
          !hasValues || !isOn(row) || (key === "power" && result?.machine?.maxPower === undefined);
        field.closest("label")?.toggleAttribute("hidden", isIdle);
      }
    });
    byId("rows-note").textContent = hasValues ? doubtAbout(rows.filter(isOn)) : "";
    const entries = result?.job ? legend(result.job) : [];
    rebuild(byId("legend"), entries, () =>
      entries.map(([text, colour]) => coloured(make("li", text), colour)),
    );
  });
}

function doubtAbout(rows: readonly Row[]): string {
  const burnsLike = (row: Row, cut: Row): boolean =>
    (row.power * row.passes) / row.feed >= (cut.power * cut.passes) / cut.feed;
  const deep = rows.find((row) => !row.cut && rows.some((other) => other.cut && burnsLike(row, other)));
  return deep ? `“${deep.label}” is engraved as strongly as a cut. Lower its power or raise its speed.` : "";
}

function legend({ cutouts, openEnds }: Job): [text: string, colour: string][] {
  const holes = cutouts.filter(({ isHole }) => isHole).length;
  return [
    [counted(cutouts.length - holes, "part"), INKS.part],
    [counted(holes, "hole"), INKS.hole],
    [counted(openEnds.length, "open end"), INKS.openEnd],
  ];
}
