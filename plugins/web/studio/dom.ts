/** Small aids for the page. Users' text only ever enters it as `textContent`. */

export function element<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no #${id}`);
  return found;
}

export const byId = (id: string): HTMLElement => element(id, HTMLElement);

export function all<T extends HTMLElement = HTMLElement>(selector: string): T[] {
  return Array.from(document.querySelectorAll<T>(selector));
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  text = "",
  className = "",
): HTMLElementTagNameMap[K] {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function onClick(id: string, action: () => void): void {
  byId(id).addEventListener("click", action);
}

export const input = (id: string): HTMLInputElement => element(id, HTMLInputElement);
export const select = (id: string): HTMLSelectElement => element(id, HTMLSelectElement);

export function button(label: string, action: () => void, className = ""): HTMLButtonElement {
  const made = make("button", label, className);
  made.addEventListener("click", action);
  return made;
}

/** Acts on a field's value once the user has finished it, if it is valid. If not, the field shows again what is in force. */
export function onChange(field: HTMLInputElement | HTMLSelectElement, action: () => void): void {
  field.addEventListener("change", () => {
    if (field.validity.valid) {
      action();
      return;
    }
    field.dispatchEvent(new CustomEvent("refused", { bubbles: true, detail: field.validationMessage }));
    field.value = field.dataset.shown ?? "";
  });
}

const builtFor = new WeakMap<HTMLElement, string>();

/** Builds an element's children only if `content` has changed, since that takes the focus and a click under way. */
export function rebuild(parent: HTMLElement, content: unknown, build: () => (Node | string)[]): void {
  const key = JSON.stringify(content);
  if (key !== builtFor.get(parent)) parent.replaceChildren(...build());
  builtFor.set(parent, key);
}

export function showSlider(id: string, position: number, text: string): void {
  const slider = input(id);
  slider.value = String(position);
  slider.setAttribute("aria-valuetext", text);
  slider.style.setProperty("--filled", String(Number(slider.value) / Number(slider.max)));
}

export function coloured<T extends HTMLElement>(part: T, colour: string | undefined): T {
  part.style.setProperty("--colour", colour ?? null);
  return part;
}

/** Leaves alone a field in which the user is typing. */
export function setValue(field: HTMLInputElement | HTMLSelectElement, value: string): void {
  const isMissing =
    field instanceof HTMLSelectElement && ![...field.options].some((option) => option.value === value);
  // A cure may set what the list does not offer.
  if (isMissing && value) field.add(new Option(value));
  field.dataset.shown = value;
  if (field.dataset.typing === undefined) field.value = value;
}

/** Whether keys and pasted text belong to a field. */
export function takesText(target: EventTarget | null): boolean {
  return target instanceof HTMLInputElement && ["text", "number"].includes(target.type);
}

export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
