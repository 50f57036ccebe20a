/** Files that are chosen, dropped or pasted, and the samples. */

import coaster from "../../../samples/coaster.svg?raw";
import leaf from "../../../samples/leaf.csv?raw";
import whale from "../../../samples/whale.svg?raw";
import { byId, element, onClick, takesText } from "./dom";
import { Lane } from "./lane";
import type { Settings } from "./protocol";
import { messageOf, type Studio } from "./studio";
import { BLANK, withSettings, withSource, type Source, type View, type Work } from "./work";

const SAMPLES: Record<string, { text: string; settings?: Settings }> = {
  "whale.svg": { text: whale, settings: { tolerance: 0.5 } },
  "leaf.csv": { text: leaf },
  "coaster.svg": { text: coaster },
};

/** The first bytes of PNG, JPEG, GIF, WebP, BMP, TIFF and PNM, read as Latin-1. */
const PICTURE = /^(.PNG|ÿØÿ|GIF8|RIFF|BM.{4}\0{4}|II[*+]\0|MM\0[*+]|P[1-7]\r?\n)/s;

/** Only chooses the defaults and the controls. The library tells formats apart for itself. */
async function kindOf(name: string, data: Blob): Promise<Source["kind"]> {
  const head = new TextDecoder("latin1").decode(await data.slice(0, 512).arrayBuffer());
  if (head.includes("%PDF-")) return "pdf";
  if (PICTURE.test(head) || /\.p[bgnp]m$/i.test(name)) return "picture";
  if (/\.svgz?$/i.test(name) || /^\W*<[?!a-z]/i.test(head.replace("ï»¿", ""))) return "svg";
  return /\.dxf$/i.test(name) || /^\s*0\s+SECTION|^AutoCAD Binary/m.test(head) ? "dxf" : "list";
}

export class Opener {
  readonly #studio: Studio;
  readonly #lane = new Lane();
  #pending = 0;

  constructor(studio: Studio) {
    this.#studio = studio;
    const chooser = element("chooser", HTMLInputElement);
    onClick("open", () => {
      chooser.click();
    });
    chooser.addEventListener("change", () => {
      this.#take(chooser.files);
      chooser.value = "";
    });
    onClick("new", () => {
      studio.look({ view: "smooth", tool: "draw" });
      studio.open(withSource(studio.work, undefined, BLANK.settings.smooth));
    });
    const samples = element("samples", HTMLSelectElement);
    samples.addEventListener("change", () => {
      studio.attempt(this.sample(samples.value));
      samples.value = "";
    });
    this.#watchDrops();
    this.#watchPastes();
  }

  async sample(name: string): Promise<void> {
    const sample = SAMPLES[name];
    if (sample) await this.#openDrawing(name, new Blob([sample.text]), sample.settings);
  }

  #watchDrops(): void {
    const cover = byId("drop");
    addEventListener("dragover", (event) => {
      event.preventDefault();
      cover.hidden = !event.dataTransfer?.types.includes("Files");
    });
    addEventListener("dragleave", (event) => {
      if (!event.relatedTarget) cover.hidden = true;
    });
    addEventListener("drop", (event) => {
      // Else the browser would leave the studio to show the file.
      event.preventDefault();
      cover.hidden = true;
      this.#take(event.dataTransfer?.files);
    });
  }

  #watchPastes(): void {
    addEventListener("paste", (event) => {
      if (takesText(event.target) || !event.clipboardData) return;
      const text = event.clipboardData.getData("text/plain");
      const { files } = event.clipboardData;
      // A spreadsheet offers its cells as a picture too, and a file manager offers a file's name as text.
      if (files.length > 0 && !/\d\s+-?[\d.]/.test(text.replace(files[0]?.name ?? "", ""))) this.#take(files);
      else if (text.trim()) this.#studio.attempt(this.#openText(text));
    });
  }

  async #openText(text: string): Promise<void> {
    const data = new Blob([text]);
    const kind = await kindOf("", data);
    await this.#openDrawing(`pasted.${kind === "list" ? "txt" : kind}`, data);
  }

  /** Fonts and profiles may come with a drawing. Of several drawings, the first is opened. */
  #take(list: FileList | null | undefined): void {
    const files = Array.from(list ?? []);
    const isAid = (file: File): boolean => /\.(ttf|otf|ttc|toml)$/i.test(file.name);
    const [drawing, ...others] = files.filter((file) => !isAid(file));
    const open = async (): Promise<void> => {
      for (const file of files.filter(isAid)) await this.#addAid(file);
      if (!drawing) return;
      // A copy stays readable when the file on disk changes.
      const opened = await this.#openDrawing(drawing.name, new Blob([await drawing.arrayBuffer()]));
      if (opened && others.length > 0)
        this.#studio.tell(`One drawing opens at a time; this is ${drawing.name}.`);
    };
    this.#studio.attempt(open());
  }

  async #addAid(file: File): Promise<void> {
    const studio = this.#studio;
    if (!/\.toml$/i.test(file.name)) {
      const font = new Blob([await file.arrayBuffer()]);
      studio.change({ ...studio.work, fonts: [...studio.work.fonts, font] });
      studio.tell(`Text can now be drawn in ${file.name}.`);
      return;
    }
    const profile = { name: file.name, text: await file.text() };
    const order = { name: "", settings: { machine: profile.text } };
    try {
      await this.#lane.run("show", { order }, { input: new Blob([leaf]) });
    } catch (error) {
      throw new Error(`${file.name}: ${messageOf(error)}`, { cause: error });
    }
    const { view } = studio.display;
    // A profile that this one replaces can no longer be chosen.
    const follow = (work: Work, job: View): Work =>
      job === view || work.settings[job].machine === (studio.work.profile?.name ?? null)
        ? withSettings(work, job, { machine: file.name })
        : work;
    studio.change(follow(follow({ ...studio.work, profile }, "plot"), "cut"));
    studio.tell(`${file.name} is now among the machines of Plot and Cut.`);
  }

  /** Tries the file first, so that a bad one leaves the present work alone. */
  async #openDrawing(name: string, data: Blob, settings?: Settings): Promise<boolean> {
    const studio = this.#studio;
    const work = withSource(studio.work, { name, data, kind: await kindOf(name, data) }, settings);
    this.#showPending(1);
    try {
      const shown = await studio.compute(this.#lane, work, "smooth");
      if (shown) studio.open(work, studio.display.view === "smooth" ? shown : undefined);
      return shown !== undefined;
    } finally {
      this.#showPending(-1);
    }
  }

  #showPending(change: number): void {
    this.#pending += change;
    document.body.classList.toggle("opening", this.#pending > 0);
  }
}
