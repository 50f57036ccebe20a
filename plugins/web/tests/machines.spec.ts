/** The Plot and Cut views. */

import { expect } from "@playwright/test";

import { test } from "./user";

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
  await user.unfold("More");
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
  await expect(page.locator("#size")).toContainText("118 ×");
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
  await expect(user.warnings).toContainText("bed");
  await expect(page.getByRole("button", { name: "Download" })).toBeDisabled();
  await user.pick("Fit to paper", "A5");
  await user.downloadAsByCommand();
});

test("a logo has a row for each colour, and rows that are alike cut their borders once", async ({
  user,
  page,
}) => {
  await user.open("logo.png");
  await user.press("Cut");
  const rows = page.locator("#rows .operation");
  const names = await rows.locator(".name").allInnerTexts();
  const usual = (await user.download()).data.toString();
  expect(names).toHaveLength(4);
  for (const row of await rows.all()) {
    await user.enter("Power", "80", row);
    await expect(rows.locator(".name")).toHaveText(names);
  }
  expect(usual).toContain("S500");
  expect((await user.downloadAsByCommand()).data.toString()).toBe(usual.replaceAll("S500", "S800"));
});

test("a row's power suits another laser", async ({ user, page }) => {
  await user.open("coaster.svg");
  await user.press("Cut");
  await user.enter("Power", "20", page.getByRole("group", { name: "engrave" }));
  await user.pick("Machine", "marlin-laser");
  expect((await user.downloadAsByCommand()).data.toString()).toMatch(/S51\b/);
});

test("rows keep their values through a refused one, and through a look at the other grouping", async ({
  user,
  page,
}) => {
  const line = (y: number, colour: string): string => `<path d="M5 ${String(y)}H40" stroke="${colour}"/>`;
  const groups = `<g id="a">${line(5, "red")}${line(9, "blue")}</g><g id="b">${line(20, "red")}</g>`;
  await user.open(
    "lines.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">${groups}</svg>`,
  );
  await user.press("Cut");
  const red = page.getByRole("group", { name: "red" });
  await user.enter("Power", "90", red);
  const set = await user.download();
  await user.enter("Power", "150", red);
  await expect(user.notice).toContainText("100");
  await expect(red.getByLabel("Power")).toHaveValue("90");
  await user.pick("Rows", "By layer");
  await user.pick("Rows", "By colour");
  expect(await user.download()).toEqual(set);
  expect(set.data.toString()).toContain("S900");
});
