/** The fairline command, which the package and the studio have to agree with. */

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../../..");

const PROGRAM = resolve(
  ROOT,
  process.env.FAIRLINE ?? join(process.env.CARGO_TARGET_DIR ?? "target", "debug/fairline"),
);

export const samplePath = (name: string): string => join(ROOT, "samples", name);
export const sample = (name: string): Buffer => readFileSync(samplePath(name));

export function fairline(input: Buffer, ...flags: string[]): string {
  const printed = execFileSync(PROGRAM, flags, { input, encoding: "utf8", stdio: "pipe" });
  // Two empty results would agree.
  if (printed === "") throw new Error(`fairline ${flags.join(" ")} printed nothing`);
  return printed;
}

/** The text of each file that the command writes, by name, and the figures of its `--stats`. */
export function filesAndStats(
  input: Buffer,
  ...flags: string[]
): { files: Record<string, string>; stats: Record<string, unknown> } {
  const cwd = mkdtempSync(join(tmpdir(), "fairline-"));
  try {
    const printed = execFileSync(PROGRAM, [...flags, "--stats=json"], { input, cwd, stdio: "pipe" });
    const files = readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")] as const);
    return {
      files: Object.fromEntries(files),
      stats: JSON.parse(String(printed)) as Record<string, unknown>,
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Runs a line as it would be pasted into a shell. */
export function typeInShell(line: string, folder: string): void {
  const bin = join(folder, "bin");
  mkdirSync(bin);
  symlinkSync(PROGRAM, join(bin, "fairline"));
  const PATH = [bin, process.env.PATH].join(delimiter);
  execFileSync("sh", ["-c", line], { cwd: folder, env: { ...process.env, PATH }, stdio: "pipe" });
}
