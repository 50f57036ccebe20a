/** Turns whatever `convert` is given into a file's bytes, with the settings under which they are read. */

import { FairlineError } from "./error.js";
import { hasPathKey, writePaths } from "./paths.js";
import { isPdf } from "./pdf.js";
import { isIterable, isObject } from "./points.js";
import type { Settings } from "./settings.js";

/** A file's content, not its name. */
export type Content = string | ArrayBuffer | ArrayBufferView;

export interface Input {
  bytes: Uint8Array;
  settings: Settings;
  /** One for each path that the caller listed. */
  colours: (string | undefined)[];
  isPdf: boolean;
}

const FILE_OPTIONS = ["from", "columns", "decimal", "encoding"];

export function toInput(source: unknown, settings: Settings): Input {
  if (isObject(source) && "paths" in source) return ofCanvas(source, settings);
  if ((isIterable(source) && !ArrayBuffer.isView(source)) || hasPathKey(source)) {
    const { json, colours } = writePaths(source, 0);
    return ofJson(json, colours, settings);
  }
  const bytes = copyBytes(source, "points, curves, or a file's content as text or bytes");
  return { bytes, settings, colours: [], isPdf: isPdf(bytes) };
}

/** A copy, since a result may need it again after the caller has changed or transferred its own. */
export function copyBytes(content: unknown, wanted: string): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content)) {
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength).slice();
  }
  if (content instanceof ArrayBuffer) return new Uint8Array(content).slice();
  throw new FairlineError("usage", `give ${wanted}; for a Blob, await its arrayBuffer()`);
}

function ofCanvas({ width, height, paths }: Record<string, unknown>, settings: Settings): Input {
  if (!isSize(width) || !isSize(height)) {
    throw new FairlineError("input", "a canvas is { width, height, paths }, with a size above 0");
  }
  refuse(settings, ["drag"], "cannot move a canvas's paths; give it to smooth");
  const yDown = settings.yDown ?? true;
  // Turned over, a page that ends at y = 0 stands on the machine's origin.
  const shift = yDown === false ? 0 : -height;
  const { json, colours } = writePaths(paths, shift);
  const page = [0, shift, width, shift + height];
  return ofJson({ page, paths: json }, colours, { ...settings, units: settings.units ?? "px", yDown });
}

function ofJson(json: unknown, colours: Input["colours"], settings: Settings): Input {
  refuse(settings, FILE_OPTIONS, "has no effect here; it says how to read a file");
  return {
    bytes: new TextEncoder().encode(JSON.stringify(json)),
    settings: { ...settings, from: "json" },
    colours,
    isPdf: false,
  };
}

function isSize(value: unknown): value is number {
  return typeof value === "number" && Number.isFinite(value) && value > 0;
}

function refuse(settings: Settings, names: string[], why: string): void {
  const given = names.find((name) => settings[name] !== undefined && settings[name] !== null);
  if (given) throw new FairlineError("usage", `${given} ${why}`);
}
