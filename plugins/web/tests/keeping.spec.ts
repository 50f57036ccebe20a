/** No work is lost: to a reload, to another tab, to another file or to a new release. */

import { expect, type Page } from "@playwright/test";

import { convert } from "../package/node.js";
import { sample } from "./command";
import { SQUARE, test, User } from "./user";

async function inNewTab(page: Page): Promise<User> {
  const user = new User(await page.context().newPage());
  await user.page.goto(page.url());
  await expect(user.counts).toContainText("nodes");
  return user;
}

async function editSquare(user: User): Promise<void> {
  await user.open("square.csv", SQUARE);
  await user.press("Edit");
  await user.drag([70, 70], [80, 85]);
  await expect(user.page.locator("#name")).toContainText("edited");
}

test("a reload keeps the work, the view and the steps of undo", async ({ user, page }) => {
  await editSquare(user);
  await user.press("Pan");
  await user.press("Zoom in");
  const [edited, picture] = [await user.download(), await user.picture()];
  await page.reload();
  await expect(page.locator("#name")).toContainText("edited");
  await expect.poll(async () => (await user.picture()) === picture).toBe(true);
  expect(await user.download()).toEqual(edited);
  await user.press("Undo");
  expect((await user.download()).data).toEqual(Buffer.from(convert(SQUARE).bytes));
});

test("each tab has its own work, and a new tab takes up that of a closed one", async ({ user, page }) => {
  await editSquare(user);
  const first = await user.download();
  const other = await inNewTab(page);
  await expect(other.page).toHaveTitle(/^whale.svg/);
  await other.open("leaf.csv");
  const second = await other.download();
  for (const [tab, download] of [
    [user, first],
    [other, second],
  ] as const) {
    await tab.page.reload();
    await expect(tab.counts).toContainText("nodes");
    expect(await tab.download()).toEqual(download);
  }
  await other.page.close();
  await expect.poll(() => page.evaluate(async () => (await navigator.locks.query()).held?.length)).toBe(1);
  expect(await (await inNewTab(page)).download()).toEqual(second);
});

test("a duplicated tab goes on with a copy", async ({ user, page }) => {
  await editSquare(user);
  const first = await user.download();
  // A page that another opens inherits its session storage, as a duplicate does.
  const [opened] = await Promise.all([
    page.waitForEvent("popup"),
    page.evaluate(() => void open(location.href)),
  ]);
  const copy = new User(opened);
  await expect(opened.locator("#name")).toContainText("edited");
  await copy.open("leaf.csv");
  await page.reload();
  await expect(user.counts).toContainText("nodes");
  expect(await user.download()).toEqual(first);
});

test("edited work is put aside when another file is opened, and its files open again", async ({
  user,
  page,
}) => {
  await editSquare(user);
  const [edited, [source, ...edits]] = [await user.download(), await user.offered()];
  await user.open("leaf.csv");
  const earlier = page.locator("#earlier option", { hasText: "square.csv" });
  await user.pick("Recent", await earlier.innerText());
  await expect(page).toHaveTitle(/^square.csv/);
  expect(await user.download()).toEqual(edited);
  await user.open("whale.svg");
  await user.choose(source?.name ?? "", source?.data, ...edits);
  await expect(page.locator("#name")).toHaveText("square.csv (edited)");
  expect(await user.download()).toEqual(edited);
});

test("a session without a version opens whole, with its steps of undo", async ({ user, page }) => {
  const paths = [
    {
      layer: "leaf",
      colour: "#208020",
      closed: true,
      controls: [],
      points: [
        { x: 5, y: 5, tension: 1 },
        { x: 40, y: 9 },
        { x: 20, y: 30 },
      ],
    },
    { layer: "stem", closed: false, controls: [0, 0, 1, 4, 3, 5, 5, 5] },
  ];
  // A page of the same host, on which the studio does not run.
  await page.route("**/blank", (route) =>
    route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto("assets/blank");
  await page.evaluate(
    async ({ paths, text, key }) => {
      sessionStorage.clear();
      const opening = indexedDB.open("fairline", 1);
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const source = { name: "leaf.csv", data: new Blob([text]), kind: "list" };
      const settings = { smooth: { tension: 0.3 }, plot: {}, cut: { power: 300, feed: 700 } };
      const work = { source, smoothing: true, settings, fonts: [] };
      const timeline = {
        past: [],
        present: { ...work, edited: { paths, before: {}, byHand: true } },
        future: [],
      };
      const formats = { smooth: "svg", plot: "hpgl", cut: "gcode" };
      const transaction = opening.result.transaction("session", "readwrite");
      transaction.objectStore("session").clear();
      transaction
        .objectStore("session")
        .put({ timeline, display: { view: "smooth", tool: "edit", formats } }, key);
      await new Promise((resolve) => (transaction.oncomplete = resolve));
    },
    { paths, text: sample("leaf.csv").toString(), key: new URL("..", page.url()).pathname },
  );
  await page.goto(".");
  await expect(user.counts).toHaveText("2 paths, 5 nodes");
  const stem = {
    layer: "stem",
    segments: [
      [
        [0, 0],
        [1, 4],
        [3, 5],
        [5, 5],
      ],
    ],
  };
  const wanted = convert(JSON.stringify({ units: "mm", paths: [paths[0], stem] }), { tension: 0.3 });
  expect((await user.downloadAsByCommand()).data).toEqual(Buffer.from(wanted.bytes));

  await user.press("Cut");
  await user.enter("Speed", "900", page.getByRole("group", { name: "stem" }));
  const gcode = (await user.downloadAsByCommand()).data.toString();
  expect(new Set(gcode.replace(/[;(].*/g, "").match(/\b(F[79]00|S[1-9]\d*)\b/g))).toEqual(
    new Set(["F700", "F900", "S300"]),
  );

  await user.press("Smooth");
  for (let step = 0; step < 2; step++) await user.press("Undo");
  expect((await user.download()).data).toEqual(Buffer.from(convert(sample("leaf.csv")).bytes));
});
