/** `convert` on points, curves and canvases. */

import { expect, test } from "@playwright/test";

import { convert, smooth, type Point, type Segment } from "../package/node.js";
import { fairline } from "./command";
import { thrown } from "./thrown";

const KITE: Point[] = [
  [0, 0],
  [40, 5],
  [35, 30],
  [5, 25],
];
const TAIL: Point[] = [
  [50, 0],
  [60, 20],
  [80, 5],
];

interface Written {
  segments: Segment[];
  closed: boolean;
  layer: string;
  colour?: string;
}

const text = (...input: Parameters<typeof convert>): string =>
  Buffer.from(convert(...input).bytes).toString();
const written = (...[source, options]: Parameters<typeof convert>): Written[] =>
  (JSON.parse(text(source, { ...options, to: "json" })) as { paths: Written[] }).paths;

test("points give what the command writes for their list, in whatever form they come", () => {
  const options = { to: "gcode", closed: true, tension: 0.3 } as const;
  const expected = fairline(Buffer.from(KITE.join("\n")), "--to", "gcode", "--closed", "--tension", "0.3");
  const vectors = KITE.map(([x, y]) => ({ x, y, z: 0, name: "not a layer" }));
  const typed = KITE.map((point) => Float64Array.from(point)) as unknown as Point[];
  for (const source of [KITE, vectors, typed, KITE.values(), [KITE], { points: KITE }]) {
    expect(text(source, options)).toBe(expected);
  }
});

test("several lists are several paths", () => {
  const expected = fairline(Buffer.from(`${KITE.join("\n")}\n\n${TAIL.join("\n")}`), "plot");
  expect(text([KITE, TAIL], { preset: "plot" })).toBe(expected);
  expect(text([[], KITE, TAIL], { preset: "plot" })).toBe(expected);
  expect(text(new Set([KITE.values(), TAIL.values()]), { preset: "plot" })).toBe(expected);
});

test("points keep their own tensions and heights, as in smooth", () => {
  const cornered = KITE.map(([x, y], index) => (index === 1 ? { x, y, tension: 1 } : [x, y]));
  const raised = KITE.map(([x, y], index) => [x, y, index]);
  for (const points of [cornered, raised]) {
    expect(written(points)[0]?.segments).toEqual(smooth(points).segments);
    expect(convert(points, { to: "json" }).warnings.filter(({ kind }) => kind !== "hint")).toEqual([]);
  }
});

test("a curve is kept as it is, while points beside it are smoothed", () => {
  const curve = smooth(KITE, { closed: true, tension: 0.3, spacing: "uniform" });
  expect(written(curve)).toMatchObject([{ segments: curve.segments, closed: true }]);
  expect(written([curve, TAIL], { tension: 0.8 })).toMatchObject([
    { segments: curve.segments, closed: true },
    { segments: smooth(TAIL, { tension: 0.8 }).segments, closed: false },
  ]);
});

test("a path has its own layer, colour and closure", () => {
  const paths = [
    { ...smooth(TAIL), layer: "%PDF-1 <tail>", colour: "red" },
    { points: KITE, closed: true, color: { toString: () => "rgba(0,0,255,1)" } },
  ];
  expect(written(paths)).toMatchObject([
    { layer: "%PDF-1 <tail>", colour: "#ff0000", closed: false },
    { colour: "#0000ff", closed: true },
  ]);
});

test("a canvas is in pixels from its top left, and becomes the page", () => {
  const line = [
    [96, 96],
    [192, 288],
  ];
  for (const paths of [line, smooth(line)]) {
    const canvas = { width: 480, height: 384, paths };
    expect(text(canvas, { preset: "plot" })).toMatch(/^G0 X50.8000 Y25.4000\n.*\nG1 X25.4000 Y76.2000/m);
    expect(convert(canvas, { preset: "plot" }).warnings).toEqual([]);
    expect(text(canvas)).toMatch(/width="127mm" height="101.6mm".*d="M25.4,25.4L50.8,76.2"/s);
    expect(text(canvas, { dpi: 192 })).toContain('width="63.5mm"');
    expect(text(canvas, { units: "mm", yDown: false })).toMatch(/width="480mm".*d="M96,288L192,96"/s);
  }
});

test("bad paths are refused with their place", () => {
  const curve = smooth(KITE);
  const cases: [source: unknown, message: RegExp, place?: object][] = [
    [[KITE, [...TAIL, [1, NaN]]], /path 2, point 4: a coordinate/, { path: 2, point: 4 }],
    [[0, 0, 10, 10], /a point is \[x, y\]/, { path: 1, point: 1 }],
    [[KITE, null], /a path is a list/, { path: 2 }],
    [[KITE, { points: TAIL, colour: "blurple" }], /path 2: .*blurple/, { path: 2 }],
    [{ points: KITE, tension: 1 }, /not "tension"/, { path: 1 }],
    [{ ...curve, points: KITE }, /either points or segments/, { path: 1 }],
    [curve.segments, /whole result of smooth/, { path: 1 }],
    [[curve.segments], /whole result of smooth/, { path: 1 }],
    [[KITE, [{ x: 1, y: 1, tension: 3 }]], /from 0 to 1/, { pointer: "/1/0" }],
    [{ segments: [curve.segments[0], [[1, 2]]] }, /four points/, { pointer: "/segments/1" }],
    [{ paths: [KITE] }, /width, height/],
    [[], /nothing to draw/],
  ];
  for (const [source, message, place] of cases) {
    const error = thrown(() => convert(source as never));
    expect(error.message).toMatch(message);
    expect([error.kind, error.place]).toEqual(["input", place]);
  }
  expect(thrown(() => convert(KITE, { columns: "2,1" })).kind).toBe("usage");
  expect(thrown(() => convert({ width: 9, height: 9, paths: KITE }, { drag: "0,0:1,1" })).kind).toBe("usage");
});
