/** Editing and drawing by hand. */

import { expect } from "@playwright/test";

import type { XY } from "../studio/workers/protocol";
import { SQUARE, test, turn, type User } from "./user";

async function expectPoints(user: User, wanted: XY[]): Promise<void> {
  const places = async (): Promise<number[][]> =>
    (await user.points()).map(({ x, y }) => [x, y].map(Math.round));
  await expect.poll(places).toEqual(wanted);
}

test.describe("a point list", () => {
  test.beforeEach(async ({ user }) => {
    await user.open("square.csv", SQUARE);
    await user.press("Edit");
  });

  test("a point is moved, added and deleted, and each step is undone and redone", async ({ user, page }) => {
    await user.drag([70, 70], [80, 85]);
    await expectPoints(user, [
      [30, 30],
      [70, 30],
      [80, 85],
      [30, 70],
    ]);
    await user.press("Undo");
    await expect(page.locator("#name")).toHaveText("square.csv");
    // The closed spline through a square's corners bulges by 3/16 of the side.
    await page.mouse.dblclick(...(await user.pixel([50, 22.5])));
    await expect(user.counts).toHaveText(/ 9 nodes$/);
    expect((await user.points())[1]?.y).toBeCloseTo(22.5, 1);
    await page.mouse.click(...(await user.pixel([30, 70])));
    await expect(page.locator("#selected")).toHaveText("Point 5 of 5");
    await user.press("Delete");
    await expect(user.counts).toHaveText(/ 8 nodes$/);
    const edited = await user.downloadAsByCommand();
    await user.press("Undo");
    expect(await user.nodes()).toBe(9);
    await user.press("Redo");
    expect(await user.download()).toEqual(edited);
  });

  test("the curve is pulled between its points", async ({ user }) => {
    await user.click([50, 22.5]);
    await expect(user.page.locator("#selected")).toHaveText("Path of 4 points");
    await user.drag([50, 22.5], [55, 10]);
    await expectPoints(user, [
      [30, 30],
      [55, 10],
      [70, 30],
      [70, 70],
      [30, 70],
    ]);
  });

  test("a point gets its own tension, or becomes a corner", async ({ user, page }) => {
    const tensions = async (): Promise<unknown[]> => (await user.points()).map(({ tension }) => tension);
    await page.mouse.click(...(await user.pixel([70, 30])));
    await user.slider("Own tension").fill("0.7");
    await expect.poll(tensions).toEqual([undefined, 0.7, undefined, undefined]);
    await page.mouse.click(...(await user.pixel([70, 70])));
    await expect(page.locator("#selected")).toHaveText("Point 3 of 4");
    await user.press("Corner");
    await expect.poll(tensions).toEqual([undefined, 0.7, 1, undefined]);
    await user.downloadAsByCommand();
  });

  test("the keyboard alone edits", async ({ user, page }) => {
    for (const key of ["n", "n", "Shift+ArrowRight", "Shift+ArrowRight", "c", "a"])
      await page.keyboard.press(key);
    await expect(user.counts).toHaveText(/ 9 nodes$/);
    const [, moved] = await user.points();
    expect(moved).toMatchObject({ y: 30, tension: 1 });
    expect(moved?.x).toBeGreaterThan(72);
    await page.keyboard.press("Control+z");
    await expect(user.counts).toHaveText(/ 8 nodes$/);
  });

  test("panning and zooming move the view and not the drawing", async ({ user, page }) => {
    const before = await user.download();
    await user.press("Pan");
    await user.drag([50, 50], [60, 50]);
    await user.press("Edit");
    await page.mouse.move(...(await user.pixel([40, 30])));
    await page.mouse.wheel(0, -200);
    await page.mouse.click(...(await user.pixel([40 + 40 * Math.SQRT2, 30])));
    await expect(page.locator("#selected")).toHaveText("Point 2 of 4");
    expect(await user.download()).toEqual(before);
  });
});

test("editing one fitted path leaves the others as they were", async ({ user, page }) => {
  const [, ...others] = await user.curves();
  expect(others.length).toBeGreaterThan(0);
  for (const key of "en") await page.keyboard.press(key);
  await expect(page.locator("#selected")).toContainText("Point 1 of");
  await page.keyboard.press("Shift+ArrowUp");
  await expect(page.locator("#name")).toContainText("edited");
  const [, ...after] = await user.curves();
  expect(after.flat(3)).toEqual(others.flat(3).map((number) => expect.closeTo(number, 2)));
});

const BLOB = `<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
<path id="blob" fill="#e0a020" stroke="#204080" stroke-width="4"
  d="M80 50C80 65 65 75 50 75C35 75 20 68 20 50C20 32 38 25 50 25C62 25 80 35 80 50Z"/>
</svg>`;

test("a curve of four cubics keeps its four nodes and its paint, and stays smooth under a drag", async ({
  user,
  page,
}) => {
  await user.open("blob.svg", BLOB);
  await user.click([50, 50]);
  await expect(page.locator("#selected")).toHaveText("Path of 4 points");
  expect((await user.download()).data.toString()).toBe(BLOB);
  await user.drag([80, 50], [92, 70]);
  await expect(page.locator("#name")).toContainText("edited");
  const { data } = await user.downloadAsByCommand();
  expect(data.toString().replace(/ d=".*"/, "")).toBe(BLOB.replace(/ d=".*"/, ""));
  const [blob = []] = await user.curves();
  expect(blob.map(([start]) => start.map(Math.round))).toEqual([
    [92, 70],
    [50, 25],
    [20, 50],
    [50, 75],
  ]);
  blob.forEach((cubic, index) => {
    expect(turn(blob.at(index - 1) ?? cubic, cubic)).toBeLessThan(0.1);
  });
  expect(await user.colourAt([80, 66])).toEqual([0xe0, 0xa0, 0x20, 255]);
});

test("a click that is followed by no other leaves no dot", async ({ user, page }) => {
  const before = await user.download();
  await user.press("Draw");
  await page.mouse.click(500, 400);
  await expect(page.locator("#selected")).toHaveText("Point 1 of 1");
  await user.press("Done");
  await expect(page.locator("#name")).toHaveText("whale.svg");
  expect(await user.download()).toEqual(before);
});

for (const device of ["mouse", "pen", "finger"] as const) {
  test(`a ring is drawn with a ${device}`, async ({ user, page }) => {
    await user.press("New");
    const browser = await page.context().newCDPSession(page);
    for (let step = 0; step <= 61; step++) {
      const [x, y] = [500 + 150 * Math.cos(step / 9.55) + (step % 2), 400 + 150 * Math.sin(step / 9.55)];
      const phase = step === 0 ? 0 : step <= 60 ? 1 : 2;
      await (device === "finger"
        ? browser.send("Input.dispatchTouchEvent", {
            type: (["touchStart", "touchMove", "touchEnd"] as const)[phase],
            touchPoints: phase === 2 ? [] : [{ x, y }],
          })
        : browser.send("Input.dispatchMouseEvent", {
            type: (["mousePressed", "mouseMoved", "mouseReleased"] as const)[phase],
            ...{ x, y, button: "left", pointerType: device },
          }));
    }
    await expect(user.counts).toHaveText(/^1 path, \d nodes$/);
    const [ring = []] = await user.curves();
    expect(ring.length).toBeGreaterThan(1);
    expect(ring.at(-1)?.[3]).toEqual(ring[0]?.[0]);
    await user.downloadAsByCommand();
  });
}
