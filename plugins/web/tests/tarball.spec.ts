/** The packed package, installed in a project of its own. */

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { expect, test } from "@playwright/test";
import { build, createServer, preview } from "vite";

import { samplePath } from "./command";

const WEB = resolve(import.meta.dirname, "..");
let project: string;

const run = (program: string, ...words: string[]): string =>
  execFileSync(program, words, { cwd: project, encoding: "utf8", stdio: "pipe" });

test.beforeAll(() => {
  project = mkdtempSync(join(tmpdir(), "fairline-"));
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  const tarball = run("npm", "pack", "--silent", join(WEB, "package")).trim();
  run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);
  cpSync(join(WEB, "examples/p5"), project, { recursive: true });
  symlinkSync(join(WEB, "node_modules/p5"), join(project, "node_modules/p5"));
});

test.afterAll(() => {
  rmSync(project, { recursive: true });
});

test("its README's example runs in Node", () => {
  const readme = readFileSync(join(project, "node_modules/fairline/README.md"), "utf8");
  const example = /```js\n(.*?)```/s.exec(readme)?.[1] ?? "";
  writeFileSync(
    join(project, "use.js"),
    `${example}console.log(String(segments.length), d, String.fromCharCode(...bytes));`,
  );
  expect(run("node", "use.js")).toMatch(/^4 M0,0 C.*\nG21\b.*\nM2\n/s);
});

test("its types take the flags and refuse what is none", () => {
  const source = `import { convert, smooth, type Segment } from "fairline";
    const segments: Segment[] = smooth([[0, 0], [1, 1]], { closed: true, spacing: "uniform" }).segments;
    convert("", { to: "gcode", tolerance: "0.3mm", yDown: true, only: ["a", "b"], preset: "cut" }).bytes.length;
    // @ts-expect-error
    convert("", { to: "pdf" });
    // @ts-expect-error
    smooth([], { kerf: 1 });`;
  writeFileSync(join(project, "use.ts"), source);
  const tsc = join(WEB, "node_modules/.bin/tsc");
  expect(run(tsc, "--strict", "--noEmit", "--module", "nodenext", "use.ts")).toBe("");
});

test("a browser reads a PDF once it has awaited loadPdf", async ({ page }) => {
  const script = `import { convert, loadPdf } from "fairline";
    const file = await (await fetch("tag.pdf")).arrayBuffer();
    const layers = () => new TextDecoder().decode(convert(file).bytes).match(/(?<=label=")\\w+/g).join();
    try { layers(); } catch (error) { document.body.append(error.message); }
    await loadPdf();
    document.body.append(" then ", layers());`;
  writeFileSync(join(project, "pdf.html"), `<body><script type="module">${script}</script>`);
  cpSync(samplePath("tag.pdf"), join(project, "tag.pdf"));
  const server = await (await createServer({ root: project, configFile: false, logLevel: "error" })).listen();
  try {
    await page.goto(`${server.resolvedUrls?.local[0] ?? ""}pdf.html`);
    await expect(page.locator("body")).toHaveText(/await loadPdf\(\) first then cut,engrave$/, {
      timeout: 20_000,
    });
  } finally {
    await server.close();
  }
});

for (const mode of ["served", "bundled"]) {
  test(`the p5.js sketch draws and saves, ${mode} by Vite`, async ({ page }) => {
    const config = { root: project, configFile: false, logLevel: "error" } as const;
    if (mode === "bundled") await build(config);
    const server = await (mode === "bundled" ? preview(config) : (await createServer(config)).listen());
    try {
      await page.goto(server.resolvedUrls?.local[0] ?? "");
      const darkPixels = (): Promise<number> =>
        page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
          const data = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
          return data.filter((value, index) => index % 4 === 0 && value < 128 && data[index + 3]).length;
        });
      await expect.poll(darkPixels).toBeGreaterThan(5000);
      const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("g")]);
      expect(readFileSync(await download.path(), "utf8")).toMatch(/^G[23] X/m);
    } finally {
      await server.close();
    }
  });
}
