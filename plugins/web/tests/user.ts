/** Works the studio as its user does. Every test fails on a page error or a request to anywhere else. */

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { test as plain, expect, type Locator, type Page } from "@playwright/test";

import { convert, type Segment } from "../package/node.js";
import { Camera } from "../studio/camera";
import type { Box, Node, XY } from "../studio/protocol";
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
  #input: File | undefined;

  constructor(page: Page) {
    this.page = page;
    this.counts = page.locator("#counts");
    this.notice = page.getByRole("alert");
  }

  async settle(): Promise<void> {
    await expect(this.page.locator("body:not(.opening) main[aria-busy=false]")).toBeVisible();
  }

  async choose(name: string, content: string | Buffer = sample(name)): Promise<void> {
    this.#input = { name, data: Buffer.from(content) };
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press("Open…")]);
    await chooser.setFiles({ name, mimeType: "application/octet-stream", buffer: this.#input.data });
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
    return this.page.getByRole("slider", { name });
  }

  /** Types into a number field of the present view. */
  async enter(name: string, value: string): Promise<void> {
    const field = this.page.getByRole("spinbutton", { name });
    await field.fill(value);
    await field.blur();
    await this.settle();
  }

  async pick(name: string, label: string): Promise<void> {
    await this.page.getByRole("combobox", { name }).selectOption({ label });
    await this.settle();
  }

  async cubics(): Promise<number> {
    await this.settle();
    return Number(/([\d,]+) cubic/.exec(await this.counts.innerText())?.[1]?.replace(",", ""));
  }

  /** Where a place is on the page, while the canvas frames `bounds`. */
  async pixel(place: XY, bounds = SQUARE_BOUNDS): Promise<XY> {
    const { x = 0, y = 0, width = 1, height = 1 } = (await this.page.locator("canvas").boundingBox()) ?? {};
    const camera = Object.assign(new Camera(), { width, height });
    camera.fit(bounds);
    const [right, down] = camera.toScreen(...place);
    return [x + right, y + down];
  }

  async drag(from: XY, to: XY): Promise<void> {
    const { mouse } = this.page;
    await mouse.move(...(await this.pixel(from)));
    await mouse.down();
    await mouse.move(...(await this.pixel(to)), { steps: 6 });
    await mouse.up();
  }

  /** The canvas, once it shows the present work. */
  async picture(): Promise<string> {
    await this.settle();
    return this.page.locator("canvas").evaluate(async (canvas: HTMLCanvasElement) => {
      await new Promise(requestAnimationFrame);
      return canvas.toDataURL();
    });
  }

  async download(button: string | RegExp = "Download"): Promise<File> {
    await this.settle();
    const click = this.page.getByRole("button", { name: button }).click();
    const [download] = await Promise.all([this.page.waitForEvent("download"), click]);
    const data = readFileSync(await download.path());
    // Two empty files would agree.
    expect(data.length).toBeGreaterThan(0);
    return { name: download.suggestedFilename(), data };
  }

  /** The cubics of each path of the download. */
  async curves(): Promise<Segment[][]> {
    const { bytes } = convert((await this.download()).data, { to: "json", curve: "linear" });
    const { paths } = JSON.parse(new TextDecoder().decode(bytes)) as { paths: { segments: Segment[] }[] };
    expect(paths.length).toBeGreaterThan(0);
    return paths.map(({ segments }) => segments);
  }

  /** The first path's points, once it has been edited. */
  async points(): Promise<Node[]> {
    const { paths } = JSON.parse((await this.download(/^Save /)).data.toString()) as {
      paths: { points: Node[] }[];
    };
    return paths[0]?.points ?? [];
  }

  /** Runs the command line that is shown, and returns the download, which has to be the same file. */
  async downloadAsByCommand(...others: File[]): Promise<File> {
    const download = await this.download();
    const isOwn = await this.page.locator("#save-input").isVisible();
    const input = isOwn ? await this.download(/^Save /) : this.#input;
    const folder = test.info().outputPath(crypto.randomUUID());
    mkdirSync(folder);
    for (const file of [...others, input]) if (file) writeFileSync(join(folder, file.name), file.data);
    typeInShell(await this.page.locator("#command").innerText(), folder);
    expect(download.data.toString()).toBe(readFileSync(join(folder, download.name), "utf8"));
    return download;
  }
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
    await expect(user.counts).toContainText("cubics out");
    await use(user);
    expect(faults).toEqual([]);
  },
});
