// Measures the built package and studio: node bench.js STROKES PHOTO

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { chromium } from "@playwright/test";
import { preview } from "vite";

import { convert } from "./package/node.js";

const [strokes, photo] = process.argv.slice(2);
if (!photo) throw new Error("usage: node bench.js STROKES PHOTO");

const SIDE = 100;
const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];
const summary = (times) => `${median(times).toFixed(1)} ms, at worst ${Math.max(...times).toFixed(1)}`;

/** SIDE × SIDE filled and stroked blobs of four cubics, 10 mm apart. */
function blobs() {
  const blob = (_, index) => {
    const [x, y] = [5 + 10 * (index % SIDE), 5 + 10 * Math.floor(index / SIDE)];
    const data = `M${x + 4} ${y}c0 2-2 4-4 4s-4-1-4-4 2-4 4-4 4 2 4 4z`;
    return `<path fill="hsl(${index % 360} 60% 70%)" stroke="#234" stroke-width="0.8" d="${data}"/>`;
  };
  const [size, paths] = [10 * SIDE, Array.from({ length: SIDE * SIDE }, blob).join("\n")];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${size}mm" height="${size}mm" viewBox="0 0 ${size} ${size}">${paths}</svg>`;
}

const refits = Array.from({ length: 21 }, () => {
  const [content, start] = [readFileSync(strokes), process.cpuUsage()];
  convert(content, { tolerance: 1 });
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
});
console.log(`refit: ${median(refits).toFixed(0)} ms of processor time`);

const server = await preview({
  configFile: join(import.meta.dirname, "vite.config.ts"),
  root: join(import.meta.dirname, "studio"),
});
const executablePath =
  process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
const page = await context.newPage();
const fetched = new Set();
context.on(
  "request",
  (request) => request.url().startsWith("http") && fetched.add(new URL(request.url()).pathname),
);

// A frame's work runs until the page gets its next task, since the canvas is rastered after it is painted.
await page.addInitScript(() => {
  window.times = { answer: [], frame: [], stall: [] };
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (question) {
    const start = performance.now();
    const note = () => window.times.answer.push(performance.now() - start);
    if (question.request.reshape) this.addEventListener("message", note, { once: true });
    postMessage.call(this, question);
  };
  const { requestAnimationFrame } = window;
  window.requestAnimationFrame = (paint) =>
    requestAnimationFrame(() => {
      const [start, { port1, port2 }] = [performance.now(), new MessageChannel()];
      paint();
      port1.onmessage = () => window.times.frame.push(performance.now() - start);
      port2.postMessage(null);
    });
  new PerformanceObserver((tasks) =>
    window.times.stall.push(...tasks.getEntries().map((task) => task.duration)),
  ).observe({
    type: "longtask",
  });
});

const settle = () =>
  page.locator("body:not(.opening) main[aria-busy=false] canvas[aria-busy=false]").waitFor();
const press = (name) => page.getByRole("button", { name, exact: true }).click().then(settle);
const takeTimes = () =>
  page.evaluate(() => [window.times, (window.times = { answer: [], frame: [], stall: [] })][0]);

async function open(file) {
  await page.locator("#chooser").setInputFiles(file);
  await settle();
}

async function drag([x, y], [right, down]) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await takeTimes();
  await page.mouse.move(x + right, y + down, { steps: 100 });
  const times = await takeTimes();
  await page.mouse.up();
  await settle();
  return { ...times, stall: Math.max(0, ...(await takeTimes()).stall).toFixed(0) };
}

await page.goto(server.resolvedUrls.local[0]);
await page.getByText("nodes").waitFor();
const megabytes = (names) =>
  (
    names.reduce(
      (sum, name) => sum + gzipSync(readFileSync(join(import.meta.dirname, "dist", name))).length,
      0,
    ) / 1e6
  ).toFixed(2);
console.log(
  `first load: ${megabytes([...fetched].map((name) => name.replace(/\/$/, "/index.html")))} MB with gzip`,
);
const assets = readdirSync(join(import.meta.dirname, "dist"), { recursive: true });
console.log(
  `with the first PDF: ${megabytes(assets.filter((name) => name.includes("fairline-pdf")))} MB more`,
);

await open({ name: "blobs.svg", mimeType: "image/svg+xml", buffer: Buffer.from(blobs()) });
const { x, y, width, height } = await page.locator("canvas").boundingBox();
const middle = [x + width / 2, y + height / 2];
for (const view of ["Plot", "Smooth"]) {
  await press(view);
  for (const zooms of [0, 4]) {
    await press("Show all");
    for (let zoom = 0; zoom < zooms; zoom++) await press("Zoom in");
    const { frame, stall } = await drag(middle, [400, 200]);
    console.log(`pan in ${view}, ${zooms} steps in: ${summary(frame)}; then a stall of ${stall} ms`);
  }
}

// The first point of the first blob, which the keys select, is 9 and 5 mm from the top left.
await press("Show all");
await page.locator("canvas").focus();
for (const key of "en") await page.keyboard.press(key);
await page.getByText("Point 1 of").waitFor();
const scale = (height - 144) / (10 * SIDE);
const { answer, frame, stall } = await drag(
  [middle[0] + (9 - 5 * SIDE) * scale, middle[1] + (5 - 5 * SIDE) * scale],
  [100, 60],
);
await page.locator("#name", { hasText: "edited" }).waitFor();
console.log(`drag: ${summary(answer)} to answer; ${summary(frame)} to paint; then a stall of ${stall} ms`);

const timed = async (step) => {
  const start = performance.now();
  await step();
  await settle();
  return performance.now() - start;
};
console.log(`photo: ${(await timed(() => open(photo))).toFixed(0)} ms to trace`);
const moves = [];
for (let step = 40; step < 49; step++)
  moves.push(await timed(() => page.locator("#tolerance").fill(String(step))));
console.log(`photo: ${summary(moves)} for a move of Tolerance`);
await browser.close();
await server.close();
