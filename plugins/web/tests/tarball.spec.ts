/** The packed package in Node and TypeScript. */

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { test, WEB } from "./project";

test("its README's example runs in Node", ({ project }) => {
  const readme = readFileSync(join(project.root, "node_modules/fairline/README.md"), "utf8");
  const example = /```js\n(.*?)```/s.exec(readme)?.[1] ?? "";
  project.write({
    "use.js": `${example}console.log(curve.d, stats.paths, preview, String.fromCharCode(...bytes));`,
  });
  expect(project.run("node", "use.js")).toMatch(/^M0,0 C.* 1 .*<\/svg>.*\nG21\b.*\nM2\n/s);
});

test("the manual's examples run in Node", ({ project }) => {
  const manual = readFileSync(join(WEB, "../../docs/web.md"), "utf8");
  const examples = Array.from(manual.matchAll(/```js\n(.*?)```/gs), ([, code]) => code);
  project.write({ "use.js": examples.join("") });
  project.run("node", "use.js");
  expect(readFileSync(join(project.root, "pen-000080.gcode"), "utf8")).toMatch(/^G[23] X/m);
});

test("fairline/smooth has the same function and error", ({ project }) => {
  project.write({
    "use.js": `import * as all from "fairline";
      import * as small from "fairline/smooth";
      console.log(Object.keys(all).join(), Object.keys(small).filter((name) => small[name] === all[name]).join());`,
  });
  expect(project.run("node", "use.js")).toBe("FairlineError,convert,loadPdf,smooth FairlineError,smooth\n");
});

test("its types take the flags and refuse what is none", ({ project }) => {
  project.write({
    "use.ts": `import { convert, smooth, type Segment } from "fairline";
      import type { Advice, Content, Converted, ConvertOptions, Curve, CurveOptions, ErrorKind } from "fairline";
      import type { InputPoint, Options, Place, Point, Warning } from "fairline";
      import { smooth as small } from "fairline/smooth";
      const segments: Segment[] = smooth([[0, 0], [1, 1]], { closed: true, spacing: "uniform" }).segments;
      convert("", { to: "gcode", tolerance: "0.3mm", yDown: true, only: ["a", "b"], preset: "cut" }).bytes.length;
      const kept: Converted[] = [convert(""), { bytes: new Uint8Array(), warnings: [] }];
      const curve: Curve = small([{ x: 0, y: 0 }]);
      const seconds: number = convert([curve, { ...curve, colour: "red" }, [[0, 0]]]).stats.estimatedSeconds;
      const names: string[] = convert({ width: 1, height: 1, paths: curve }).files("").map(({ name }) => name);
      // @ts-expect-error
      convert("", { to: "pdf" });
      // @ts-expect-error
      convert([0, 0]);
      // @ts-expect-error
      smooth([], { kerf: 1 });`,
  });
  const tsc = join(WEB, "node_modules/.bin/tsc");
  expect(project.run(tsc, "--strict", "--noEmit", "--module", "nodenext", "use.ts")).toBe("");
});
