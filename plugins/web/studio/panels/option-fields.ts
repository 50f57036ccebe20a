/** Fields that each set one option: the page names it in `data-option`, within its view's `data-settings`. */

import type { Stage } from "../canvas/stage";
import { all, byId, onChange, rebuild, setValue } from "../dom";
import { ownProfile, USUAL_MACHINES } from "../state/order";
import type { Studio } from "../state/studio";
import { withSettings, type View } from "../state/work";
import type { Machine, Settings } from "../workers/protocol";

type Field = HTMLInputElement | HTMLSelectElement;

/** Options after which the drawing is somewhere else. */
export const MOVING = ["fit", "origin", "page", "paper", "y-down", "units", "dpi", "rotate"];

/** Millimetres kept free when a drawing is fitted to paper, since no pen reaches a sheet's edge. */
export const MARGIN = 15;

const isSwitch = (field: Field): field is HTMLInputElement & { type: "checkbox" } =>
  field.type === "checkbox";

export const viewOf = (field: HTMLElement): View =>
  field.closest<HTMLElement>("[data-settings]")?.dataset.settings as View;

/** A field as the page opens it stands for the command's default, and sets nothing. */
function valueOf(field: Field, takesZero: boolean): Settings[string] {
  if (isSwitch(field))
    return field.checked === field.defaultChecked ? undefined : (field.dataset.value ?? field.checked);
  if (field.type !== "number" || field.value === "") return field.value || undefined;
  return Number(field.value) || (takesZero ? 0 : undefined);
}

export function watchOptionFields(studio: Studio, stage: Stage): void {
  for (const field of all<Field>("[data-option]")) {
    const [name, view] = [field.dataset.option ?? "", viewOf(field)];
    // With `data-real`, it shows the machine's own value until it is given another.
    const isReal = field.dataset.real !== undefined;
    onChange(field, () => {
      const value = valueOf(field, isReal && ownProfile(studio.work, view) !== undefined);
      const others = {
        fit: { margin: value && MARGIN },
        paper: { scale: undefined, dpi: undefined, region: undefined },
      };
      const work = withSettings(studio.work, view, {
        [name]: value,
        ...(others as Record<string, Settings>)[name],
      });
      studio.change(work);
      if (MOVING.includes(name)) stage.fit();
    });
    if (name === "threshold") continue;
    studio.on("state", () => {
      const real = isReal ? studio.result?.machine?.[name as "feed" | "kerf" | "tabs"] : undefined;
      const value = studio.work.settings[view][name] ?? real;
      if (isSwitch(field)) field.checked = value === undefined ? field.defaultChecked : Boolean(value);
      else setValue(field, String(value ?? ""));
    });
  }
  studio.on("state", () => (byId("margin-row").hidden = studio.work.settings.plot.fit === undefined));
}

/** Lists the library's machines, and the user's own. To be called before `watchOptionFields`. */
export function listMachines(studio: Studio): void {
  let machines: Machine[] = [];
  studio.on("state", () => {
    const own = studio.work.profile?.name;
    for (const select of all<HTMLSelectElement>("[data-option=machine]")) {
      const view = viewOf(select) as "plot" | "cut";
      const usual = USUAL_MACHINES[view];
      const fitting = machines.filter(({ cuts }) => cuts === (view === "cut")).map(({ name }) => name);
      const names = own === undefined ? fitting : [...fitting, own];
      rebuild(select, names, () => names.map((name) => new Option(name, name === usual ? "" : name)));
      const chosen = studio.work.settings[view].machine ?? usual;
      byId(`${view}-machine-note`).textContent =
        machines.find(({ name }) => name === chosen)?.description ?? "Your own profile";
    }
  });
  const load = async (): Promise<void> => {
    machines = (await studio.lane.run("machines", null))?.reply ?? [];
    studio.emit("state");
  };
  studio.attempt(load());
}
