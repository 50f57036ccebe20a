/** The statistics, the preview and the files of a conversion. */

import { expect, test } from "@playwright/test";

import { convert, type ConvertOptions, type NamedFile, type Stats } from "../package/node.js";
import { filesAndStats, sample } from "./command";
import { thrown } from "./thrown";

const LINE = [
  [0, 0],
  [30, 40],
];

const texts = (files: NamedFile[]): Record<string, string> =>
  Object.fromEntries(files.map(({ name, bytes }) => [name, Buffer.from(bytes).toString()]));

function asTheCommandNames(stats: Stats): Record<string, unknown> {
  const renamed = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const figures = Object.entries(stats).map(([name, figure]) => [renamed(name), figure] as const);
  return { input: "standard input", units: "mm", ...Object.fromEntries(figures) };
}

const DESCRIBED: [string, ConvertOptions, string][] = [
  ["leaf.csv", { tension: 0.4 }, "--tension 0.4 -o out.svg"],
  ["whale.svg", { preset: "plot", fit: "A4" }, "plot --fit A4 -o out.gcode"],
  ["coaster.svg", { preset: "cut", kerf: 0.2, tabs: 2 }, "cut --kerf 0.2 --tabs 2 -o out.gcode"],
];
for (const [name, options, flags] of DESCRIBED) {
  test(`the statistics and the preview are the command's for ${name} ${flags}`, () => {
    const { stats, preview } = convert(sample(name), options);
    const expected = filesAndStats(sample(name), ...flags.split(" "), "--preview", "preview.svg");
    expect(asTheCommandNames(stats)).toEqual(expected.stats);
    expect(preview).toBe(expected.files["preview.svg"]);
  });
}

const SPLIT: [string, ConvertOptions, string, string][] = [
  ["lighthouse.svg", { preset: "plot" }, "plot", "pen-{colour}.gcode"],
  ["lighthouse.svg", { preset: "plot", pens: 3 }, "plot --pens 3", "{layer}.hpgl"],
  ["coaster.svg", { preset: "cut", kerf: 0.2 }, "cut --kerf 0.2", "{layer}-{color}.dxf"],
];
for (const [name, options, flags, output] of SPLIT) {
  test(`the files are the command's for ${name} ${flags} -o ${output}`, () => {
    const files = convert(sample(name), options).files(output);
    const expected = filesAndStats(sample(name), ...flags.split(" "), "-o", output);
    expect(files.length).toBeGreaterThan(1);
    expect(texts(files)).toEqual(expected.files);
    const total = (figure: keyof Stats): number => files.reduce((sum, file) => sum + file.stats[figure], 0);
    expect(total("paths")).toBe(expected.stats.paths);
    expect(total("travelLength")).toBeCloseTo(Number(expected.stats.travel_length), 6);
    expect(total("estimatedSeconds")).toBeCloseTo(Number(expected.stats.estimated_seconds), 6);
    expect(new Set(files.map(({ preview }) => preview)).size).toBe(files.length);
    expect(files.every(({ bytes }) => bytes.buffer.byteLength === bytes.length)).toBe(true);
  });
}

test("a layer's name is only text in a file's, and no two files share one", () => {
  const paths = ["../up/x", "Ink", "ink", "{colour}$&"].map((layer) => ({ points: LINE, layer }));
  const files = convert(paths).files("out/{layer}.svg");
  expect(Object.keys(texts(files))).toEqual([
    "out/up_x.svg",
    "out/Ink.svg",
    "out/ink-2.svg",
    "out/colour.svg",
  ]);
});

test("the files' name or to gives their format, and the two agree", () => {
  const { files } = convert(LINE, { to: "hpgl" });
  expect(texts(files("{layer}.txt"))["drawing.txt"]).toMatch(/^IN;/);
  expect(thrown(() => files("{layer}.dxf")).message).toContain("disagrees");
  expect(thrown(() => convert(LINE).files("{layer}")).message).toContain("which format");
  expect(thrown(() => files(undefined as never)).message).toContain("pen-{colour}");
});

test("a result answers for its own input and options, whatever has happened since", () => {
  const [bytes, options] = [Buffer.from(LINE.join("\n")), { fit: [60, 80] }];
  const first = convert(bytes, options);
  bytes.fill(0);
  options.fit.fill(1);
  const second = convert(LINE);
  expect([first.stats.drawnLength, second.stats.drawnLength]).toEqual([100, 50]);
  expect(first.files("{layer}.svg").map(({ stats }) => stats.drawnLength)).toEqual([100]);
});

test("a result is copied as its bytes and warnings, and nothing else is worked out unasked", () => {
  const { stringify } = JSON;
  const questions: unknown[] = [];
  JSON.stringify = (request: { convert?: { question: unknown } }): string => {
    if (request.convert) questions.push(request.convert.question);
    return stringify(request);
  };
  try {
    const result = convert(LINE);
    expect(Object.keys(structuredClone(result))).toEqual(["bytes", "warnings"]);
    expect(result.stats).toBe(result.stats);
  } finally {
    JSON.stringify = stringify;
  }
  expect(questions).toEqual(["files", { stats: 0 }]);
});
