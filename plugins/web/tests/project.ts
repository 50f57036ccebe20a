/** A user's project outside the checkout, with the packed package installed in it. */

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

import { test as base } from "@playwright/test";

export const WEB = resolve(import.meta.dirname, "..");

export class Project {
  readonly root = mkdtempSync(join(tmpdir(), "fairline-"));

  run(program: string, ...words: string[]): string {
    return execFileSync(program, words, { cwd: this.root, encoding: "utf8", stdio: "pipe" });
  }

  write(files: Record<string, string | Buffer>): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(this.root, name)), { recursive: true });
      writeFileSync(join(this.root, name), content);
    }
  }

  /** Installs one of the checkout's copies of p5.js as `p5`. */
  useP5(copy: string): void {
    const link = join(this.root, "node_modules/p5");
    rmSync(link, { force: true });
    symlinkSync(join(WEB, "node_modules", copy), link);
  }
}

export const test = base.extend<object, { project: Project }>({
  project: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const project = new Project();
      project.write({ "package.json": '{ "type": "module" }' });
      const tarball = project.run("npm", "pack", "--silent", join(WEB, "package")).trim();
      project.run("npm", "install", "--offline", "--no-audit", "--no-fund", `./${tarball}`);
      await use(project);
      rmSync(project.root, { recursive: true });
    },
    { scope: "worker", timeout: 120_000 },
  ],
});
