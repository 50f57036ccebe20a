// Bundles what tsc wrote in package/ where a browser could not load it as it is.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { build } from "vite";

const WEB = join(import.meta.dirname, "..");
const inPackage = (name) => join(WEB, "package", name);
const licence = readFileSync(join(WEB, "node_modules/fflate/LICENSE"), "utf8");

async function bundle(entry, format, file) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "warn",
    build: {
      write: false,
      lib: { entry: inPackage(entry), formats: [format], name: "fairline" },
      minify: false,
      rolldownOptions: { external: /packed-pdf/, makeAbsoluteExternalsRelative: false },
    },
  });
  writeFileSync(inPackage(file), `/*! Includes a part of fflate.\n\n${licence}*/\n${output[0].code}`);
}

// The package has no dependencies, since a module script cannot import one by its name.
await bundle("unpack.js", "es", "unpack.js");
await bundle("script.js", "iife", "fairline.js");
await bundle("smooth.js", "iife", "fairline-smooth.js");
for (const name of ["script.js", "script.d.ts"]) rmSync(inPackage(name));
