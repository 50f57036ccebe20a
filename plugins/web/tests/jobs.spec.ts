/** The five jobs that the studio is for, each from its start to its download. */

import { expect } from "@playwright/test";

import { smooth, type Segment } from "../package/node.js";
import type { XY } from "../studio/workers/protocol";
import { sample } from "./command";
import { curvesOf, test, turn, unzipped } from "./user";

const near = (numbers: readonly number[], digits = 2): unknown[] =>
  numbers.map((number) => expect.closeTo(number, digits));

/** The middle of a path's middle cubic. */
function middleOf(path: Segment[]): XY {
  const [a, b, c, d] = path[path.length >> 1] ?? [
    [0, 0],
    [0, 0],
    [0, 0],
    [0, 0],
  ];
  const along = (axis: 0 | 1): number => (a[axis] + 3 * b[axis] + 3 * c[axis] + d[axis]) / 8;
  return [along(0), along(1)];
}

/** Where the tool goes while it is on, and with what feed and power. */
function cutsOf(gcode: string): { x: number; y: number; feed: number; power: number }[] {
  const state = { X: 0, Y: 0, F: 0, S: 0 };
  return gcode.split("\n").flatMap((line) => {
    for (const [, word, value] of line.replace(/[;(].*/, "").matchAll(/([XYFS])(-?[\d.]+)/g))
      state[word as keyof typeof state] = Number(value);
    return /^G[123] /.test(line) ? [{ x: state.X, y: state.Y, feed: state.F, power: state.S }] : [];
  });
}

test("draw with points: on a grid, as Hobby's spline, with a corner and a tension", async ({
  user,
  page,
}) => {
  await user.press("New");
  user.frame = [0, 0, 297, 210];
  await page.getByLabel("Snap to grid").check();
  await user.pick("Shape", "Hobby's spline");
  const places: XY[] = [
    [40, 60],
    [80, 150],
    [150, 130],
    [190, 70],
    [110, 30],
  ];
  for (const [x, y] of places) await user.click([x + 1, y - 1]);
  await expect(page.locator("#selected")).toHaveText("Point 5 of 5");
  await user.press("Corner");
  await user.click([40, 60]);
  await expect(page.getByRole("button", { name: "Closed" })).toHaveAttribute("aria-pressed", "true");
  await user.click([80, 150]);
  await expect(page.locator("#selected")).toHaveText("Point 2 of 5");
  await user.slider("Own tension").fill("0.5");

  const tensions = [undefined, 0.5, undefined, undefined, 1];
  const points = places.map(([x, y], index) => ({ x, y, tension: tensions[index] }));
  const wanted = smooth(points, { curve: "hobby", closed: true }).segments;
  const curves = curvesOf((await user.downloadAsByCommand()).data);
  expect(curves.flat(3)).toEqual(near(wanted.flat(2)));
});

test("clean up a photo: crop, threshold, delete, join and smooth", async ({ user, page }) => {
  await user.open("photo.jpg");
  const whole = (await user.download()).data;
  const [width = 0, height = 0] =
    /viewBox="0 0 (\S+) (\S+)"/.exec(whole.toString())?.slice(1).map(Number) ?? [];
  user.frame = [0, 0, width, height];
  await user.press("Crop");
  await user.drag([0.02 * width, 0.98 * height], [0.98 * width, 0.27 * height]);
  await expect(page.getByRole("button", { name: "Whole picture" })).toBeVisible();
  await user.slider("Threshold").fill("0.35");
  await user.pick("Invert", "Dark ink");
  const cropped = await user.curves();
  expect(cropped.length).toBeLessThan(curvesOf(whole).length);
  expect(Math.min(...cropped.flat().map(([start]) => start[1]))).toBeGreaterThan(0.26 * height);

  const isOpen = (path: Segment[]): boolean => String(path[0]?.[0]) !== String(path.at(-1)?.[3]);
  const [stray = [], first = [], second = []] = cropped
    .filter(isOpen)
    .sort((a, b) => middleOf(a)[1] - middleOf(b)[1])
    .slice(-3);
  await user.click(middleOf(stray));
  await expect(page.locator("#selected")).toContainText("Path of");
  await page.keyboard.press("Delete");
  await user.click(middleOf(first));
  await user.click(middleOf(second), "Shift");
  await user.press("Join");
  await expect(user.counts).toContainText(`${String(cropped.length - 2)} paths`);
  const cleaned = await user.downloadAsByCommand();
  const untouched = cropped.filter((path) => ![stray, first, second].includes(path));
  const [joined, ...others] = curvesOf(cleaned.data).filter(
    (path) => !untouched.some((old) => String(old) === String(path)),
  );
  expect(others).toEqual([]);
  expect(joined).toHaveLength(first.length + second.length + 1);
  // The strokes keep the widths that were measured in the photo.
  expect(cleaned.data.toString().match(/<path[^>]* stroke-width/g)).toHaveLength(cropped.length - 2);

  await user.drag([width, 0], [0, height]);
  await expect(page.locator("#selected")).toHaveText(`${String(cropped.length - 2)} paths`);
  await page.keyboard.press("Escape");
  const nodes = await user.nodes();
  await user.enter("Exact distance", "3");
  expect(await user.nodes()).toBeLessThan(nodes);
  expect(curvesOf((await user.downloadAsByCommand()).data)).toHaveLength(cropped.length - 2);
});

test("smooth one part of a coloured SVG, and get the rest back as it was", async ({ user, page }) => {
  const wobble = Array.from({ length: 80 }, (_, step) => {
    const [radius, angle] = [15 + 0.2 * (step % 2), (step * Math.PI) / 40];
    return `${(30 + radius * Math.cos(angle)).toFixed(2)},${(30 + radius * Math.sin(angle)).toFixed(2)}`;
  });
  const before = `<?xml version="1.0"?>
<!-- Two suns -->
<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
  <style>.warm { fill: url(#glow) }</style>
  <linearGradient id="glow"><stop stop-color="gold"/><stop offset="1" stop-color="red"/></linearGradient>
  <rect width="100" height="100" fill="#cdf"/>
  <polygon id="left" class="warm" stroke="brown" stroke-width="2" points="${wobble.join(" ")}"/>
  <polygon id="right" class="warm" transform="translate(40 40)" points="${wobble.join(" ")}"/>
  <text x="10" y="90">Noon</text>
</svg>
`;
  await user.open("suns.svg", before);
  await user.click([30, 70]);
  await expect(page.locator("#curve-title")).toHaveText("1 selected path");
  await user.enter("Exact distance", "0.5");
  const after = (await user.downloadAsByCommand()).data;
  const others = (text: string): string[] => text.split("\n").filter((line) => !line.includes('id="left"'));
  expect(others(after.toString())).toEqual(others(before));
  expect(after.toString()).toContain('<path id="left" class="warm" stroke="brown" stroke-width="2" d="M');
  const [left = []] = curvesOf(after);
  expect(left.length).toBeLessThan(7);
  left.forEach((cubic, index) => {
    expect(Math.hypot(cubic[0][0] - 30, cubic[0][1] - 70)).toBeCloseTo(15.1, 0);
    expect(turn(left.at(index - 1) ?? cubic, cubic)).toBeLessThan(0.5);
  });
  await user.press("Back to the original");
  expect((await user.download()).data.toString()).toBe(before);
});

test("plot: give the colours to two pens, hatch, and get one file or one for each", async ({
  user,
  page,
}) => {
  const squares = ["red", "orange", "blue", "navy"].map(
    (colour, index) => `<rect x="${String(5 + 23 * index)}" y="40" width="20" height="20" fill="${colour}"/>`,
  );
  await user.open(
    "row.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">${squares.join("")}</svg>`,
  );
  await user.press("Plot");
  await expect(page.locator("#pens .swatch")).toHaveCount(4);
  await user.pick("Pens", "2 pens");
  await page.getByLabel("Ink of pen 2").fill("#000000");
  await user.pick("Pen for #ffa500", "Pen 2");
  await expect(page.getByRole("group", { name: "Pen 2" }).locator(".swatch")).toHaveCount(3);
  await user.pick("Hatch fills", "Lines");
  await user.enter("Spacing", "2");
  expect((await user.downloadAsByCommand()).data.toString().match(/^M0\b/gm)).toHaveLength(1);

  await page.getByLabel("A file for each pen").check();
  const files = unzipped(await user.downloadAsByCommand()).sort((a, b) => a.name.localeCompare(b.name));
  expect(files.map(({ name }) => name)).toEqual([expect.stringMatching(/^row-1_/), "row-2_black.gcode"]);
  const columns = files.map(({ data }) => {
    const cuts = cutsOf(data.toString());
    // An outline alone has four corners.
    expect(cuts.length).toBeGreaterThan(20);
    return [...new Set(cuts.map(({ x }) => Math.floor((x - 4) / 23)))].sort();
  });
  expect(columns).toEqual([[0], [1, 2, 3]]);
});

test("cut: set each layer, place and turn the work on a bed, and keep the set-up", async ({ user, page }) => {
  await user.open("coaster.svg");
  await user.press("Cut");
  const [engrave, cut] = [
    page.getByRole("group", { name: "engrave" }),
    page.getByRole("group", { name: "cut", exact: true }),
  ];
  await expect(cut.getByLabel("Power")).toHaveValue("50");
  await expect(cut.getByLabel("Speed")).toHaveValue("1000");
  await user.pick("Operation", "Engrave", engrave);
  await expect(page.locator("#rows-note")).toContainText("as strongly as a cut");
  await user.enter("Power", "15", engrave);
  await user.enter("Speed", "3000", engrave);
  await user.enter("Power", "80", cut);
  await user.enter("Passes", "2", cut);
  await user.enter("Kerf", "0.2");
  await expect(page.locator("#legend li")).toHaveText(["1 part", "1 hole", "0 open ends"]);
  await user.enter("Bed width", "300");
  await user.enter("Bed depth", "200");
  user.frame = [0, 0, 300, 200];

  await user.drag([50, 50], [290, 100]);
  await expect(user.warnings).toContainText("leaves the bed");
  await expect(page.getByRole("button", { name: "Download" })).toBeDisabled();
  await user.settle();
  await user.drag([280, 100], [140, 100]);
  await expect(page.getByLabel("Place X")).toHaveValue("110");
  await user.settle();
  const [x, y] = await user.pixel([150, 100 + 46.1]);
  await page.mouse.move(x, y - 28);
  await page.mouse.down();
  await page.mouse.move(...(await user.pixel([80, 101])), { steps: 4 });
  await page.mouse.up();
  await expect(page.getByLabel("Turn in degrees")).toHaveValue("90");

  const gcode = (await user.downloadAsByCommand()).data.toString();
  const cuts = cutsOf(gcode);
  expect([...new Set(cuts.map(({ power, feed }) => `S${String(power)} F${String(feed)}`))]).toEqual([
    "S150 F3000",
    "S800 F1000",
  ]);
  const extent = (values: number[]): number[] => [Math.min(...values), Math.max(...values)];
  // Its 92 mm and the kerf now lie along X.
  expect([...extent(cuts.map(({ x }) => x)), ...extent(cuts.map(({ y }) => y))]).toEqual(
    near([103.9, 196.1, 60, 140], 0),
  );

  const profile = await user.download("Save as a profile");
  const place = [
    await page.getByLabel("Place X").inputValue(),
    await page.getByLabel("Place Y").inputValue(),
  ];
  await user.pick("Machine", "marlin-laser");
  await user.enter("Kerf", "0");
  await user.choose("coaster.svg", sample("coaster.svg"), profile);
  await expect(page.getByLabel("Turn in degrees")).toHaveValue("0");
  await expect(page.getByLabel("Kerf")).toHaveValue("0.2");
  await user.press("Quarter turn");
  await expect(page.getByLabel("Turn in degrees")).toHaveValue("90");
  await user.enter("Place X", place[0] ?? "");
  await user.enter("Place Y", place[1] ?? "");
  expect((await user.downloadAsByCommand()).data.toString()).toBe(gcode);
});
