// Measures the built package and studio: node bench.js STROKES [TOLERANCE]

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { chromium } from "@playwright/test";
import { preview } from "vite";

import { convert } from "./package/node.js";

const [file, tolerance = "1"] = process.argv.slice(2);
if (!file) throw new Error("usage: node bench.js STROKES [TOLERANCE]");
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1].toFixed(1);

const dist = join(import.meta.dirname, "dist");
const files = readdirSync(dist, { recursive: true }).map((name) => join(dist, name));
function megabytes(wanted) {
  const chosen = files.filter((name) => statSync(name).isFile() && wanted(name));
  return (chosen.reduce((sum, name) => sum + gzipSync(readFileSync(name)).length, 0) / 1e6).toFixed(2);
}
const isForPdf = (name) => name.includes("fairline-pdf");
console.log(`first load: ${megabytes((name) => !isForPdf(name))} MB with gzip`);
console.log(`with the first PDF: ${megabytes(isForPdf)} MB more`);

const strokes = readFileSync(file);
const refits = Array.from({ length: 21 }, () => {
  const start = process.cpuUsage();
  convert(strokes, { tolerance });
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
});
console.log(`refit: ${median(refits)} ms of processor time`);

const server = await preview({
  configFile: join(import.meta.dirname, "vite.config.ts"),
  root: join(import.meta.dirname, "studio"),
});
const executablePath =
  process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });

// The work of a drag is the worker's answer to a move, and the painting that follows it.
await page.addInitScript(() => {
  const times = (window.times = { answer: [], paint: [], point: undefined });
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (question) {
    const start = performance.now();
    const note = () => times.answer.push(performance.now() - start);
    if (question.request.reshape) this.addEventListener("message", note, { once: true });
    postMessage.call(this, question);
  };
  const { requestAnimationFrame } = window;
  window.requestAnimationFrame = (paint) =>
    requestAnimationFrame(() => {
      const start = performance.now();
      paint();
      times.paint.push(performance.now() - start);
    });
  const { arc } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.arc = function (x, y, ...rest) {
    times.point = [x, y];
    arc.call(this, x, y, ...rest);
  };
});
await page.goto(server.resolvedUrls.local[0]);
await page.getByText("cubics out").waitFor();
await page.locator("#chooser").setInputFiles(file);
await page.locator("#name", { hasNotText: "whale.svg" }).waitFor();
await page.locator("#tolerance-value").fill(tolerance);
await page.locator("canvas").focus();
for (const key of "enn") await page.keyboard.press(key);
await page.getByText("Point 2 of").waitFor();
await page.waitForTimeout(500);

// The selected point is the last mark that is painted.
const [x, y] = await page.evaluate(() => window.times.point);
const box = await page.locator("canvas").boundingBox();
await page.mouse.move(box.x + x, box.y + y);
await page.mouse.down();
await page.evaluate(() => Object.assign(window.times, { answer: [], paint: [] }));
await page.mouse.move(box.x + x + 100, box.y + y + 60, { steps: 100 });
const { answer, paint } = await page.evaluate(() => window.times);
console.log(`drag: ${median(answer)} ms for the worker's answer, ${median(paint)} ms to paint`);
await browser.close();
await server.close();
