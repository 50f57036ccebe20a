// Writes each compiled module as a script that exports it as text, which unpack.ts reads.

import { readFileSync, writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";

/** Chromium compiles no larger module on the main thread without waiting. */
const MOST_AT_ONCE = 8 * 1024 * 1024;

const generated = (name) => new URL(`./generated/${name}`, import.meta.url);

function pack(module, name, mostBytes) {
  const bytes = readFileSync(generated(module));
  if (bytes.length > mostBytes)
    throw new Error(`${module} has ${bytes.length} bytes, but a browser starts at most ${mostBytes} at once`);
  const text = deflateRawSync(bytes, { level: 9 }).toString("base64");
  writeFileSync(generated(`packed-${name}.js`), `export default "${text}";\n`);
  writeFileSync(generated(`packed-${name}.d.ts`), "declare const packed: string;\nexport default packed;\n");
}

pack("fairline-smooth.wasm", "smooth", MOST_AT_ONCE);
pack("fairline.wasm", "convert", MOST_AT_ONCE);
pack("fairline-pdf.wasm", "pdf", Infinity);
