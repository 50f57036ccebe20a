/** Opening files, shaping their curves and saving them. */

import { expect, type Page } from "@playwright/test";

import { convert, type Segment } from "../package/node.js";
import { sample } from "./command";
import { SQUARE, test } from "./user";

async function handOver(page: Page, type: "drop" | "paste", text: string, name?: string): Promise<void> {
  await page.evaluate(
    ({ type, text, name }) => {
      const data = new DataTransfer();
      if (name) data.items.add(new File([text], name));
      else data.setData("text/plain", text);
      const init = { dataTransfer: data, clipboardData: data, bubbles: true, cancelable: true };
      document.body.dispatchEvent(
        type === "drop" ? new DragEvent(type, init) : new ClipboardEvent(type, init),
      );
    },
    { type, text, name },
  );
}

test("it opens on a sample, which Tolerance reshapes while it is held", async ({ user, page }) => {
  await expect(user.counts).toHaveText(/^8 paths, \d+ → \d+ nodes$/);
  const before = await user.nodes();
  const { x = 0, y = 0, height = 0 } = (await user.slider("Tolerance").boundingBox()) ?? {};
  await user.slider("Tolerance").hover();
  await page.mouse.down();
  await page.mouse.move(x + 40, y + height / 2, { steps: 20 });
  await expect.poll(() => user.nodes()).toBeGreaterThan(2 * before);
  await page.mouse.up();
  await user.press("Undo");
  expect(await user.nodes()).toBe(before);
});

test("the newest setting wins", async ({ user }) => {
  await user.open("whale.svg");
  await user.slider("Tolerance").evaluate((slider: HTMLInputElement) => {
    for (const position of [5, 80, 10, 70, 50]) {
      slider.value = String(position);
      slider.dispatchEvent(new Event("input"));
    }
  });
  const { name, data } = await user.downloadAsByCommand();
  expect(name).toBe("whale-smooth.svg");
  expect(data).toEqual(Buffer.from(convert(sample("whale.svg"), { tolerance: 0.64 }).bytes));
});

test("tension, corners and closing reshape the curve", async ({ user }) => {
  await user.open("hook.csv", "0,0\n40,0\n40,40\n0,40\n");
  const bulge = async (): Promise<number> => {
    const xs = (await user.curves()).flat(2).map(([x]) => x);
    return Math.max(...xs) - Math.min(...xs) - 40;
  };
  const slack = await bulge();
  await user.slider("Tension").fill("0.6");
  expect(await bulge()).toBeLessThan(0.8 * slack);
  await user.unfold("More");
  await user.pick("Closing", "Close all");
  expect((await user.curves())[0]).toHaveLength(4);
  await user.pick("Corners", "Over 60°");
  expect(await bulge()).toBeCloseTo(0);
  await user.downloadAsByCommand();
});

test("counts compare nodes with nodes, whatever else the file holds", async ({ user }) => {
  await user.open("lighthouse.svg");
  const drawn = await user.nodes();
  await user.enter("Exact distance", "0.5");
  await expect(user.counts).toHaveText(new RegExp(`paths, ${String(drawn)}( → \\d+)? nodes$`));
  const nodesOf = (path: Segment[]): number =>
    path.length + Number(String(path[0]?.[0]) !== String(path.at(-1)?.[3]));
  await user.open("whale.svg");
  await user.enter("Exact distance", "0.5");
  expect(await user.nodes()).toBe((await user.curves()).map(nodesOf).reduce((sum, count) => sum + count));
});

test("each sample opens, and a trace shows in the dark theme", async ({ user, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  for (const name of ["Logo", "Coloured drawing", "Point list", "Coaster to cut", "Photo"]) {
    await user.pick("Samples", name);
    await user.downloadAsByCommand();
  }
  await expect(page).toHaveTitle(/^photo.jpg/);
  await user.unfold("More");
  await page.getByLabel("Show original").uncheck();
  await user.settle();
  const [dark, light] = await page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { data = [] } = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height) ?? {};
    const greens = [...data].filter((_, at) => at % 4 === 1 && data[at + 2] === 255);
    return [greens.filter((green) => green < 110).length, greens.filter((green) => green > 240).length];
  });
  expect(dark).toBeGreaterThan(1000);
  expect(light).toBeGreaterThan(10 * dark);
});

test("each format is what the command line gives, whatever the file's name", async ({ user }) => {
  await user.open("-my leaf's $HOME.csv", sample("leaf.csv"));
  await user.enter("Width", "50");
  await expect(user.page.locator("#size")).toHaveText(/^50 × /);
  for (const [format, mark] of Object.entries({ SVG: "<svg", DXF: "SPLINE", "G-code": "G21", HPGL: "IN;" })) {
    await user.pick("Format", format);
    expect((await user.downloadAsByCommand()).data.toString()).toContain(mark);
  }
});

test("files are dropped, and text is pasted", async ({ user, page }) => {
  await handOver(page, "drop", SQUARE, "square.csv");
  await expect(user.counts).toHaveText("3 paths, 8 nodes");
  await handOver(page, "paste", "0\t0\n10\t20\n30\t5\n");
  await expect(user.counts).toHaveText("1 path, 3 nodes");
  await user.downloadAsByCommand();
  await handOver(page, "paste", sample("coaster.svg").toString());
  await expect(page.locator("#size")).toHaveText("79.68 × 92 mm");
});

test("the original, the handles and the comb come and go", async ({ user, page }) => {
  const plain = await user.picture();
  await user.unfold("More");
  for (const name of ["Show original", "Show handles", "Show curvature comb"]) {
    await page.getByLabel(name).click();
    await expect.poll(async () => (await user.picture()) === plain).toBe(false);
    await page.getByLabel(name).click();
    await expect.poll(async () => (await user.picture()) === plain).toBe(true);
  }
});

test("a bad file gets its message and leaves the work alone", async ({ user }) => {
  const before = await user.download();
  await user.choose("bad.csv", "0,0\n10,5\n20,oops\n");
  await expect(user.notice).toContainText(/bad\.csv.*oops.*line 3/);
  await user.choose("cut short.svg", sample("whale.svg").subarray(0, 900));
  await expect(user.notice).toContainText("cut short.svg");
  expect(await user.download()).toEqual(before);
  await expect(user.page.getByRole("button", { name: "Undo" })).toBeDisabled();
});

test("nothing in a file runs or loads", async ({ user, page }) => {
  const baseURL = page.url();
  const markup = "<img src=leak onerror=alert(1)>";
  const layer = (name: string): string =>
    `<g i:groupmode="layer" i:label="${name}"><path d="M5 5 20 9 ${String(name.length)} 40" stroke="red" fill="none" onclick="alert(2)"/></g>`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" xmlns:i="http://www.inkscape.org/namespaces/inkscape"
    width="50mm" height="50mm" viewBox="0 0 50 50" onload="alert(3)"><script>alert(4)</script>
    <style>@import url(${baseURL}leak.css);</style><image href="${baseURL}leak.png" width="9" height="9"/>
    ${layer(markup.replace("<", "&lt;"))}${layer("plain")}</svg>`;
  await user.open(`${markup}.svg`, svg);
  await user.press("Plot");
  await user.unfold("Layers");
  await expect(page.getByLabel(markup)).toBeChecked();
  await user.press("Cut");
  await expect(page.locator("#rows")).toContainText(markup);
  await expect(page.locator("img")).toHaveCount(0);
});

test("the theme follows the system until it is chosen", async ({ user, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await user.press("Light or dark");
  await page.reload();
  await expect(user.counts).toContainText("nodes");
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
});

test("the canvas shows fills and widths for an SVG, and lines for a DXF", async ({ user }) => {
  await user.open("coaster.svg");
  expect(await user.colourAt([50, 72])).toEqual([0x2a, 0x7d, 0xe1, 255]);
  await user.pick("Format", "DXF");
  expect(await user.colourAt([50, 72])).toEqual([255, 255, 255, 255]);
});
