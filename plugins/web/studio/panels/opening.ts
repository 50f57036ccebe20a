/** Files that are chosen, dropped or pasted, the samples, and earlier work. */

import coaster from "../../../../samples/coaster.svg?url";
import leaf from "../../../../samples/leaf.csv?url";
import lighthouse from "../../../../samples/lighthouse.svg?url";
import logo from "../../../../samples/logo.png?url";
import photo from "../../../../samples/photo.jpg?url";
import whale from "../../../../samples/whale.svg?url";
import { byId, input, onClick, rebuild, select, takesText } from "../dom";
import { editsIn, type Edit } from "../state/edits";
import { fontName } from "../state/order";
import type { Button, Studio } from "../state/studio";
import {
  A4_LANDSCAPE,
  emptyPage,
  withSettings,
  withSource,
  type Source,
  type View,
  type Work,
} from "../state/work";
import { remarkOf, type Box, type Settings } from "../workers/protocol";
import { isOfReading, labelOf, settingsOf } from "./cures";

const SAMPLES: Record<string, { address: string; settings?: Settings }> = {
  "whale.svg": { address: whale, settings: { tolerance: 0.5 } },
  "leaf.csv": { address: leaf },
  "photo.jpg": { address: photo },
  "logo.png": { address: logo },
  "lighthouse.svg": { address: lighthouse },
  "coaster.svg": { address: coaster },
};

/** The options that a profile's own values would give way to. */
const SETUP_OPTIONS = ["bed", "kerf", "tabs", "feed", "power", "passes"];

/** A canvas gets an upright page from this ratio of its sides, since tools take some of its height. */
const TALL = 1.25;

/** The first bytes of PNG, JPEG, GIF, WebP, BMP, TIFF and PNM, read as Latin-1. */
const PICTURE = /^(.PNG|ÿØÿ|GIF8|RIFF|BM.{4}\0{4}|II[*+]\0|MM\0[*+]|P[1-7]\r?\n)/s;

/** Only chooses the defaults and the controls. The library tells formats apart for itself. */
async function sourceOf(name: string, data: Blob): Promise<Source> {
  const head = new TextDecoder("latin1").decode(await data.slice(0, 512).arrayBuffer());
  const page = /^\{"units":"mm","page":\[0,0,([\d.]+),([\d.]+)\],"paths":\[\]\}\s*$/.exec(head);
  if (page) return { ...emptyPage([0, 0, Number(page[1]), Number(page[2])]), name };
  return { name, data, kind: kindOf(name, head) };
}

function kindOf(name: string, head: string): Source["kind"] {
  if (head.includes("%PDF-")) return "pdf";
  if (PICTURE.test(head) || /\.p[bgnp]m$/i.test(name)) return "picture";
  if (/\.svgz?$/i.test(name) || /^\W*<[?!a-z]/i.test(head.replace("ï»¿", ""))) return "svg";
  return /\.dxf$/i.test(name) || /^\s*0\s+SECTION|^AutoCAD Binary/m.test(head) ? "dxf" : "list";
}

export class Opener {
  readonly #studio: Studio;
  #pending = 0;

  constructor(studio: Studio) {
    this.#studio = studio;
    const chooser = input("chooser");
    onClick("open", () => {
      chooser.click();
    });
    chooser.addEventListener("change", () => {
      this.#take(chooser.files);
      chooser.value = "";
    });
    onClick("new", () => {
      const { work } = studio;
      const { clientWidth, clientHeight } = byId("stage");
      const isTall = clientHeight > TALL * clientWidth;
      const page: Box = work.source.page ?? (isTall ? [0, 0, 210, 297] : A4_LANDSCAPE);
      studio.look({ view: "smooth", tool: "draw" });
      studio.attempt(this.#open(withSource(work, emptyPage(page))));
    });
    for (const [list, open] of [
      [select("samples"), this.sample.bind(this)],
      [select("earlier"), this.#resume.bind(this)],
    ] as const) {
      list.addEventListener("change", () => {
        studio.attempt(open(list.value));
        list.value = "";
      });
    }
    studio.on("shelf", this.#listEarlier.bind(this));
    addEventListener("focus", this.#listEarlier.bind(this));
    this.#watchDrops();
    this.#watchPastes();
  }

  async sample(name: string): Promise<void> {
    const sample = SAMPLES[name];
    if (!sample) return;
    const load = async (): Promise<Source> => {
      const response = await fetch(sample.address);
      if (!response.ok) throw new Error(`The sample could not be loaded: ${response.statusText}`);
      return sourceOf(name, new Blob([await response.arrayBuffer()]));
    };
    await this.#whilePending(load().then((source) => this.#openDrawing(source, sample.settings)));
  }

  async #resume(key: string): Promise<void> {
    this.#studio.resume(await this.#studio.shelf.switchTo(key));
  }

  #listEarlier(): void {
    const list = async (): Promise<void> => {
      const earlier = (await this.#studio.shelf.earlier()).map(({ key, session }): [string, string] => {
        const time = new Date(session.savedAt).toLocaleString(undefined, {
          dateStyle: "medium",
          timeStyle: "short",
        });
        return [`${session.timeline.present.source.name}, ${time}`, key];
      });
      byId("earlier").hidden = earlier.length === 0;
      const heading = (): HTMLElement => Object.assign(new Option("Recent", ""), { hidden: true });
      rebuild(byId("earlier"), earlier, () => [heading(), ...earlier.map((entry) => new Option(...entry))]);
      select("earlier").value = "";
    };
    // Saving has already said so if there is no storage.
    list().catch(() => undefined);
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
    const source = await sourceOf("", data);
    await this.#openDrawing({ ...source, name: `pasted.${source.kind === "list" ? "txt" : source.kind}` });
  }

  /** Fonts, profiles and edits may come with a drawing. Of several drawings, the first is opened. */
  #take(list: FileList | null | undefined): void {
    const studio = this.#studio;
    const open = async (files: File[]): Promise<void> => {
      const drawings: File[] = [];
      let edits: Edit[] | undefined;
      for (const file of files) {
        const own = /\.json$/i.test(file.name) ? editsIn(await file.text()) : undefined;
        if (own) edits = own;
        else if (/\.(ttf|otf|ttc)$/i.test(file.name)) await this.#addFont(file);
        else if (/\.toml$/i.test(file.name)) await this.#addProfile(file);
        else drawings.push(file);
      }
      const [drawing, other] = drawings;
      if (!drawing) {
        if (edits) await this.#open({ ...studio.work, edits });
        return;
      }
      // A copy stays readable when the file on disk changes.
      const source = await sourceOf(drawing.name, new Blob([await drawing.arrayBuffer()]));
      if ((await this.#openDrawing(source, {}, edits)) && other)
        studio.tell(`One drawing opens at a time; this is ${drawing.name}.`);
    };
    studio.attempt(this.#whilePending(open(Array.from(list ?? []))));
  }

  async #addFont(file: File): Promise<void> {
    const [studio, font] = [this.#studio, new File([await file.arrayBuffer()], file.name)];
    studio.change({
      ...studio.work,
      fonts: [...studio.work.fonts.filter((old, index) => fontName(old, index) !== file.name), font],
    });
    studio.tell(`Text can now be drawn in ${file.name}.`);
  }

  async #addProfile(file: File): Promise<void> {
    const studio = this.#studio;
    const profile = { name: file.name, text: await file.text() };
    try {
      await studio.lane.run("check", { machine: profile.text });
    } catch (error) {
      throw new Error(`${file.name}: ${remarkOf(error).text}`, { cause: error });
    }
    const { view } = studio.display;
    const unset = Object.fromEntries(SETUP_OPTIONS.map((name) => [name, undefined]));
    // A profile that this one replaces can no longer be chosen.
    const follow = (work: Work, job: View): Work =>
      job === view || work.settings[job].machine === (studio.work.profile?.name ?? null)
        ? withSettings(job === "cut" ? { ...work, setup: { rows: {} } } : work, job, {
            ...unset,
            machine: file.name,
          })
        : work;
    studio.change(follow(follow({ ...studio.work, profile }, "plot"), "cut"));
    studio.tell(`${file.name} is now among the machines of Plot and Cut.`);
  }

  /** A file that cannot be read gets buttons that try it in the ways that its error advises. */
  async #openDrawing(source: Source, settings: Settings = {}, edits: Edit[] = []): Promise<boolean> {
    const studio = this.#studio;
    try {
      return await this.#open({ ...withSource(studio.work, source, settings), edits });
    } catch (error) {
      const { text, cures } = remarkOf(error);
      const retry = (changes: Settings): Button[] =>
        Object.entries(changes).map(([option, value]) => ({
          label: labelOf(option, value),
          run: (): void => {
            studio.attempt(this.#openDrawing(source, { ...settings, ...changes }, edits));
          },
        }));
      studio.tell(
        `${source.name}: ${text}`,
        true,
        cures.filter(isOfReading).flatMap(settingsOf).flatMap(retry),
      );
      return false;
    }
  }

  /** Tries the work first, so that a bad file leaves the present work alone. */
  async #open(work: Work): Promise<boolean> {
    const studio = this.#studio;
    const result = await this.#whilePending(studio.compute(work, "opening", "smooth"));
    if (!result) return false;
    studio.open(result);
    // A click on a file that has just been opened should not draw on it.
    const { tool } = studio.display;
    if (work.source.kind !== "page" && (tool === "draw" || tool === "crop")) studio.look({ tool: "pan" });
    return true;
  }

  async #whilePending<T>(task: Promise<T>): Promise<T> {
    document.body.classList.toggle("opening", ++this.#pending > 0);
    try {
      return await task;
    } finally {
      document.body.classList.toggle("opening", --this.#pending > 0);
    }
  }
}
