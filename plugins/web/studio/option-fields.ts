/** Fields that each set one option: the page names it in `data-option`, within its view's `data-settings`. */

import { all, byId, make, setValue } from "./dom";
import { Lane } from "./lane";
import type { Machine, Settings } from "./protocol";
import type { Stage } from "./stage";
import type { Studio } from "./studio";
import { inputOf, withSettings, type View } from "./work";

type Field = HTMLInputElement | HTMLSelectElement;

/** Options after which the drawing is somewhere else. */
const MOVING = ["fit", "origin", "page", "paper", "y-down"];

/** Millimetres kept free when a drawing is fitted to paper, since no pen reaches a sheet's edge. */
const MARGIN = 15;

const isSwitch = (field: Field): field is HTMLInputElement & { type: "checkbox" } =>
  field.type === "checkbox";

/** A field as the page opens it stands for the command's default, and sets nothing. */
function valueOf(field: Field): Settings[string] {
  if (isSwitch(field))
    return field.checked === field.defaultChecked ? undefined : (field.dataset.value ?? field.checked);
  if (field.type === "number")
    return field.value === "" || field.value === "0" ? undefined : Number(field.value);
  return field.value || undefined;
}

export function watchOptionFields(studio: Studio, stage: Stage): void {
  for (const field of all<Field>("[data-option]")) {
    const name = field.dataset.option ?? "";
    const view = field.closest<HTMLElement>("[data-settings]")?.dataset.settings as View;
    field.addEventListener("change", () => {
      if (!field.reportValidity()) return;
      const value = valueOf(field);
      const margin = name === "fit" ? { margin: value && MARGIN } : {};
      const work = withSettings(studio.work, view, { [name]: value, ...margin });
      studio.change(name === "corners" ? { ...work, smoothing: true } : work);
      if (MOVING.includes(name)) stage.fit();
    });
    studio.on("state", () => {
      const value = studio.work.settings[view][name];
      if (isSwitch(field)) field.checked = value === undefined ? field.defaultChecked : Boolean(value);
      else setValue(field, String(value ?? ""));
    });
  }
  studio.on("state", () => {
    const kind = inputOf(studio.work)?.kind ?? "";
    for (const part of all("[data-kind]")) part.hidden = !part.dataset.kind?.split(" ").includes(kind);
    byId("margin-row").hidden = studio.work.settings.plot.fit === undefined;
  });
}

/** Lists the library's machines, and the user's own. To be called before `watchOptionFields`. */
export function listMachines(studio: Studio): void {
  let machines: Machine[] = [];
  let listed: string | undefined;
  const list = (): void => {
    const own = studio.work.profile?.name;
    const key = JSON.stringify([machines.length, own]);
    for (const select of all<HTMLSelectElement>("[data-option=machine]")) {
      const view = select.closest<HTMLElement>("[data-settings]")?.dataset.settings as View;
      const usual = select.dataset.usual;
      const fitting = machines.filter(({ cuts }) => cuts === (view === "cut")).map(({ name }) => name);
      if (key !== listed) {
        const names = own === undefined ? fitting : [...fitting, own];
        select.replaceChildren(...names.map((name) => new Option(name, name === usual ? "" : name)));
      }
      const chosen = studio.work.settings[view].machine ?? usual;
      byId(`${view}-machine-note`).textContent =
        machines.find(({ name }) => name === chosen)?.description ?? "Your own profile";
    }
    listed = key;
  };
  studio.on("state", list);
  const load = async (): Promise<void> => {
    machines = (await new Lane().run("machines", null))?.value ?? [];
    studio.emit("state");
  };
  studio.attempt(load());
}

/** A switch for each layer, so that one pen or one operation can be sent alone. */
export function listLayers(studio: Studio): void {
  const list = byId("layer-list");
  let listed = "";
  studio.on("state", () => {
    const { view } = studio.display;
    const skipped = (studio.work.settings[view].skip ?? []) as readonly string[];
    const drawn = studio.shown?.drawing.paths.flatMap(({ layer }) => layer ?? []) ?? [];
    const names = [...new Set([...drawn, ...skipped])].sort(
      new Intl.Collator("en", { numeric: true }).compare,
    );
    byId("layers").hidden = view === "smooth" || (names.length < 2 && skipped.length === 0);
    if (view === "smooth") return;
    if (JSON.stringify(names) !== listed) list.replaceChildren(...names.map(layerSwitch));
    listed = JSON.stringify(names);
    for (const box of list.querySelectorAll("input")) box.checked = !skipped.includes(box.value);
  });
  list.addEventListener("change", () => {
    const skip = Array.from(list.querySelectorAll("input")).flatMap((box) =>
      box.checked ? [] : [box.value],
    );
    studio.change(
      withSettings(studio.work, studio.display.view, { skip: skip.length > 0 ? skip : undefined }),
    );
  });
}

function layerSwitch(name: string): HTMLElement {
  const row = make("label", "", "row");
  row.append(make("span", name, "clipped"), Object.assign(make("input"), { type: "checkbox", value: name }));
  return row;
}
