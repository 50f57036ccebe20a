/** Works the studio as its user does. Every test fails on a page error or a request to anywhere else. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { test as plain, expect, type Locator, type Page } from "@playwright/test";
import { unzipSync } from "fflate";

import { convert, type Segment } from "../package/node.js";
import { Camera } from "../studio/canvas/camera";
import type { Box, Point, XY } from "../studio/workers/protocol";
import { sample, typeInShell } from "./command";

export interface File {
  name: string;
  data: Buffer;
}

/** A square of points, so that its curve bulges evenly. The outer dots fix the bounds. */
export const SQUARE = "x,y\n30,30\n70,30\n70,70\n30,70\n30,30\n\n0,0\n100,0\n\n0,100\n100,100\n";
export const SQUARE_BOUNDS: Box = [0, 0, 100, 100];

export class User {
  readonly page: Page;
  readonly counts: Locator;
  readonly notice: Locator;
  readonly warnings: Locator;
  /** What the canvas frames. */
  frame = SQUARE_BOUNDS;

  constructor(page: Page) {
    this.page = page;
    this.counts = page.locator("#counts");
    this.warnings = page.getByRole("region", { name: "Warnings" });
    this.notice = page.getByRole("alert");
  }

  /** Waits for the result, and for the canvas to show it. */
  async settle(): Promise<void> {
    await expect(
      this.page.locator("body:not(.opening) main[aria-busy=false] canvas[aria-busy=false]"),
    ).toBeVisible();
  }

  async choose(name: string, content: string | Buffer = sample(name), ...others: File[]): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press("Open…")]);
    const files = [{ name, data: Buffer.from(content) }, ...others];
    await chooser.setFiles(
      files.map(({ name, data }) => ({ name, mimeType: "application/octet-stream", buffer: data })),
    );
  }

  async open(name: string, content?: string | Buffer): Promise<void> {
    await this.choose(name, content);
    await expect(this.page).toHaveTitle(`${name} – fairline studio`);
    await this.settle();
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.settle();
  }

  slider(name: string): Locator {
    return this.page.getByRole("slider", { name, exact: true });
  }

  /** Types into a number field of the present view. */
  async enter(name: string, value: string, within: Locator | Page = this.page): Promise<void> {
    const field = within.getByRole("spinbutton", { name });
    await field.fill(value);
    await field.blur();
    await this.settle();
  }

  async pick(name: string, label: string, within: Locator | Page = this.page): Promise<void> {
    await within.getByRole("combobox", { name, exact: true }).selectOption({ label });
    await this.settle();
  }

  async unfold(name: string): Promise<void> {
    const summary = this.page.locator("details:not([open]) > summary", { hasText: name });
    if (await summary.isVisible()) await summary.click();
  }

  async nodes(): Promise<number> {
    await this.settle();
    return Number(/([\d,]+) node/.exec(await this.counts.innerText())?.[1]?.replace(",", ""));
  }

  /** Where a place is on the page. */
  async pixel(place: XY): Promise<XY> {
    const { x = 0, y = 0, width = 1, height = 1 } = (await this.page.locator("canvas").boundingBox()) ?? {};
    const camera = Object.assign(new Camera(), { width, height });
    camera.fit(this.frame);
    const [right, down] = camera.toScreen(...place);
    return [x + right, y + down];
  }

  async click(place: XY, key?: "Shift"): Promise<void> {
    if (key) await this.page.keyboard.down(key);
    await this.page.mouse.click(...(await this.pixel(place)));
    if (key) await this.page.keyboard.up(key);
  }

  async drag(from: XY, to: XY): Promise<void> {
    const { mouse } = this.page;
    await mouse.move(...(await this.pixel(from)));
    await mouse.down();
    await mouse.move(...(await this.pixel(to)), { steps: 6 });
    await mouse.up();
  }

  async picture(): Promise<string> {
    await this.settle();
    return this.page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  }

  /** The canvas's red, green, blue and opacity at a place. */
  async colourAt(place: XY): Promise<number[]> {
    await this.settle();
    return this.page.locator("canvas").evaluate(
      (canvas: HTMLCanvasElement, [x, y]) => {
        const { left, top } = canvas.getBoundingClientRect();
        return [...(canvas.getContext("2d")?.getImageData(x - left, y - top, 1, 1).data ?? [])];
      },
      await this.pixel(place),
    );
  }

  async download(button = "Download"): Promise<File> {
    await this.settle();
    const click = this.page.getByRole("button", { name: button, exact: true }).click();
    const [download] = await Promise.all([this.page.waitForEvent("download"), click]);
    const data = readFileSync(await download.path());
    // Two empty files would agree.
    expect(data.length).toBeGreaterThan(0);
    return { name: download.suggestedFilename(), data };
  }

  /** The cubics of each path of the download. */
  async curves(): Promise<Segment[][]> {
    return curvesOf((await this.download()).data);
  }

  /** The files that are offered beside the command line. */
  async offered(): Promise<File[]> {
    await this.settle();
    await this.unfold("Command line");
    const files = [];
    for (const name of await this.page.locator("#command-files button").allInnerTexts())
      files.push(await this.download(name));
    return files;
  }

  /** Those of the first edit. */
  async points(): Promise<Point[]> {
    const file = (await this.offered()).find(({ name }) => name.endsWith("-edits.json"));
    const { edits } = JSON.parse(file?.data.toString() ?? '{"edits":[]}') as { edits: { points: Point[] }[] };
    return edits[0]?.points ?? [];
  }

  /** Runs the command line that is shown on the files beside it, and returns the download, which has to be the same. */
  async downloadAsByCommand(): Promise<File> {
    const download = await this.download();
    const folder = test.info().outputPath(crypto.randomUUID());
    mkdirSync(folder);
    for (const file of await this.offered()) writeFileSync(join(folder, file.name), file.data);
    typeInShell(await this.page.locator("#command").innerText(), folder);
    for (const { name, data } of download.name.endsWith(".zip") ? unzipped(download) : [download])
      expect(data.toString()).toBe(readFileSync(join(folder, name), "utf8"));
    return download;
  }
}

export function curvesOf(file: Buffer): Segment[][] {
  const { bytes } = convert(file, { to: "json", curve: "linear" });
  const { paths } = JSON.parse(new TextDecoder().decode(bytes)) as { paths: { segments: Segment[] }[] };
  expect(paths.length).toBeGreaterThan(0);
  return paths.map(({ segments }) => segments);
}

export function unzipped({ data }: File): File[] {
  return Object.entries(unzipSync(data)).map(([name, bytes]) => ({ name, data: Buffer.from(bytes) }));
}

/** Degrees by which a curve turns where one cubic meets the next. */
export function turn([, , before, joint]: Segment, [, after]: Segment): number {
  const angle =
    Math.atan2(after[1] - joint[1], after[0] - joint[0]) -
    Math.atan2(joint[1] - before[1], joint[0] - before[0]);
  return (Math.acos(Math.cos(angle)) * 180) / Math.PI;
}

export const test = plain.extend<{ user: User }>({
  user: async ({ page, baseURL: address }, use) => {
    const baseURL = address ?? "";
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.context().on("request", (request) => {
      const isOwn = request.method() === "GET" && /^(assets\/.*)?$/.test(request.url().replace(baseURL, ""));
      if (!isOwn && !request.url().startsWith("blob:")) faults.push(request.url());
    });
    const user = new User(page);
    await page.goto(baseURL);
    await expect(user.counts).toContainText("nodes");
    await user.settle();
    await use(user);
    expect(faults).toEqual([]);
  },
});
