/** From a file, points or curves to the files that the command would write. */

import { FairlineError } from "./error.js";
import type { Options } from "./generated/options.js";
import { copyBytes, toInput, type Content } from "./input.js";
import { pdfCore, plainCore } from "./instances.js";
import type { Canvas, Paths } from "./paths.js";
import { writeFiles, type Described, type NamedFile } from "./result.js";
import { toSettings } from "./settings.js";

export interface ConvertOptions extends Options {
  /** The defaults of `fairline plot` or `fairline cut`. */
  preset?: "plot" | "cut";
  /** The name of a built-in machine, or the text of a TOML profile. */
  machine?: string;
  /** TrueType or OpenType files for the text of an SVG or a DXF. Without them, that is left out with a warning. */
  fonts?: readonly (ArrayBuffer | ArrayBufferView)[];
  /** What messages call the input. */
  name?: string;
}

export interface Conversion extends Described {
  /**
   * A file for each pen or layer, as the command writes for `-o 'pen-{colour}.gcode'` or `-o '{layer}.dxf'`.
   * The extension names the format.
   *
   * @throws {FairlineError}
   */
  readonly files: (name: string) => NamedFile[];
}

let latestId = 0;

/**
 * Reads any file that fairline reads, or points, curves from `smooth` or a canvas of them, and writes the bytes that
 * the command would. Lengths in the options are millimetres.
 *
 * @throws {FairlineError}
 */
export function convert(source: Content | Paths | Canvas, options: ConvertOptions = {}): Conversion {
  const { preset, fonts = [], name = "", ...rest } = options;
  const { bytes, settings, colours, isPdf } = toInput(source, toSettings(rest));
  const core = isPdf ? pdfCore() : plainCore();
  // Copies, so that later changes to the caller's options reach no statistics or files.
  const order: unknown = JSON.parse(JSON.stringify({ name, preset, settings }));
  const attachments = { input: bytes, fonts: fonts.map((font) => copyBytes(font, "each font as bytes")) };

  const write = (output?: string): [string, Described][] => {
    const id = ++latestId;
    return writeFiles((question) =>
      core.call({ convert: { id, order, output, colours, question } }, attachments),
    );
  };
  const files = (output: unknown): NamedFile[] => {
    if (typeof output !== "string") {
      throw new FairlineError("usage", 'files takes a name such as "pen-{colour}.gcode"');
    }
    return write(output).map(([name, file]) => Object.assign(file, { name }));
  };
  // An enumerable function would keep the result from being posted from a worker.
  return Object.defineProperty(write()[0]?.[1], "files", { value: files }) as Conversion;
}
