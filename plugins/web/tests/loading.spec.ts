/** The packed package in a browser: bundled, as a module and as a plain script. */

import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { expect, type Download, type Page } from "@playwright/test";

import { sample } from "./command";
import { test, WEB } from "./project";
import { asFiles, VITE_6, VITE_8, type Serve } from "./servers";

/** Bundling p5.js is slow, so each version meets Vite in one way. */
const P5 = [
  ["p5.js 1", "p5-1", "bundled"],
  ["p5.js 2", "p5", "served"],
] as const;
const IMPORT_MAP = `<script type="importmap">{ "imports": {
  "fairline": "./node_modules/fairline/browser.js", "fairline/smooth": "./node_modules/fairline/smooth.js" } }</script>`;

const asModule = (code: string): string =>
  `<meta charset="utf-8"><body>${IMPORT_MAP}<script type="module">${code}</script>`;
const asScript = (address: string, code: string): string =>
  `<body><script src="${address}"></script><script>${code}</script>`;

async function expectDrawing(page: Page): Promise<void> {
  const darkPixels = (): Promise<number> =>
    page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
      const data = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      return data.filter((value, index) => index % 4 === 0 && value < 128 && data[index + 3]).length;
    });
  await expect.poll(darkPixels).toBeGreaterThan(5000);
}

/** Uses both functions at once, and then a PDF before and after `loadPdf`. */
const USE_ALL = `document.body.append(convert(smooth([[0, 0], [30, 40]])).stats.drawnLength, " mm; ");
  const file = Uint8Array.from(atob("${sample("tag.pdf").toString("base64")}"), (letter) => letter.charCodeAt(0));
  const layers = () => new TextDecoder().decode(convert(file).bytes).match(/(?<=label=")\\w+/g).join();
  try { layers(); } catch (error) { document.body.append(error.message); }
  loadPdf().then(() => document.body.append(" then ", layers()));`;
const USED_ALL = /^50 mm; .*await loadPdf\(\) first then cut,engrave$/;

const MODULE_SERVERS: Record<string, Serve> = {
  "as a module script": asFiles,
  "served by Vite 6": VITE_6.served,
  "bundled by Vite 6": VITE_6.bundled,
  "served by Vite 8": VITE_8.served,
  "bundled by Vite 8": VITE_8.bundled,
};
for (const [how, serve] of Object.entries(MODULE_SERVERS)) {
  test(`it works straight after the import, and reads a PDF after loadPdf, ${how}`, async ({
    page,
    project,
  }) => {
    project.write({
      "index.html": asModule(`import { convert, loadPdf, smooth } from "fairline"; ${USE_ALL}`),
    });
    await serve(project.root, async (address) => {
      await page.goto(address);
      await expect(page.locator("body")).toHaveText(USED_ALL, { useInnerText: true });
    });
  });
}

test("it does the same as a plain script from another origin", async ({ page, project }) => {
  await asFiles(join(project.root, "node_modules/fairline"), async (library) => {
    const code = `const { convert, loadPdf, smooth } = fairline; ${USE_ALL}`;
    project.write({ "index.html": asScript(`${library}fairline.js`, code) });
    await asFiles(project.root, async (address) => {
      await page.goto(address);
      await expect(page.locator("body")).toHaveText(USED_ALL, { useInnerText: true });
    });
  });
});

const USE_SMOOTH = `document.body.append(smooth([[0, 0], [30, 30]]).d);`;
const SMOOTH_ALONE: [how: string, page: string, Serve][] = [
  ["bundled by Vite 6", asModule(`import { smooth } from "fairline"; ${USE_SMOOTH}`), VITE_6.bundled],
  ["bundled by Vite 8", asModule(`import { smooth } from "fairline"; ${USE_SMOOTH}`), VITE_8.bundled],
  ["as a module script", asModule(`import { smooth } from "fairline/smooth"; ${USE_SMOOTH}`), asFiles],
  [
    "as a plain script",
    asScript("node_modules/fairline/fairline-smooth.js", `const { smooth } = fairline; ${USE_SMOOTH}`),
    asFiles,
  ],
];
for (const [how, html, serve] of SMOOTH_ALONE) {
  test(`smooth alone loads a few hundred kilobytes, ${how}`, async ({ page, project }) => {
    project.write({ "index.html": html });
    await serve(project.root, async (address) => {
      await page.goto(address);
      await expect(page.locator("body")).toHaveText("M0,0 C10,10 20,20 30,30", { useInnerText: true });
      const loaded = await page.evaluate(() =>
        performance
          .getEntriesByType("resource")
          .reduce((sum, entry) => sum + (entry as PerformanceResourceTiming).decodedBodySize, 0),
      );
      expect(loaded).toBeGreaterThan(50_000);
      // This holds for `build --quick` too, whose module is larger.
      expect(loaded).toBeLessThan(700_000);
    });
  });
}

for (const [version, copy, mode] of P5) {
  test(`${version} in global mode draws and saves each pen, opened as a file`, async ({ page, project }) => {
    project.useP5(copy);
    cpSync(join(WEB, "examples/p5-global"), project.root, { recursive: true });
    const downloads: Download[] = [];
    page.on("download", (download) => downloads.push(download));
    await page.goto(pathToFileURL(join(project.root, "index.html")).href);
    await expectDrawing(page);
    await page.keyboard.press("g");
    await expect
      .poll(() => downloads.map((download) => download.suggestedFilename()).sort())
      .toEqual(["pen-000080.gcode", "pen-008080.gcode"]);
    for (const download of downloads) {
      // The waves are 520 pixels wide.
      expect(readFileSync(await download.path(), "utf8")).toMatch(/^; fairline: 137.6 x .*^G[23] X/ms);
    }
  });

  // p5 looks for setup once, when the page has loaded.
  const sketch = `import { convert, smooth } from "fairline";
    window.setup = () => {
      createCanvas(300, 300);
      strokeWeight(40);
      const curve = smooth([createVector(20, 20), createVector(150, 250), createVector(280, 20)]);
      if (convert(curve).stats.cubics === 2) drawingContext.stroke(new Path2D(curve.d));
    };`;
  const pages: [string, string, Serve][] = [
    [
      "as a module script",
      `<script src="node_modules/p5/lib/p5.min.js"></script>${asModule(sketch)}`,
      asFiles,
    ],
    [`${mode} by Vite 6`, asModule(`import "p5"; ${sketch}`), VITE_6[mode]],
  ];
  for (const [how, html, serve] of pages) {
    test(`${version} in global mode draws with an import, ${how}`, async ({ page, project }) => {
      project.useP5(copy);
      project.write({ "index.html": html });
      await serve(project.root, async (address) => {
        await page.goto(address);
        await expectDrawing(page);
      });
    });
  }
}

test("p5.js in instance mode draws and saves", async ({ page, project }) => {
  project.useP5("p5");
  cpSync(join(WEB, "examples/p5"), project.root, { recursive: true });
  await VITE_8.bundled(project.root, async (address) => {
    await page.goto(address);
    await expectDrawing(page);
    const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("g")]);
    expect(readFileSync(await download.path(), "utf8")).toMatch(/^G[23] X/m);
  });
});
