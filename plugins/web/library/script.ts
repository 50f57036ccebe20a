/** The package for a plain `<script>`. */

import { pdfLoader } from "./instances.js";

// A script from another origin cannot import by a relative address.
const script = typeof document === "undefined" ? null : document.currentScript;
if (script && "src" in script && script.src) {
  pdfLoader.soon = (): Promise<{ default: string }> =>
    import(new URL("generated/packed-pdf.js", script.src).href) as Promise<{ default: string }>;
}

export * from "./browser.js";
