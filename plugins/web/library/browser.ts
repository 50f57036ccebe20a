/** The package's public names. Importing them runs nothing, so a bundler can drop all that is not used. */

export { convert, type Conversion, type ConvertOptions } from "./convert.js";
export type { Options } from "./generated/options.js";
export type { Content } from "./input.js";
export { loadPdf } from "./instances.js";
export type { Canvas, Path, Paths } from "./paths.js";
export type { Converted, NamedFile, Stats } from "./result.js";
export type { Advice, Warning } from "./error.js";
export * from "./smooth.js";
