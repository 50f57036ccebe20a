/** The Plot and Cut views. */

import { expect } from "@playwright/test";

import { sample } from "./command";
import { test } from "./user";

test("an SVG becomes a cutting job with kerf and tabs", async ({ user, page }) => {
  await user.open("coaster.svg");
  await user.press("Cut");
  await user.pick("Machine", "marlin-laser");
  await user.enter("Kerf", "0.2");
  await user.enter("Tabs", "3");
  await page.getByLabel("engrave").uncheck();
  await expect(page.locator("#figures")).toHaveText(
    /Size.*mm.*Time.*about.*in \d strokes.*Travel.*mm.*Tabs3/,
  );
  const { name, data } = await user.downloadAsByCommand();
  expect(name).toBe("coaster.gcode");
  expect(data.toString()).toContain("M3 I");
  await expect(page.locator("#command")).toHaveText(/^fairline cut .*--kerf 0.2 .*--skip engrave --tabs 3$/);
});

test("the module that reads PDF is fetched only for a PDF, whose text can be single lines", async ({
  user,
  page,
}) => {
  const fetched = (): Promise<number> =>
    page.evaluate(
      () =>
        performance.getEntriesByType("resource").filter(({ name }) => name.includes("fairline-pdf")).length,
    );
  await user.open("coaster.svg");
  expect(await fetched()).toBe(0);
  await user.open("tag.pdf");
  expect(await fetched()).toBe(1);
  const outlined = await user.downloadAsByCommand();
  await user.pick("Text", "Single lines");
  await expect(page.locator("#command")).toContainText("--text centre");
  expect((await user.downloadAsByCommand()).data.length).toBeLessThan(outlined.data.length);
  await user.open("leaf.csv");
  await user.downloadAsByCommand();
});

test("a plot is fitted to paper, and its order is stepped through", async ({ user, page }) => {
  await user.open("leaf.csv");
  await user.press("Plot");
  await user.pick("Fit to paper", "A5");
  await expect(page.locator("#figures")).toContainText("118 ×");
  const whole = await user.picture();
  await user.slider("Order").fill("1");
  await expect(page.locator("#progress-count")).toHaveText(/^1 of \d$/);
  expect((await user.picture()) === whole).toBe(false);
  await user.pick("Format", "HPGL");
  await user.downloadAsByCommand();
});

test("a job that leaves the user's own machine is refused until it fits", async ({ user, page }) => {
  const profile = { name: "small.toml", data: Buffer.from('extends = "grbl-pen"\nbed = [150, 210]\n') };
  await user.press("Plot");
  await user.choose(profile.name, profile.data);
  await expect(user.notice).toContainText(profile.name);
  await user.open("far.csv", "0,0\n300,20\n400,90\n");
  await expect(page.locator("#remarks .error")).toContainText("bed");
  await expect(page.getByRole("button", { name: "Download" })).toBeDisabled();
  await user.pick("Fit to paper", "A5");
  await user.downloadAsByCommand(profile);
});

test("warnings are listed", async ({ user, page }) => {
  await user.open("label.svg", sample("coaster.svg").toString().replace("</svg>", "<text>Hi</text></svg>"));
  await user.press("Cut");
  await expect(page.getByRole("list", { name: "Warnings" })).toContainText("font");
});

test("an upright tablet has the canvas and every control within reach", async ({ user, page }) => {
  await page.setViewportSize({ width: 768, height: 1024 });
  await user.press("Cut");
  const canvas = await page.locator("canvas").boundingBox();
  expect((canvas?.width ?? 0) * (canvas?.height ?? 0)).toBeGreaterThan((768 * 1024) / 2);
  for (const name of ["Open…", "Undo", "Download", "Zoom in"])
    await expect(page.getByRole("button", { name })).toBeInViewport({ ratio: 1 });
});
