/** The Plot view's colours, the pens that they are given to, its hatching and its layers. */

import { byId, coloured, counted, input, make, onChange, rebuild, select, setValue } from "../dom";
import type { Studio } from "../state/studio";
import { listOf, withSettings, withSkip } from "../state/work";
import type { Settings, Shown } from "../workers/protocol";

type Palette = NonNullable<Shown["palette"]>;

/** Of a drawing's colours, so many of the most used are shown. */
const MOST_SWATCHES = 32;

/** Millimetres between hatch lines until the user says. */
const USUAL_SPACING = 1;

function set(studio: Studio, changes: Settings): void {
  studio.change(withSettings(studio.work, "plot", changes));
}

export function watchPens(studio: Studio): void {
  const count = select("pen-count");
  onChange(count, () => {
    set(studio, { pens: Number(count.value) || undefined, assign: undefined });
  });
  studio.on("state", () => {
    const { pens } = studio.work.settings.plot;
    const palette = studio.result?.palette && asSet(studio.result.palette, studio.work.settings.plot);
    setValue(count, String(typeof pens === "object" ? pens.length : (pens ?? "")));
    byId("split-row").hidden =
      studio.display.view !== "plot" || !palette || (palette.colours.length < 2 && !studio.display.split);
    byId("pens-note").textContent = palette ? noteOn(palette, pens) : "";
    rebuild(byId("pens"), palette ?? null, () => (palette ? penRows(studio, palette) : []));
  });
}

/** With the pens that have just been set, which a slow plot's result does not have yet. */
function asSet(palette: Palette, { pens, assign }: Settings): Palette {
  if (typeof pens !== "object") return palette;
  const assigned = new Map(listOf(assign).map((pair) => pair.split("=") as [string, string]));
  const colours = palette.colours.map(([colour, pen]): [string, string] => [
    colour,
    assigned.get(colour) ?? pen,
  ]);
  return { ...palette, colours, pens: [...pens] };
}

function noteOn({ colours, pens }: Palette, wanted: Settings[string]): string {
  if (pens.length === 0)
    return colours.length > 1 ? `${counted(colours.length, "colour")}. Choose fewer pens to share them.` : "";
  const rest = colours.length > MOST_SWATCHES ? " Rarer colours take the pen that looks nearest." : "";
  const unused =
    typeof wanted === "number" && pens.length < wanted
      ? ` It needs only ${counted(pens.length, "pen")}.`
      : "";
  return `Press a pen to set its ink, or a colour to give it another pen.${rest}${unused}`;
}

function penRows(studio: Studio, { colours, pens }: Palette): HTMLElement[] {
  const shown = colours.slice(0, MOST_SWATCHES);
  const swatches = (parts: HTMLElement[]): HTMLElement => {
    const row = make("div", "", "swatches");
    row.append(...parts);
    return row;
  };
  if (pens.length === 0)
    return [
      swatches(
        shown.map(([colour]) => Object.assign(coloured(make("i", "", "swatch"), colour), { title: colour })),
      ),
    ];

  const swatch = ([own, pen]: [string, string]): HTMLElement => {
    const list = Object.assign(coloured(make("select", "", "swatch"), own), {
      ariaLabel: `Pen for ${own}`,
      title: own,
    });
    list.append(...pens.map((ink, index) => new Option(`Pen ${String(index + 1)}`, ink, false, ink === pen)));
    onChange(list, () => {
      const others = listOf(studio.work.settings.plot.assign).filter((pair) => !pair.startsWith(own));
      set(studio, { pens, assign: [...others, `${own}=${list.value}`] });
    });
    return list;
  };
  return pens.map((pen, index) => {
    const ink = Object.assign(make("input"), {
      type: "color",
      value: pen,
      ariaLabel: `Ink of pen ${String(index + 1)}`,
    });
    onChange(ink, () => {
      if (pens.includes(ink.value)) {
        ink.value = pen;
        studio.tell("Another pen has that ink already.");
      } else {
        // Each colour that is shown keeps its pen, whichever would now look nearer.
        const assign = shown
          .filter(([colour, own]) => colour !== own || own === pen)
          .map(([colour, own]) => `${colour}=${own === pen ? ink.value : own}`);
        set(studio, { pens: pens.with(index, ink.value), assign });
      }
    });
    const row = Object.assign(make("div", String(index + 1), "pen"), {
      role: "group",
      ariaLabel: `Pen ${String(index + 1)}`,
    });
    row.append(ink, swatches(shown.filter(([, own]) => own === pen).map(swatch)));
    return row;
  });
}

export function watchHatching(studio: Studio): void {
  const [kind, spacing] = [select("hatching"), input("hatch-spacing")];
  for (const field of [kind, spacing]) {
    onChange(field, () => {
      const gap = spacing.valueAsNumber || USUAL_SPACING;
      if (kind.value === "") set(studio, { hatch: undefined, zigzag: undefined });
      else set(studio, { hatch: kind.value === "crossed" ? `${String(gap)},45,135` : gap });
    });
  }
  studio.on("state", () => {
    const [gap = "", angle] = String(studio.work.settings.plot.hatch ?? "").split(",");
    setValue(kind, angle ? "crossed" : gap && "lines");
    setValue(spacing, gap);
    byId("hatch-rows").hidden = !gap;
  });
}

/** A switch for each layer, so that a plot can leave one out. */
export function watchLayers(studio: Studio): void {
  const list = byId("layer-list");
  const skipped = (): readonly string[] => listOf(studio.work.settings.plot.skip);
  const row = (name: string): HTMLElement => {
    const [label, box] = [
      make("label", "", "row"),
      Object.assign(make("input"), { type: "checkbox", value: name }),
    ];
    label.append(make("span", name, "clipped"), box);
    onChange(box, () => {
      studio.change(withSkip(studio.work, "plot", name, !box.checked));
    });
    return label;
  };
  studio.on("state", () => {
    const names = [...new Set([...(studio.result?.palette?.layers ?? []), ...skipped()])];
    names.sort(new Intl.Collator("en", { numeric: true }).compare);
    byId("layers").hidden = studio.display.view !== "plot" || (names.length < 2 && skipped().length === 0);
    rebuild(list, names, () => names.map(row));
    for (const box of list.querySelectorAll("input")) box.checked = !skipped().includes(box.value);
  });
}
