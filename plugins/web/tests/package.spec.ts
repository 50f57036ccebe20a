import { readFileSync } from "node:fs";

import { expect, test } from "@playwright/test";

import { convert, smooth, type ConvertOptions, type Point } from "../package/node.js";
import { fairline, sample, samplePath } from "./command";
import { thrown } from "./thrown";

const KITE: Point[] = [
  [0, 0],
  [40, 5],
  [35, 30],
  [5, 25],
];

const text = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
const heading = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** The angle by which a closed curve turns at each point. */
function turns(...input: Parameters<typeof smooth>): number[] {
  const { segments } = smooth(...input);
  return segments.map(([start, ...ahead], index) => {
    // A corner's handles have no length.
    const isApart = ([x, y]: readonly number[]): boolean =>
      Math.hypot(Number(x) - start[0], Number(y) - start[1]) > 1e-9;
    const [arriving, leaving] = [segments.at(index - 1)?.findLast(isApart), ahead.find(isApart)];
    return Math.abs(Math.sin(heading(start, leaving ?? start) - heading(arriving ?? start, start)));
  });
}

test("smooth passes through each point without a kink", () => {
  const { segments, d, closed } = smooth(KITE, { closed: true, tension: 0.3 });
  expect(closed).toBe(true);
  expect(segments.map(([start]) => start)).toEqual(KITE);
  expect(Math.max(...turns(KITE, { closed: true, tension: 0.3 }))).toBeLessThan(1e-9);
  expect(d).toMatch(/^M0,0( C[^C]+){4} Z$/);
  const inPathData = d.match(/-?[\d.]+/g)?.map(Number);
  expect(inPathData).toEqual([0, 0, ...segments.flatMap((segment) => segment.slice(1).flat())]);
});

test("a point's own tension makes a corner there alone", () => {
  const points = KITE.map(([x, y], index) => ({ x, y, tension: index === 1 ? 1 : undefined }));
  expect(turns(points, { closed: true }).map((turn) => turn > 0.1)).toEqual([false, true, false, false]);
});

test("a tolerance gives few cubics", () => {
  const wave = Array.from({ length: 200 }, (_, x) => [x, 20 * Math.sin(x / 30) + 0.1 * Math.sin(x * 7)]);
  expect(smooth(wave).segments).toHaveLength(199);
  const { segments } = smooth(wave, { tolerance: 0.5 });
  expect(segments.length).toBeGreaterThan(0);
  expect(segments.length).toBeLessThan(8);
});

test("heights are kept, but a flat vector has none", () => {
  expect(
    smooth([
      [0, 0, 0],
      [5, 5, 2],
    ]).segments[0]?.[3],
  ).toEqual([5, 5, 2]);
  expect(
    smooth([
      { x: 0, y: 0, z: 0 },
      { x: 5, y: 5, z: 0 },
    ]).segments[0]?.[3],
  ).toEqual([5, 5]);
});

const CONVERSIONS: [string, ConvertOptions, string][] = [
  ["leaf.csv", { tension: 0.4, yDown: true }, "--tension 0.4 --y-down"],
  ["whale.svg", { to: "gcode", tolerance: "0.3mm" }, "--to gcode --tolerance 0.3mm"],
  ["whale.svg", { preset: "plot", to: "hpgl", fit: [200, 150] }, "plot --to hpgl --fit 200x150"],
  [
    "coaster.svg",
    { preset: "cut", to: "dxf", kerf: 0.2, skip: ["engrave"] },
    "cut --to dxf --kerf 0.2 --skip engrave",
  ],
];
for (const [name, options, flags] of CONVERSIONS) {
  test(`convert writes what the command does for ${name} ${flags}`, () => {
    expect(text(convert(sample(name), options).bytes)).toBe(fairline(sample(name), ...flags.split(" ")));
  });
}

test("a machine is a name or a profile's text", () => {
  const machine = sample("laser.toml").toString();
  expect(text(convert(sample("coaster.svg"), { preset: "cut", machine }).bytes)).toMatch(/^M8\b/m);
  expect(text(convert(sample("leaf.csv"), { preset: "plot", machine: "marlin-pen" }).bytes)).toContain(
    "M280",
  );
});

test("text is left out with a warning until a font is given", () => {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="50mm" height="50mm" viewBox="0 0 50 50">
    <path d="M5 5H45" stroke="black"/><text x="5" y="30">Hi</text></svg>`;
  const fonts = [readFileSync("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")];
  const [without, lettered] = [convert(svg, { to: "hpgl" }), convert(svg, { to: "hpgl", fonts })];
  expect(without.warnings).toMatchObject([{ kind: "left-out", message: expect.stringContaining("font") }]);
  expect(lettered.warnings.filter(({ kind }) => kind === "left-out")).toEqual([]);
  expect(lettered.bytes.length).toBeGreaterThan(without.bytes.length + 100);
});

test("edits are the text of their file", () => {
  const leaf = sample("leaf.csv");
  const edited = fairline(leaf, "--edits", samplePath("leaf-edits.json"));
  expect(edited).not.toBe(fairline(leaf));
  const { bytes } = convert(leaf, { edits: sample("leaf-edits.json").toString() });
  expect(Buffer.from(bytes).toString()).toBe(edited);
});

test("pens are a count or colours, and a warning has its advice as data", () => {
  const labels = (pens: ConvertOptions["pens"]) => {
    const { bytes } = convert(sample("lighthouse.svg"), {
      preset: "plot",
      to: "svg",
      pens,
      hatch: 2,
      zigzag: true,
    });
    return new TextDecoder().decode(bytes).match(/label="[^"]*"/g);
  };
  expect(labels(3)).toHaveLength(3);
  expect(labels(["red", "blue"])).toEqual(['label="1 red"', 'label="2 blue"']);
  const { warnings } = convert("-50,0\n10,50\n", { to: "gcode" });
  expect(warnings).toMatchObject([{ advice: [{ option: "origin", value: "bottom-left" }] }]);
});

test("errors have their kind and place, and the module works afterwards", () => {
  const before = smooth(KITE).d;
  const badRow = thrown(() => convert("0,0\n10,5\n20,oops\n", { name: "a.csv" }));
  expect(badRow).toMatchObject({ kind: "input", place: { line: 3 } });
  expect(badRow.message).toMatch(/a\.csv.*3.*oops/);
  expect(thrown(() => convert('[[0,0],[1,"x"]]')).place).toHaveProperty("pointer");
  expect(
    thrown(() =>
      smooth([
        [0, 0],
        [1, NaN],
      ]),
    ).place,
  ).toEqual({ point: 2 });
  expect(thrown(() => smooth([])).kind).toBe("input");
  expect(thrown(() => smooth(KITE, { tension: 2 })).kind).toBe("usage");
  expect(thrown(() => smooth(KITE, { tension: NaN })).kind).toBe("usage");
  expect(thrown(() => smooth(KITE, { tenson: 1 } as object)).message).toContain("did you mean tension");
  expect(thrown(() => smooth(KITE, { kerf: 1 } as object)).message).toContain("option of convert");
  expect(thrown(() => convert(new Blob() as never)).message).toContain("arrayBuffer");
  const deep = `<svg xmlns="http://www.w3.org/2000/svg">${"<g>".repeat(900)}${"</g>".repeat(900)}</svg>`;
  expect(thrown(() => convert(deep)).kind).toBe("limit");
  expect(smooth(KITE).d).toBe(before);
});

test("Node reads a PDF without further ado", () => {
  const { bytes } = convert(sample("tag.pdf"), { to: "gcode", preset: "cut", only: ["red"] });
  expect(text(bytes)).toBe(fairline(sample("tag.pdf"), "cut", "--to", "gcode", "--only", "red"));
});
