/** Warnings, their cures, and the room that they take. */

import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { sample } from "./command";
import { test } from "./user";

const INCHES = "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\n0\n10\n2\n20\n2\n40\n1.5\n0\nENDSEC\n0\nEOF\n";

/** Has no size, a picture and text, each of which gets a warning. */
const DOUBTFUL = `<svg xmlns="http://www.w3.org/2000/svg"><path d="M10 10H200V90Z" stroke="red" fill="none"/>
  <image href="a.png" width="9" height="9"/><text x="20" y="50">Hi</text></svg>`;

test("a cure is a button, and what it has set can be taken back", async ({ user, page }) => {
  await user.open("washer.dxf", INCHES);
  await expect(user.warnings).toContainText("states no unit");
  await user.press("It is in inches");
  await expect(page.locator("#size")).toHaveText("76.2 × 76.2 mm");
  await expect(user.warnings).toBeHidden();
  await user.downloadAsByCommand();
  await user.open(
    "old.svg",
    '<!-- Generator: Adobe Illustrator 16 --><svg xmlns="http://www.w3.org/2000/svg" width="400" height="400"><circle cx="200" cy="200" r="144"/></svg>',
  );
  await user.press("Read it at 72 dpi");
  await expect(page.locator("#size")).toHaveText("101.6 × 101.6 mm");
  await user.press("Read it at 72 dpi ✕");
  await expect(page.locator("#size")).toHaveText("76.2 × 76.2 mm");
});

test("a file that cannot be read offers the ways that it could be", async ({ user, page }) => {
  await user.choose("pairs.txt", "1,5 2,5\n30,5 40,5\n60,5 2,5\n");
  await expect(user.notice).not.toContainText("--");
  await user.press("The decimal mark is a comma");
  await expect(page).toHaveTitle(/^pairs.txt/);
  await expect(user.counts).toHaveText("1 path, 3 nodes");
});

test("no warning names a flag, and each can be dismissed", async ({ user, page }) => {
  await user.open("doubtful.svg", DOUBTFUL);
  await user.press("Cut");
  await expect(page.getByRole("button", { name: "Next warning" })).toContainText("1 of 3");
  for (let count = 0; count < 3; count++) {
    await expect(user.warnings).not.toContainText("--");
    await user.press("Dismiss the warning");
  }
  await expect(user.warnings).toBeHidden();
  await user.enter("Passes", "2");
  await user.press("3 warnings dismissed");
  await expect(user.warnings).toBeVisible();
});

test("the command has just the fonts that the studio has", async ({ user }) => {
  await user.open("label.svg", sample("coaster.svg").toString().replace("</svg>", "<text>Hi</text></svg>"));
  expect((await user.downloadAsByCommand()).data.toString()).toContain("<text>Hi");
  await user.press("Plot");
  await expect(user.warnings.getByRole("button", { name: "Add a font…" })).toBeVisible();
  const without = await user.downloadAsByCommand();
  await user.choose("Bold.ttf", readFileSync("/usr/share/fonts/truetype/dejavu/DejaVuSansMono-Bold.ttf"));
  await expect(user.notice).toContainText("Bold.ttf");
  expect((await user.downloadAsByCommand()).data.length).toBeGreaterThan(without.data.length);
});

for (const [device, width, height] of [
  ["phone", 360, 640],
  ["tablet", 768, 1024],
  ["phone on its side", 740, 360],
] as const) {
  test(`on a ${device}, warnings leave the settings their room`, async ({ user, page }) => {
    await page.setViewportSize({ width, height });
    await user.open("doubtful.svg", DOUBTFUL);
    await user.press("Cut");
    await expect(user.warnings).toBeInViewport({ ratio: 1 });
    expect((await page.locator("#settings").boundingBox())?.height).toBeGreaterThan(180);
    expect((await page.locator("canvas").boundingBox())?.height).toBeGreaterThan(0.45 * height);
    for (const name of ["Open…", "Undo", "Download", "Show all"])
      await expect(page.getByRole("button", { name })).toBeInViewport({ ratio: 1 });

    // A click waits until nothing lies over its target.
    await user.download("Save as a profile");
    await user.notice.getByRole("button").click({ timeout: 2000 });
    await expect(user.warnings).toBeInViewport({ ratio: 1 });
  });
}
